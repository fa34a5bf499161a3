import { Database } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";

/** A scratch folder with `m.g`, in which `all` holds one region of steel. */
export async function workshop() {
  const files = scratch();
  using db = await Database.create(files.path("m.g"));
  db.put("s", { type: "ell", center: [0, 0, 0], a: [9, 0, 0], b: [0, 9, 0], c: [0, 0, 9] });
  db.put("r", { type: "comb", region: true, regionId: 7, materialId: 1, members: [{ name: "s" }] });
  db.put("all", { type: "comb", members: [{ name: "r" }] });
  Deno.writeTextFileSync(files.path("d.csv"), "1,7.8,Steel\n");
  const names = () => [...Deno.readDirSync(files.folder)].map(({ name }) => name).sort();
  return { ...files, names, read: (name: string) => Deno.readFileSync(files.path(name)) };
}
