/** Hollows a cylinder, and weighs the wall from its exact volume. */
import { Database, edit } from "../../mod.ts";

using db = Database.inMemory();
const outside = edit.cylinder([0, 0, 0], [0, 0, 120], 33);
const inside = edit.inside(outside, [0.3, 0.2, 0.1]); // base, top, side

db.transaction(() => {
  edit.create(db, "can.s", outside);
  edit.create(db, "can.in", inside);
  edit.createCombination(db, "can.r", edit.parseExpression("can.s - can.in"), { regionId: 1000, materialId: 2 });
  edit.setDensities(db, [{ id: 2, density: 2.7, name: "Aluminium" }]);
});

const { name, density } = edit.regionDensities(db)(db.get("can.r", "comb"))!;
const cubicCentimetres = (edit.measure(outside).volume! - edit.measure(inside).volume!) / 1000;
console.log(`${(cubicCentimetres * density).toFixed(1)} g of ${name}`);
