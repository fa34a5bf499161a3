/** The shaded drawings of a session. Each is meshed in the background once a display needs it. */
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { Drawable } from "../../../webgpu/drawable.ts";
import type { DisplayColor } from "../../../webgpu/frame.ts";
import type { Database } from "../../geometry/database.ts";
import { splitPath } from "../../geometry/edit/paths.ts";
import { CoarseLines } from "../../view/coarse_lines.ts";
import type { Drawing } from "../../view/display_list.ts";
import { fingerprint } from "../../view/evaluated_wireframe.ts";
import type { Looks } from "../../view/shaded/batches.ts";
import { ShadedModel, type ShadingListener } from "../../view/shaded/shaded_model.ts";

/** How much of a region shows while something in it is lit up. */
const LIT_OPACITY = 0.3;

interface Entry {
  drawing: Drawing;
  /** Differs once the shape of the drawing does. */
  key: string;
  /** Resolves when it has all been meshed. */
  ready: Promise<void>;
  model?: ShadedModel;
  looks?: { key: string; drawing: Drawing; looks: Looks };
}

/** What `lod` sets. */
export interface Detail {
  enabled: boolean;
  points: number;
  curves: number;
}

/** What a pane gives to the painting of surfaces. */
export interface Palette {
  /** The colour of a region that has none. */
  plain: DisplayColor;
  background: DisplayColor;
  /** The path that is lit up, between slashes. */
  lit: string | undefined;
  /** The millimetres in a pixel. */
  pixel: number;
}

export class Shading implements Disposable {
  /** The mode of a `draw` that names none. */
  mode = 0;
  readonly detail: Detail = { enabled: false, points: 1, curves: 1 };
  readonly #listener: ShadingListener;
  readonly #entries = new Map<string, Entry>();
  readonly #coarse = new WeakMap<Drawable, CoarseLines>();

  constructor(listener: ShadingListener) {
    this.#listener = listener;
  }

  /** Whether any drawing is shaded. */
  get active(): boolean {
    return this.#entries.size > 0;
  }

  /** Starts on the shaded drawings that are new or changed, and drops those that have gone. */
  follow(db: Database, drawings: readonly Drawing[]): void {
    const shaded = new Map(drawings.filter(({ shading }) => shading).map((drawing) => [drawing.path, drawing]));
    for (const path of this.#entries.keys()) if (!shaded.has(path)) this.#drop(path);
    for (const [path, drawing] of shaded) {
      const former = this.#entries.get(path);
      if (former?.drawing === drawing) continue;
      const key = `${drawing.shading === "meshes"} ${fingerprint(db, path)}`;
      if (former?.key === key) former.drawing = drawing;
      else {
        this.#drop(path);
        const entry: Entry = { drawing, key, ready: Promise.resolve() };
        this.#entries.set(path, entry);
        entry.ready = this.#mesh(db, entry);
      }
    }
  }

  /** Resolves when all that `follow` started is meshed, and rejects if the signal comes first. */
  async ready(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const { promise: stopped, reject } = Promise.withResolvers<never>(), stop = (): void => reject(signal.reason);
    signal.addEventListener("abort", stop);
    await Promise.race([stopped, Promise.all(this.#entries.values().map(({ ready }) => ready))])
      .finally(() => signal.removeEventListener("abort", stop));
  }

  /** Once a drawing is meshed: whether a surface stands for the solid of some number, in place of its wires. */
  covered({ path }: Drawing): ((solid: number) => boolean) | undefined {
    const { model, drawing } = this.#entries.get(path) ?? {};
    if (!model || model.busy) return undefined;
    const cutterGoes = (solid: number): boolean => drawing!.shading !== "meshes" && drawing!.solids[solid].subtracted;
    return (solid) => model.owners[solid] < 0 ? cutterGoes(solid) : model.covers(model.owners[solid]);
  }

  /** Draws the opaque surfaces, or else the translucent ones, through the loaded matrix. */
  paint(display: DisplayManager, palette: Palette, opaque: boolean): void {
    for (const entry of this.#entries.values()) {
      const blank = entry.drawing.shading === "hidden" ? palette.background : undefined;
      const options = { edges: true, blank, coarseness: this.#coarseness(palette.pixel) };
      entry.model?.batches.draw(display, looksOf(entry, palette), opaque, options);
    }
  }

  /** Lines with as much detail as `lod` asks for. */
  lines(full: Drawable, pixel: number): Drawable {
    const coarseness = this.#coarseness(pixel);
    if (!coarseness) return full;
    if (!this.#coarse.has(full)) this.#coarse.set(full, new CoarseLines(full));
    return this.#coarse.get(full)!.at(coarseness);
  }

  [Symbol.dispose](): void {
    for (const path of this.#entries.keys()) this.#drop(path);
  }

  #coarseness(pixel: number): number | undefined {
    const { enabled, points, curves } = this.detail;
    return enabled ? pixel / Math.max(points, curves) : undefined;
  }

  async #mesh(db: Database, entry: Entry): Promise<void> {
    const { drawing } = entry, { onChange, onWarning } = this.#listener;
    const wanted = (): boolean => this.#entries.get(drawing.path) === entry;
    // An edit that breaks a job is followed by another job, so what the first has to say no longer matters.
    const { revision } = db, warn = (message: string): unknown => db.revision === revision && onWarning(message);
    try {
      using scene = await db.prepareScene(drawing.path, { skipUnsupported: true });
      if (!wanted()) return;
      const model = entry.model = new ShadedModel(db, scene, drawing);
      const ofMeshes = (region: number): boolean =>
        model.solids[region].every(({ path }) => db.entry(splitPath(path).at(-1)!)?.type === "bot");
      const chosen = drawing.shading === "meshes" ? model.solids.map((_, region) => ofMeshes(region)) : undefined;
      model.start({ onChange, onWarning: warn }, (region) => chosen?.[region] ?? true);
      await model.meshed;
    } catch (error) {
      if (wanted()) warn(`${drawing.path} cannot be shaded: ${(error as Error).message}`);
    }
  }

  #drop(path: string): void {
    this.#entries.get(path)?.model?.[Symbol.dispose]();
    this.#entries.delete(path);
  }
}

/** The colours are those of the wires, which follow the colour table. */
function looksOf(entry: Entry, { plain, lit }: Palette): Looks {
  const { drawing } = entry, { owners, tree } = entry.model!, key = `${plain} ${lit}`;
  if (entry.looks?.key === key && entry.looks.drawing === drawing) return entry.looks.looks;
  const colors = new Map(drawing.solids.map(({ color }, at) => [owners[at], color]));
  const looks: Looks = (region) => {
    const [path, color] = [`${tree.leaves[region].path}/`, drawing.color ?? colors.get(region) ?? plain];
    const opacity = lit && (lit.startsWith(path) || path.startsWith(lit)) ? LIT_OPACITY : drawing.opacity;
    return { color, opacity, edge: drawing.shading === "hidden" ? color : undefined };
  };
  entry.looks = { key, drawing, looks };
  return looks;
}
