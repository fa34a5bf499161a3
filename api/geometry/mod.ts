/** Databases, their objects, and what can be done with the models in them. */
export { Database } from "./database.ts";
export type * from "./database/objects.ts";
export type * from "./database/options.ts";
export { repairDatabase, type RepairReport } from "./database/repair_database.ts";
export {
  type Change,
  diffDatabases,
  type DiffOptions,
  type FieldDifference,
  type ObjectDifference,
} from "./diff/diff.ts";
export { formatDifferences } from "./diff/diff_text.ts";
export { type Merged, mergeDatabases } from "./diff/merge.ts";
export type { FacetedRegion, FacetizeOptions, Facets, RegionMesh } from "./facetize.ts";
export { readPartMaterials } from "./materials/part_material_file.ts";
export type * from "./objects/mod.ts";
export type * from "./rays/shotline_types.ts";
export type { Shotlines } from "./rays/shotlines.ts";
export { Scene } from "./scene.ts";
export type * from "./scene/types.ts";
export { parseUnit } from "./units.ts";
export type * from "./voxel/types.ts";
export type * from "./voxel/writer_options.ts";
export { VoxelGrid } from "./voxel/voxel_grid.ts";
export type * from "./analysis/types.ts";
export { Picture, type PictureFormat } from "./render/picture.ts";
export type * from "./render/types.ts";
export { parseViewScript, type ViewScriptFrame } from "./render/view_script.ts";
export type { SearchOptions } from "./search/search.ts";
export { searchWords, type SearchWordsOptions } from "./search/search_words.ts";
