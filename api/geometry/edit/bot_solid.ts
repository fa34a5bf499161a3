/** A triangle mesh taken as the solid that it encloses. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { facetCalls } from "../../../ffi/facet_calls.ts";
import { Database } from "../database.ts";
import { handleOf } from "../database/handle.ts";
import type { FacetizeOptions, RegionMesh } from "../facetize.ts";
import type { BotObject } from "../objects/mod.ts";

/** Closed triangles that face outwards, as an object. */
export function solidMesh({ vertices, triangles }: Pick<RegionMesh, "vertices" | "triangles">): BotObject {
  return { type: "bot", mode: "solid", orientation: "counterClockwise", vertices, faces: triangles };
}

/** The convex hull of a stored mesh. */
export function hullOf(db: Database, name: string): BotObject {
  const { buffers: [points, corners] } = facetCalls.exchange("facet.hull", [handleOf(db), name]);
  if (corners.byteLength === 0) throw new BilletError("invalid-geometry", `${name} is flat, so its hull is no solid`);
  return solidMesh({ vertices: new Float64Array(points), triangles: new Uint32Array(corners) });
}

/** The closed mesh of what a mesh encloses, or of its plates, and what was mended on the way. */
export async function enclosedBy(
  name: string,
  mesh: BotObject,
  options: FacetizeOptions,
): Promise<[BotObject, warnings: string[]]> {
  using scratch = Database.inMemory();
  scratch.put(name, mesh.mode === "surface" ? { ...mesh, mode: "solid" } : mesh);
  const { regions, warnings } = await scratch.facetize(name, options);
  if (regions.length === 0) throw new BilletError("invalid-geometry", `${name} encloses nothing`);
  return [solidMesh(regions[0]), warnings];
}

/** Whether two meshes share some volume. Touching does not count. */
export async function meshesOverlap(db: Database, names: readonly string[], signal?: AbortSignal): Promise<boolean> {
  using scratch = Database.inMemory();
  for (const [at, name] of names.entries()) {
    scratch.put(`mesh${at}`, (await enclosedBy(name, db.get(name, "bot"), { signal }))[0]);
  }
  const members = [{ name: "mesh0" }, { op: "intersect" as const, name: "mesh1" }];
  scratch.put("both", { type: "comb", region: true, members });
  return (await scratch.facetize("both", { signal })).regions.length > 0;
}
