/** How marks are drawn: their lines as layers, and their points and labels flat on the screen. */
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { Drawable } from "../../../webgpu/drawable.ts";
import { IDENTITY, transformPoint } from "../../geometry/math/matrix.ts";
import { pointAt } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/vectors.ts";
import { boundsOf, centerAndSize } from "../../view/lines.ts";
import type { Mark } from "../../view/marks.ts";
import type { Layer } from "./layers.ts";

const made = new WeakMap<Mark, Layer>();

/** The layer of a mark's lines, if it has any. It is uploaded once, and freed with the mark. */
export function markLayers(mark: Mark): Layer[] {
  const { color, lines: positions = [] } = mark, count = positions.length / 6;
  if (count === 0) return [];
  if (!made.has(mark)) {
    const colors = new Uint8Array(3 * count).map((_, at) => color[at % 3]);
    const drawable = new Drawable({ kind: "lines", positions, colors, dashed: new Uint8Array(count) });
    made.set(mark, { drawable, matrix: IDENTITY, paint: "own" });
  }
  return [made.get(mark)!];
}

export function paintMarks(marks: readonly Mark[], toScreen: Matrix, display: DisplayManager): void {
  const place = (at: Vec3, paint: (x: number, y: number) => void): void => {
    const inFront = toScreen[12] * at[0] + toScreen[13] * at[1] + toScreen[14] * at[2] + toScreen[15] > 0;
    const [x, y] = transformPoint(toScreen, at);
    if (inFront && Math.abs(x) <= 1 && Math.abs(y * display.aspect) <= 1) paint(x, y * display.aspect);
  };
  for (const { color, points = [], labels = [] } of marks) {
    display.foreground = color;
    for (let index = 0; 3 * index < points.length; index++) {
      place(pointAt(points, index), (x, y) => display.drawPoint(x, y));
    }
    for (const { text, at } of labels) place(at, (x, y) => display.drawString(text, x, y));
  }
}

/** A view that shows all of some marks from any side, unless they have no size. */
export function framingOf(marks: readonly Mark[]): { center: Vec3; size: number } | undefined {
  const boxes = marks.flatMap(({ lines = [], points = [], labels = [] }) =>
    [lines, points, labels.flatMap(({ at }) => at)].flatMap((coordinates) => boundsOf(coordinates) ?? [])
  );
  const bounds = boundsOf(boxes.flatMap(({ min, max }) => [...min, ...max]));
  const { center, size } = centerAndSize(bounds ?? { min: [0, 0, 0], max: [0, 0, 0] });
  return size > 0 ? { center, size: 2 * size } : undefined;
}
