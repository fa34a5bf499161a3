/** Models as closed triangle meshes. */
import { facetCalls } from "../../ffi/facet_calls.ts";
import type { JobOptions } from "../../ffi/library.ts";
import { checkOutput, shareInputs } from "../files/mod.ts";
import { finite, threadCount } from "../support/checks.ts";
import type { Database } from "./database.ts";
import { handleOf } from "./database/handle.ts";
import { chooseObjects } from "./scene.ts";
import type { SceneOptions } from "./scene/types.ts";
import { showable } from "./notebook/showable.ts";

/** What `db.facetize` and `db.facetizeTo` take. */
export interface FacetizeOptions extends Omit<SceneOptions, "materials">, JobOptions {
  /** The furthest that a triangle may be from the surface, in millimetres. The default is 1/5000 of the diagonal. */
  tolerance?: number;
  /** The tolerance as a share of each solid's diagonal. If both are given, the finer holds. */
  relativeTolerance?: number;
  /** The most degrees that the surface turns between triangles. The default is 15, or 30 with a `tolerance`. */
  angle?: number;
  /** Make one solid of all the regions. */
  merge?: boolean;
  /** Mesh every region from its traced surface, as is done for one whose booleans fail. */
  traced?: boolean;
  /** Give a `.glb` normals for smooth shading. They part its vertices along creases. */
  normals?: boolean;
  /** The default is one for each core. It does not change the result. */
  threads?: number;
}

/** What is known of the mesh of one region. */
export interface FacetedRegion {
  /** The region's full path. */
  path: string;
  /** Its colour, if it has one. */
  color: [number, number, number] | null;
  /** How many triangles it has. */
  triangleCount: number;
  /** What they enclose. */
  volumeMm3: number;
  /** Their area. */
  areaMm2: number;
  /** Whether it was made from the traced surface, which is coarser, and not by booleans. */
  traced: boolean;
}

/** The closed mesh of one region. */
export interface RegionMesh extends FacetedRegion {
  /** x, y and z of each vertex, in millimetres. */
  vertices: Float64Array;
  /** Three indices of vertices for each triangle, counter-clockwise from outside. */
  triangles: Uint32Array;
}

/** The meshes of a model. */
export interface Facets<Region extends FacetedRegion = RegionMesh> {
  /** In the order of the tree. */
  regions: Region[];
  /** The tolerance that was used, in millimetres. */
  tolerance: number;
  /** What was left out, mended or traced. */
  warnings: string[];
}

type Objects = string | readonly string[] | undefined;

function run(db: Database, objects: Objects, outputs: readonly string[], given: FacetizeOptions) {
  const { air = false, strict = false, skipUnsupported = false, merge = false, traced = false, normals = false } =
    given;
  const { tolerance, relativeTolerance: relative, angle } = given;
  for (const [name, value] of Object.entries({ tolerance, relativeTolerance: relative, angle })) {
    if (value !== undefined) finite(name, value);
  }
  return facetCalls.job("facet.run", {
    database: handleOf(db),
    objects: chooseObjects(db, objects),
    scene: { air, strict, skipUnsupported },
    options: { tolerance, relative, angle, merge, traced, normals },
    outputs,
    threads: threadCount(given.threads),
  }, given);
}

/** See `Database.facetize`. */
export async function facetize(db: Database, objects: Objects, options: FacetizeOptions = {}): Promise<Facets> {
  const { value, buffers } = await run(db, objects, [], options);
  const [points, corners] = [new Float64Array(buffers[0]), new Uint32Array(buffers[1])];
  let [point, corner] = [0, 0];
  const regions = value.regions.map(([region, vertexCount]) => ({
    ...region,
    vertices: points.subarray(point, point += 3 * vertexCount),
    triangles: corners.subarray(corner, corner += 3 * region.triangleCount),
  }));
  return showable("facets", { ...value, regions });
}

/** See `Database.facetizeTo`. */
export async function facetizeTo(
  db: Database,
  paths: string | readonly string[],
  objects: Objects,
  options: FacetizeOptions = {},
): Promise<Facets<FacetedRegion>> {
  const outputs = [paths].flat();
  outputs.forEach((path) => checkOutput(path));
  using _shared = shareInputs();
  const { value } = await run(db, objects, outputs, options);
  return showable("facets", { ...value, regions: value.regions.map(([region]) => region) });
}
