/** Meshes the large models and plates full of holes. With `BRLCAD_BIN`, BRL-CAD's `g-stl` runs beside them. */
import { Database, type Facets, type Vec3 } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { billetCommand, fastest, MODELS, printHeadings, printRow } from "./process_timing.ts";

using files = scratch();
const peer = Deno.env.get("BRLCAD_BIN");

async function row(label: string, path: string, object: string, runs: number): Promise<void> {
  const words = billetCommand("facetize", path, object, "--tolerance=1", "--json", "-o", files.path("out.stl"));
  const { seconds, stdout } = await fastest(words, { runs }), { regions }: Facets = JSON.parse(stdout);
  const triangles = regions.reduce((sum, region) => sum + region.triangleCount, 0);
  const other = peer && path.startsWith(MODELS)
    ? await fastest(["timeout", "100", `${peer}/g-stl`, "-b", "-a", "1", "-o", files.path("peer.stl"), path, object], {
      runs: 1,
    })
      .then(({ seconds }) => seconds.toFixed(1), () => "not done in 100")
    : "";
  printRow(
    label,
    regions.length,
    regions.filter((region) => region.traced).length,
    triangles,
    seconds.toFixed(2),
    other,
  );
}

async function plate(side: number): Promise<string> {
  using db = Database.inMemory();
  const [a, b]: Vec3[] = [[3, 0, 0], [0, 3, 0]], width = 10 * side, path = files.path(`plate${side}.g`);
  const floor = [[0, 0], [width, 0], [width, width], [0, width]];
  db.put("plate", { type: "arb8", points: [0, 2].flatMap((z) => floor.map(([x, y]): Vec3 => [x, y, z])) });
  const holes = Array.from({ length: side * side }, (_, at) => {
    const base: Vec3 = [5 + 10 * (at % side), 5 + 10 * Math.floor(at / side), 0];
    db.put(`hole${at}`, { type: "tgc", base, height: [0, 0, 2], a, b, c: a, d: b });
    return { op: "subtract", name: `hole${at}` } as const;
  });
  db.put("plate.r", { type: "comb", region: true, members: [{ name: "plate" }, ...holes] });
  await db.saveAs(path);
  return path;
}

printHeadings("Model, to 1 mm", "Regions", "Traced", "Triangles", "Billet, s", "`g-stl`, s");
for (const [name, object] of [["m35", "component"], ["havoc", "havoc"], ["goliath", "Goliath.c"]]) {
  await row(name, `${MODELS}/${name}.g`, object, 3);
}
for (const side of [32, 100]) await row(`Plate with ${side * side} holes`, await plate(side), "plate.r", 1);
