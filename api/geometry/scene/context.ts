import type { Database } from "../database.ts";
import type { Scene } from "../scene.ts";

/** What the modules behind a scene's long jobs work from. */
export interface SceneContext {
  scene: Scene;
  /** The scene's native number. */
  handle: number;
  /** Where densities and textures come from. */
  database: Database;
}
