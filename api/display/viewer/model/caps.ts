/** The faces that a cut makes: each region filled in its material's colour, hatched, and with a border. */
import type { DisplayManager } from "../../../../webgpu/display_manager.ts";
import { Drawable } from "../../../../webgpu/drawable.ts";
import type { DisplayColor } from "../../../../webgpu/frame.ts";
import { edgeColor, type Looks, mixed } from "../../../view/shaded/batches.ts";
import { hatchOf, sectionOf } from "../../../view/shaded/section.ts";
import { Memo } from "../memo.ts";
import type { Cut, ViewState } from "../subject.ts";
import { THEME } from "../theme.ts";
import type { Model } from "./model_subject.ts";

/** The pixels between lines of hatching, and how much of the cap's colour they keep. */
const HATCH_PIXELS = 10, HATCH_SHADE = 0.78;
/** A region that is fainter than this has no border. */
const FAINTEST = 0.1;
/** How far the cap of the selection is tinted: little, so that its material still shows. */
const TINT = 0.2;

/** Coordinates in one colour. */
type Painted = [number[], DisplayColor];

export class Caps implements Disposable {
  readonly #fills: Painted[] = [];
  readonly #fill: Drawable;
  readonly #border: Drawable;
  readonly #hatch = new Memo<Drawable>();
  readonly #axis: number;
  readonly #tolerance: number;

  /** A see-through region has only a border. Earlier regions are drawn later, since they win overlaps. */
  constructor({ shaded, palette }: Model, cut: Cut, looks: Looks, colorBy: ViewState["colorBy"]) {
    const borders: Painted[] = [];
    for (const [region, surface] of [...shaded.surfaces].sort((a, b) => b[0] - a[0])) {
      const look = surface && looks(region), { opacity = 1, edge } = look ?? {};
      if (!look || opacity < FAINTEST) continue;
      const { fill, border } = sectionOf(surface, cut.axis, cut.position, cut.side);
      const own = opacity < 1 || look.color === THEME.fault ? look.color : palette.capColorOf(region, colorBy);
      const color = edge ? mixed(own, edge, TINT) : own;
      if (opacity === 1 && fill.length > 0) this.#fills.push([fill, color]);
      borders.push([border, edgeColor({ ...look, color })]);
    }
    // The selection's border is not to be drawn over by its neighbours'.
    borders.sort((a, b) => Number(a[1] === THEME.selection) - Number(b[1] === THEME.selection));
    [this.#fill, this.#border] = [painted("triangles", this.#fills), painted("lines", borders)];
    [this.#axis, this.#tolerance] = [cut.axis, shaded.tolerance];
  }

  /** `pixel` is the millimetres in one. */
  draw(display: DisplayManager, pixel: number, hurried: boolean): void {
    display.draw(this.#fill);
    const step = 2 ** (Math.round(2 * Math.log2(Math.max(this.#tolerance, HATCH_PIXELS * pixel))) / 2);
    const hatch = (): Drawable =>
      painted(
        "lines",
        this.#fills.map(([fill, color], at) => {
          return [hatchOf(fill, this.#axis, step, at % 2 ? 1 : -1), mixed([0, 0, 0], color, HATCH_SHADE)];
        }),
      );
    if (!hurried) display.draw(this.#hatch.of([step], hatch));
    display.draw(this.#border, { lineWidth: hurried ? 1 : 1.5 });
  }

  [Symbol.dispose](): void {
    for (const part of [this.#fill, this.#border, this.#hatch]) part[Symbol.dispose]();
  }
}

function painted(kind: "lines" | "triangles", parts: Painted[]): Drawable {
  const positions = parts.flatMap(([coordinates]) => coordinates), colors = new Uint8Array(positions.length);
  let at = 0;
  for (const [{ length }, color] of parts) for (const end = at + length; at < end; at++) colors[at] = color[at % 3];
  return new Drawable({ kind, positions, colors });
}
