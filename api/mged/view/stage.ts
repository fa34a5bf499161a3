import type { Vec3 } from "../../geometry/objects/mod.ts";
import type { ScreenBackend } from "../screen.ts";

export class Stage implements ScreenBackend {
  show(): void {}
  placement(): { center: Vec3; size: number } {
    return { center: [0, 0, 0], size: 1000 };
  }
  editSolid(): void {}
  edited(): undefined {}
}
