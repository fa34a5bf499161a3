import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { Drawable } from "../../../webgpu/drawable.ts";
import { multiply, scaling, translation } from "../../geometry/math/matrix.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { Bounds } from "../../geometry/scene/types.ts";
import type { Camera } from "./camera.ts";
import { Memo } from "./memo.ts";
import { measurementOf, type Spot } from "./model/measure.ts";
import type { Cut } from "./subject.ts";
import { AXIS_NAMES, THEME } from "./theme.ts";
import { Sheet } from "./ui/sheet.ts";

/** Lines of the grid each side of its middle. */
const REACH = 25;
const MAJOR = 5;
/** The points from the corner to the axes, and their length. */
const AXES_INSET = [56, 84], AXES_LENGTH = 36;

/** The grid, the axes and the outline of a cut. Each is made once in a unit size, and placed by a matrix. */
export class Guides implements Disposable {
  readonly #grid = fadingGrid();
  readonly #measure = new Memo<Drawable>();
  readonly #axes = new Drawable({
    kind: "lines",
    positions: [0, 1, 2].flatMap((axis) => [0, 0, 0, 0, 0, 0].with(3 + axis, 1)),
    colors: AXIS_NAMES.flatMap((name) => THEME[name]),
  });
  readonly #square = new Drawable({
    kind: "lines",
    positions: [0, 1, 1, 3, 3, 2, 2, 0].flatMap((corner) => [corner & 1, corner >> 1, 0]),
  });

  /** The grid is the floor under the box; when that is edge-on, it is the wall behind. */
  drawGrid(display: DisplayManager, camera: Camera, { min, max }: Bounds): void {
    const [x, y, z] = camera.toward.map(Math.abs);
    const axis = z > 0.02 ? 2 : x > y ? 0 : 1;
    const step = gridStep(camera);
    const middle = camera.center.map((value) => Math.round(value / step / MAJOR) * step * MAJOR);
    const level = axis === 2 || camera.toward[axis] > 0 ? min[axis] : max[axis];
    display.loadMatrix(multiply(camera.matrix, onPlane(axis, middle.with(axis, level), [step, step, step])));
    display.draw(this.#grid);
  }

  drawCut(display: DisplayManager, camera: Camera, { min, max }: Bounds, { axis, position }: Cut): void {
    const sides = max.map((high, at) => 1.1 * (high - min[at]));
    const corner = min.map((low, at) => low - sides[at] / 22).with(axis, position);
    display.loadMatrix(multiply(camera.matrix, onPlane(axis, corner, sides)));
    display.draw(this.#square, { color: THEME[AXIS_NAMES[axis]], opacity: 0.5 });
  }

  /** The line that is measured, and dashed lines to it from the points that were clicked. */
  drawMeasure(display: DisplayManager, camera: Camera, [one, other]: readonly Spot[]): void {
    const lines = this.#measure.of([one, other], () => {
      const [from, to] = measurementOf(one, other).ends, rest = from === one.point ? other : one;
      return new Drawable({ kind: "lines", positions: [from, to, to, rest.point].flat(), dashed: [0, 1] });
    });
    display.loadMatrix(camera.matrix);
    display.draw(lines, { color: THEME.measure, lineWidth: 2 });
  }

  drawAxes(display: DisplayManager, { rotation, left }: Camera): void {
    const sheet = new Sheet(display), point = 2 / sheet.width;
    const [x, y] = [left / sheet.zoom + AXES_INSET[0], sheet.height - AXES_INSET[1]];
    const corner: Vec3 = [x * point - 1, (sheet.height / 2 - y) * point, 0];
    display.loadMatrix(multiply(translation(corner), scaling(AXES_LENGTH * point), rotation));
    display.draw(this.#axes, { lineWidth: 2 * sheet.zoom });
    AXIS_NAMES.forEach((name, axis) => {
      const [right, up] = [rotation[axis], rotation[4 + axis]].map((part) => part * (AXES_LENGTH + 10));
      sheet.write(name.toUpperCase(), x + right - 3, y - up, THEME[name]);
    });
  }

  [Symbol.dispose](): void {
    for (const drawable of [this.#grid, this.#axes, this.#square, this.#measure]) drawable[Symbol.dispose]();
  }
}

/** The millimetres between lines of the grid: 1, 2 or 5 times a power of ten. */
export function gridStep({ size }: Camera): number {
  const least = size / 45, power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** Takes the xy plane to the plane across `axis`, with its origin at `corner` and a scale for each model axis. */
function onPlane(axis: number, corner: number[], scales: number[]): number[] {
  const rows = [0, 1, 2].flatMap((row) => [0, 0, 0, corner[row]].with((row - axis + 2) % 3, scales[row]));
  return [...rows, 0, 0, 0, 1];
}

/** Square cells that fade into the background toward a circle. */
function fadingGrid(): Drawable {
  const [positions, colors]: number[][] = [[], []];
  const addVertex = (line: number, along: number, turned: boolean): void => {
    const strength = Math.min(1, Math.max(0, 1.6 * (1 - Math.hypot(line, along) / REACH)));
    const color = line % MAJOR ? THEME.grid : THEME.majorGrid;
    positions.push(...turned ? [line, along] : [along, line], 0);
    colors.push(...THEME.background.map((back, part) => Math.round(back + strength * (color[part] - back))));
  };
  for (let line = -REACH; line <= REACH; line++) {
    for (let from = -REACH; from < REACH; from += MAJOR) {
      for (const turned of [false, true]) [from, from + MAJOR].forEach((along) => addVertex(line, along, turned));
    }
  }
  return new Drawable({ kind: "lines", positions, colors });
}
