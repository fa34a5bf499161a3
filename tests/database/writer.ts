/**
 * Edits the database named by its first argument until it is killed or an edit fails. Step n leaves `counter` with the
 * attribute `step`, and five parts of varying size whose elements all equal n.
 */
import { Database } from "../../api/geometry/mod.ts";

const [path, mode] = Deno.args;
const db = await Database.open(path, { batch: mode === "batch" });
let step = Number(db.attributes("counter").step);
try {
  while (true) {
    db.transaction(() => {
      for (const name of db.list({ pattern: "part*" })) if (mode !== "grow") db.delete(name);
      for (let part = 0; part < 5; part++) {
        const data = new Uint32Array(1 + (step * 37 + part * 211) % 900).fill(step + 1);
        db.put(`part${step + 1}.${part}`, { type: "binunif", data });
      }
      db.setAttributes("counter", { step: String(step + 1) });
    });
    console.log(++step);
  }
} catch (error) {
  console.error(`${(error as Error).message}; in memory: ${db.attributes("counter").step}`);
}
