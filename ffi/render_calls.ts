/** The geometry library's calls for pictures of scenes. */
import { Library } from "./library.ts";

interface RenderCalls {
  /** Fills RGBA pixels, and gives the warnings. */
  "render.run": { request: { scene: number; database?: number; settings: object; threads?: number }; value: string[] };
  /** Takes RGBA pixels, and fills RGB ones. */
  "render.rgb": { request: { width: number; flip: boolean }; value: null };
}

export const renderCalls: Library<RenderCalls> = new Library("geometry");
