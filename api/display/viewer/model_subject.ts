import { BilletError } from "../../../ffi/billet_error.ts";
import type { JobOptions } from "../../../ffi/library.ts";
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { Drawable } from "../../../webgpu/drawable.ts";
import type { DisplayColor, DisplayImage } from "../../../webgpu/frame.ts";
import type { Database } from "../../geometry/database.ts";
import { along } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { Scene } from "../../geometry/scene.ts";
import type { Bounds, Wireframe, WireframeSolid } from "../../geometry/scene/types.ts";
import { wireframeLines } from "../wireframe_lines.ts";
import type { Ray } from "./camera.ts";
import { CoarseLines } from "../../view/coarse_lines.ts";
import { type Pick, planeOf, type Subject, type ViewState } from "./subject.ts";
import { lengthText, THEME } from "./theme.ts";

/** A wire whose brightest part is below this would be lost in the background, and is lightened. */
const DIMMEST_WIRE = 130;
/** The renderer's values are linear, as `rt`'s are. This curve lifts the dim faces out of the dark background. */
const TONES = Uint8Array.from({ length: 256 }, (_, value) => Math.round(255 * (value / 255) ** 0.7));

/** Objects of a database: a wireframe on the graphics device, and a scene to shade and pick from. */
export class ModelSubject implements Subject {
  readonly bounds: Bounds;
  readonly outline: Float64Array | undefined;
  readonly summary: string;
  readonly warnings: string[];
  readonly #database: Database;
  readonly #scene: Scene;
  readonly #wireframe: Wireframe;
  readonly #wires: Drawable;
  readonly #coarse: CoarseLines;
  #highlight: { path: string; wires: Drawable } | undefined;

  /** Takes over the database, and closes it when disposed of. */
  static async of(database: Database, named: readonly string[], job: JobOptions): Promise<ModelSubject> {
    const tops = { tops: true, primitives: true, combinations: true, regions: true };
    const objects = named.length > 0 ? named : database.list(tops);
    if (objects.length === 0) throw new BilletError("not-found", "the database has no top objects to show");
    const scene = await database.prepareScene(objects, { ...job, skipUnsupported: true });
    try {
      return new ModelSubject(database, scene);
    } catch (error) {
      scene.close();
      throw error;
    }
  }

  private constructor(database: Database, scene: Scene) {
    const { objects, extent, warnings, solidCount, regions } = this.#scene = scene;
    this.#database = database;
    this.#wireframe = database.wireframe(objects);
    this.#wires = new Drawable(wireframeLines(this.#wireframe, wireColor));
    this.#coarse = new CoarseLines(this.#wires);
    this.bounds = extent ?? boundsOf(this.#wires);
    this.outline = this.#wires.vertexCount > 0 ? this.#wireframe.lines : undefined;
    this.warnings = [...new Set([...database.warnings, ...warnings, ...this.#wireframe.warnings])];
    const what = objects.length > 3 ? counted(objects.length, "object") : objects.join(" ");
    this.summary = `${what}: ${counted(regions.length, "region")}, ${counted(solidCount, "solid")}`;
  }

  draw(display: DisplayManager, { camera, cut, selection }: ViewState, { traced = false, hurried = false }): void {
    display.clipPlane = cut && planeOf(cut);
    display.zbuffer = true;
    if (!traced) display.draw(hurried ? this.#coarse.at(camera.size / camera.width) : this.#wires);
    display.zbuffer = false;
    if (selection) display.draw(this.#wiresOf(selection.name), { lineWidth: traced ? 1 : 2 });
  }

  async trace({ camera, cut }: ViewState, detail: number, signal?: AbortSignal): Promise<DisplayImage> {
    const [width, height] = [camera.width, camera.height].map((side) => Math.ceil(side * Math.min(1, detail)));
    // The renderer aims at the bottom left of a pixel, and a display shows the middle.
    const half = camera.width / width / 2, aimed = camera.panned(-half, half);
    const { origin, direction } = aimed.rayAt(camera.width / 2, camera.height / 2, this.bounds);
    const plane = cut && planeOf(cut);
    const picture = await this.#scene.render({
      width,
      height,
      camera: { eye: origin, direction, up: camera.up, size: camera.size },
      perspective: camera.fieldOfView,
      cut: plane && { normal: [-plane[0], -plane[1], -plane[2]], distance: plane[3] },
      background: THEME.background.map((part) => TONES.findIndex((tone) => tone >= part)) as Vec3,
      ambient: 0.6,
      smooth: detail > 1,
      signal,
    });
    for (let at = 0, { pixels } = picture; at < pixels.length; at++) {
      if (at % 4 < 3) pixels[at] = TONES[pixels[at]];
    }
    return picture;
  }

  pick({ origin, direction }: Ray, from: number, to: number): Pick | undefined {
    const hit = this.#scene.shoot(origin, direction).find((hit) => hit.out > from && hit.in < to);
    if (!hit) return undefined;
    const point = along(origin, direction, Math.max(hit.in, from));
    const { regionId, materialName } = this.#scene.regions[hit.regionIndex];
    const facts = [regionId && `id ${regionId}`, materialName, `at ${point.map(lengthText).join(", ")} mm`];
    return { name: hit.region, detail: facts.filter(Boolean).join("  "), point };
  }

  [Symbol.dispose](): void {
    for (const part of [this.#highlight?.wires, this.#coarse, this.#wires, this.#scene, this.#database]) {
      part?.[Symbol.dispose]();
    }
  }

  #wiresOf(path: string): Drawable {
    if (this.#highlight?.path !== path) {
      this.#highlight?.wires[Symbol.dispose]();
      const solids = this.#wireframe.solids.filter((solid) => `${solid.path}/`.startsWith(`${path}/`));
      const lines = wireframeLines({ lines: this.#wireframe.lines, solids }, () => THEME.selection);
      this.#highlight = { path, wires: new Drawable(lines) };
    }
    return this.#highlight.wires;
  }
}

function wireColor({ color }: WireframeSolid): DisplayColor {
  if (!color) return THEME.wire;
  const [red, green, blue] = color.map((part) => part + Math.max(0, DIMMEST_WIRE - Math.max(...color)));
  return [red, green, blue];
}

/** For a model with nothing solid and finite in it. */
function boundsOf({ vertexCount, min, max }: Drawable): Bounds {
  if (vertexCount === 0) return { min: [-500, -500, -500], max: [500, 500, 500] };
  return { min: [...min] as Vec3, max: [...max] as Vec3 };
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
