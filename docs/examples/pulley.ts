/** The tutorial's model: a bushed pulley on a shaft. `deno run -A pulley.ts [BORE]` writes pulley.g. */
import { Database, edit } from "../../mod.ts";

const bore = Number(Deno.args[0] ?? 19);
using db = await Database.create("pulley.g", { title: "Pulley", overwrite: true });

db.put("disc.s", edit.cylinder([0, 0, -12], [0, 0, 24], 60));
db.put("groove.s", { type: "tor", center: [0, 0, 0], normal: [0, 0, 1], majorRadius: 60, minorRadius: 9 });
db.put("bush.s", edit.cylinder([0, 0, -15], [0, 0, 30], 16));
db.put("bore.s", edit.cylinder([0, 0, -16], [0, 0, 32], bore / 2));
db.put("shaft.s", edit.cylinder([0, 0, -40], [0, 0, 80], 10));

edit.createCombination(db, "wheel.r", edit.parseExpression("disc.s - groove.s - bush.s"), { materialId: 1 });
edit.createCombination(db, "bush.r", edit.parseExpression("bush.s - bore.s"), { materialId: 2 });
edit.createCombination(db, "shaft.r", edit.parseExpression("shaft.s"), { materialId: 3 });
edit.createCombination(db, "pulley", edit.parseExpression("wheel.r u bush.r u shaft.r"));

edit.setDensities(db, [
  { id: 1, density: 2.7, name: "Aluminium" },
  { id: 2, density: 8.8, name: "Bronze" },
  { id: 3, density: 7.85, name: "Steel" },
]);
edit.updateCombination(db, "wheel.r", { color: [170, 200, 235] });
edit.updateCombination(db, "bush.r", { color: [235, 165, 75] });
