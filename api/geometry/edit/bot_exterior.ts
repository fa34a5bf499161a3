/** The outside of a triangle mesh. */
import { Database } from "../database.ts";
import { along, cross, length, mean, scale, subtract, TOLERANCE, unit } from "../math/vector.ts";
import type { BotObject, Vec3 } from "../objects/mod.ts";
import { condenseMesh } from "./bot.ts";
import { platesOf, vertexOf } from "./bot_faces.ts";

/** Towards the neighbours in a lattice, a little askew so as not to run along faces. */
const DIRECTIONS = Array.from({ length: 27 }, (_, at): Vec3 => [at % 3, Math.floor(at / 3) % 3, Math.floor(at / 9)])
  .filter((_, at) => at !== 13).map((step) => unit(subtract(step, [1.013, 0.971, 1.037])));

/** The triangles from whose middle some ray gets away. Normals and texture coordinates go. */
export function exteriorOf(mesh: BotObject): BotObject {
  const { vertices, faces } = mesh;
  using db = Database.inMemory();
  db.put("sheet", { type: "bot", mode: "surface", vertices, faces });
  using scene = db.scene("sheet");
  const cornersOf = (face: number): number[] => [...faces.slice(3 * face, 3 * face + 3)];
  const seen = Array.from({ length: faces.length / 3 }, (_, face) => face).filter((face) => {
    const [a, b, c] = cornersOf(face).map((corner) => vertexOf(mesh, corner));
    const [normal, middle] = [cross(subtract(b, a), subtract(c, a)), mean([a, b, c])];
    const square = length(normal) > 0 ? [1, -1].map((sign) => scale(normal, sign / length(normal))) : [];
    return [...square, ...DIRECTIONS].some((direction) =>
      scene.shoot(along(middle, direction, 4 * TOLERANCE), direction).length === 0
    );
  });
  return condenseMesh({ ...platesOf(mesh, seen), vertices, faces: seen.flatMap(cornersOf) });
}
