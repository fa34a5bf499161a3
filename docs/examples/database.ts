// Makes cart.g, searches it, and edits it.
import { Database } from "../../mod.ts";

using db = await Database.create("cart.g", { title: "Cart", overwrite: true });

db.transaction(() => {
  db.put("tyre.s", { type: "tor", center: [0, 0, 0], normal: [0, 1, 0], majorRadius: 250, minorRadius: 40 });
  db.put("hub.s", { type: "ell", center: [0, 0, 0], a: [230, 0, 0], b: [0, 30, 0], c: [0, 0, 230] });
  db.put("wheel.r", {
    type: "comb",
    region: true,
    regionId: 1000,
    members: [{ name: "tyre.s" }, { op: "subtract", name: "hub.s" }],
  });
  db.put("cart", {
    type: "comb",
    members: [-400, 400].map((y) => ({ name: "wheel.r", matrix: [1, 0, 0, 0, 0, 1, 0, y, 0, 0, 1, 0, 0, 0, 0, 1] })),
  });
});

for (const path of db.search("-bool -")) console.log(path);

db.put("tyre.s", { ...db.get("tyre.s", "tor"), majorRadius: 300 });
db.undo();
console.log(`major radius ${db.get("tyre.s", "tor").majorRadius}`);
