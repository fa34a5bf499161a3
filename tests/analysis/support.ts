/** Models with densities, for the tests of shotlines, radiographs and shielding. */
import { setDensities } from "../../api/geometry/materials/density_table.ts";
import type { Database, Scene, SceneOptions } from "../../api/geometry/mod.ts";
import { databaseOf, modelFile, type Objects } from "../scene/support.ts";

export const [ALUMINIUM, STEEL] = [{ materialId: 1 }, { materialId: 2 }];

function addDensities(db: Database): Database {
  setDensities(db, [{ id: 1, density: 2.7, name: "Aluminium" }, { id: 2, density: 8, name: "Steel, mild" }]);
  return db;
}

/** A scene of the last object, in which material 1 has a density of 2.7 and material 2 of 8. */
export function weighedScene(objects: Objects, options?: SceneOptions): Scene {
  return addDensities(databaseOf(objects)).scene(Object.keys(objects).slice(-1), options);
}

/** The same model as `model.g` in a temporary folder. */
export function weighedFile(objects: Objects) {
  return modelFile((db) => Object.entries(objects).forEach(([name, object]) => addDensities(db).put(name, object)));
}
