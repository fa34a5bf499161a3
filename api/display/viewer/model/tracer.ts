/** The exact picture of a model, by rays. */
import type { DisplayImage } from "../../../../webgpu/frame.ts";
import type { Vec3 } from "../../../geometry/objects/vectors.ts";
import type { Scene } from "../../../geometry/scene.ts";
import type { ModelTree } from "../../../view/model_tree.ts";
import { Memo } from "../memo.ts";
import { planeOf, type ViewState } from "../subject.ts";
import { THEME } from "../theme.ts";
import type { Model } from "./model_subject.ts";
import { holds, regionsOf } from "./parts.ts";

/** The renderer's values are linear, as `rt`'s are. This curve lifts the dim faces out of the dark background. */
const TONES = Uint8Array.from({ length: 256 }, (_, value) => Math.round(255 * (value / 255) ** 0.7));

export class Tracer implements Disposable {
  readonly #model: Model;
  readonly #paths = new Memo<string[] | undefined>();
  readonly #scene = new Memo<Scene>();

  constructor(model: Model) {
    this.#model = model;
  }

  /** Whether rays can show what the state asks for. They see through nothing, and know only the model's own colours. */
  covers({ hidden, clear, overlap, tab, colorBy }: ViewState): boolean {
    if (clear.size > 0 || overlap || tab === "voxels" || colorBy !== "model") return false;
    return hidden.size === 0 || this.#shown(hidden) !== undefined;
  }

  async trace({ camera, cut, hidden }: ViewState, detail: number, signal?: AbortSignal): Promise<DisplayImage> {
    const { database, bounds } = this.#model;
    const scene = hidden.size === 0
      ? this.#model.scene
      : this.#scene.of([hidden], () => database.scene(this.#shown(hidden), { skipUnsupported: true }));
    const [width, height] = [camera.width, camera.height].map((side) => Math.ceil(side * Math.min(1, detail)));
    // The renderer aims at the bottom left of a pixel, and a display shows the middle.
    const half = camera.width / width / 2, aimed = camera.panned(-half, half);
    const { origin, direction } = aimed.rayAt(camera.left + camera.width / 2, camera.height / 2, bounds);
    const plane = cut && planeOf(cut);
    const picture = await scene.render({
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

  [Symbol.dispose](): void {
    this.#scene[Symbol.dispose]();
  }

  #shown(hidden: ReadonlySet<number>): string[] | undefined {
    return this.#paths.of([hidden], () => shownPaths(this.#model.tree, hidden));
  }
}

/** The paths of all that is not hidden, if there are any and they can say it: a path stands for its first use, uncut. */
function shownPaths({ nodes, roots }: ModelTree, hidden: ReadonlySet<number>): string[] | undefined {
  const [shown, uses] = [regionsOf(roots).difference(hidden), Map.groupBy(nodes, ({ path }) => path)];
  const tops = nodes.filter((node) => holds(shown, node) && !(node.parent && holds(shown, node.parent)));
  const named = tops.every((node) => uses.get(node.path)![0] === node && !node.parent?.cutter);
  return named && tops.length > 0 ? tops.map(({ path }) => path) : undefined;
}
