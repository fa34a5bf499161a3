/**
 * The work behind MGED's commands, as typed functions: solids from their usual dimensions, changes to trees, and
 * density tables. Lengths are millimetres. A function that takes a database is one transaction.
 *
 * @example
 * ```ts
 * import { Database, edit } from "../../../mod.ts";
 *
 * using db = Database.inMemory();
 * const can = edit.cylinder([0, 0, 0], [0, 0, 120], 33);
 * edit.create(db, "can.s", can);
 * edit.create(db, "can.in", edit.inside(can, [0.3, 0.2, 0.1]));
 * edit.createCombination(db, "can.c", edit.parseExpression("can.s - can.in"));
 * ```
 *
 * @module
 */
export { type Density, type DensityFile, formatDensities, parseDensities } from "../materials/density_file.ts";
export { clearDensities, importDensities, setDensities, storedDensities } from "../materials/density_table.ts";
export {
  assignMaterialIds,
  assignMaterialNames,
  auditMaterials,
  parseMaterialMap,
} from "../materials/material_names.ts";
export { regionDensities, type RegionDensityOptions } from "../materials/region_density.ts";
export { about, invert, multiply, reflection, rotation, rotationAbout, scaling, translation } from "../math/matrix.ts";
export type { Axis, Plane } from "../math/vector.ts";
export { arb, arbCorners, type ArbFace, arbFaces } from "./arb.ts";
export { changeAttributes } from "./attributes.ts";
export {
  condenseMesh,
  flipMesh,
  fuseMeshFaces,
  fuseMeshVertices,
  mergeMeshes,
  splitMesh,
  windMeshAlike,
} from "./bot.ts";
export { type CloneOptions, cloneTree } from "./clone.ts";
export {
  combine,
  createCombination,
  flattenCombination,
  liftRegion,
  placeMember,
  type RegionCodes,
  setRegionCodes,
  updateCombination,
  wrapCombination,
} from "./combinations.ts";
export { type CompareOptions, compareShapes, compareStructures, type ShapeComparison } from "./compare.ts";
export { clashingNames, importObjects, type ImportOptions, keep } from "./exchange.ts";
export { inside, wallsOf } from "./inside.ts";
export { lint, type LintOptions, type LintReport } from "./lint.ts";
export { measure, type Measures } from "./measure.ts";
export { flatMembers, parseExpression } from "./members.ts";
export { create, privateTree, removeAll, removeMembers, removeReferences, renameEverywhere } from "./names.ts";
export { type OrientedBox, orientedBox } from "./oriented_box.ts";
export { pathMatrix, solidPaths, type SolidPlace, subtree, type Visit, walk } from "./paths.ts";
export { pointsInside, pointTriangles, type SurfaceOptions, surfacePoints } from "./point_cloud.ts";
export { formatPoints, parsePoints, type PointFormat } from "./point_text.ts";
export { prototype } from "./prototype.ts";
export { pull } from "./pull.ts";
export { push, pushWithCopies } from "./push.ts";
export { pushDown, type PushOptions, type PushReport } from "./push_down.ts";
export { regionNames, type RegionPlace, regionsBelow, regionsByCode } from "./regions.ts";
export {
  box,
  cone,
  cylinder,
  ellipticalCone,
  parallelepiped,
  type PartialPoint,
  plateFacing,
  plateThrough,
  sphere,
  spheroid,
  spheroidByFoci,
  standardPlate,
  wedge,
} from "./shapes.ts";
export { addTrack, type TrackLayout, type TrackNames, type Wheel } from "./track.ts";
export {
  copyPlaced,
  mirror,
  transformInstance,
  transformObject,
  transformPlaced,
  transformSolid,
} from "./transform.ts";
export { type VoxelBoxOptions, voxelizeToBoxes } from "./voxel_boxes.ts";
