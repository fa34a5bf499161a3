/** Tidying, joining and splitting triangle meshes. Each function returns a new mesh. */
import { type MeshEdit, solidCalls } from "../../../ffi/solid_calls.ts";
import { Database } from "../database.ts";
import { handleOf } from "../database/handle.ts";
import { unpackSolids } from "../database/wire.ts";
import { TOLERANCE } from "../math/vector.ts";
import type { BotObject } from "../objects/mod.ts";

/** How many vertices some stored meshes have, and what an edit makes of them. */
export function editStoredMeshes(db: Database, names: readonly string[], edit: MeshEdit): [number, BotObject[]] {
  const { value: [count, wires], buffers } = solidCalls.exchange("solid.editMeshes", [handleOf(db), [...names], edit]);
  return [count, unpackSolids(wires, buffers) as BotObject[]];
}

/** The lists of the results are plain arrays. */
function edited(meshes: readonly BotObject[], edit: MeshEdit): BotObject[] {
  using scratch = Database.inMemory();
  const names = meshes.map((mesh, at) => (scratch.put(`mesh${at + 1}`, mesh), `mesh${at + 1}`));
  return editStoredMeshes(scratch, names, edit)[1].map((mesh) => (
    { ...mesh, vertices: Array.from(mesh.vertices), faces: Array.from(mesh.faces) }
  ));
}

/** Turns every triangle over. A mesh that was wound one way is marked as wound the other. */
export function flipMesh(mesh: BotObject): BotObject {
  return { ...edited([mesh], "flip")[0], vertices: mesh.vertices };
}

/** Winds each triangle as the first of those that it is joined to. */
export function windMeshAlike(mesh: BotObject): BotObject {
  return { ...edited([mesh], "windAlike")[0], vertices: mesh.vertices };
}

/** Drops the vertices that no triangle uses. */
export function condenseMesh(mesh: BotObject): BotObject {
  return edited([mesh], "condense")[0];
}

/** Makes one of the vertices that are within `tolerance` millimetres of an earlier one. */
export function fuseMeshVertices(mesh: BotObject, tolerance: number = TOLERANCE): BotObject {
  return edited([mesh], { fuseVertices: tolerance })[0];
}

/** Drops each triangle that repeats an earlier one, with the same thickness and, if that counts, the same winding. */
export function fuseMeshFaces(mesh: BotObject): BotObject {
  return { ...edited([mesh], "fuseFaces")[0], vertices: mesh.vertices };
}

/** A mesh for each group of triangles that share edges. */
export function splitMesh(mesh: BotObject): BotObject[] {
  return edited([mesh], "split");
}

/** One mesh of all the triangles of some meshes of one mode, without normals or texture coordinates. */
export function mergeMeshes(meshes: readonly BotObject[]): BotObject {
  return edited(meshes, "merge")[0];
}
