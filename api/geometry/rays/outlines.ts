/** The borders of the areas in a cut, as polygons whose corners lie on the true surfaces. */
import type { Place, Run, Runs } from "./cut.ts";

/** A polygon leaves out the corners that are nearer than this many pixels to its sides. */
const SLACK = 0.05;

/** Where a border crosses the line between the middles of two pixels. */
interface Crossing {
  place: Place;
  normal?: Place;
}

/** The loops around each label of a picture, to be filled by the even-odd rule. */
export function outlines(labels: Int32Array, width: number, runs: Runs): Map<number, Place[][]> {
  const height = labels.length / width;
  const labelAt = (x: number, y: number): number =>
    x < 0 || y < 0 || x >= width || y >= height ? -1 : labels[y * width + x];
  // A step is a pixel and one of its four sides, clockwise from the right. Each leads to the next around its area.
  const [ACROSS, DOWN] = [[1, 0, -1, 0], [0, 1, 0, -1]];
  const [walked, loops] = [new Uint8Array(labels.length), new Map<number, Place[][]>()];
  const crossing = (x: number, y: number, side: number): Crossing => {
    const axis = side % 2, end = side < 2 ? 1 : 0, place: Place = [x + 0.5, y + 0.5], middle = place[axis];
    const covers = ({ label, ends }: Run): boolean =>
      label === labelAt(x, y) && ends[0] <= middle + 1e-6 && ends[1] >= middle - 1e-6;
    const run = runs[axis][axis ? x : y].find(covers), reach = run ? Math.abs(run.ends[end] - middle) : Infinity;
    place[axis] += (end ? 1 : -1) * (reach <= 1 ? reach : 0.5);
    return { place, normal: reach <= 1 ? run!.normals?.[end] : undefined };
  };
  for (let pixel = 0; pixel < labels.length; pixel++) {
    const label = labels[pixel];
    if (label < 0 || walked[pixel] & 1) continue;
    let [x, y, side] = [pixel % width, Math.floor(pixel / width), 0];
    if (labelAt(x + 1, y) === label) continue;
    const loop: Crossing[] = [];
    while (!(walked[y * width + x] >> side & 1)) {
      walked[y * width + x] |= 1 << side;
      loop.push(crossing(x, y, side));
      const next = (side + 1) % 4, [aheadX, aheadY] = [x + ACROSS[next], y + DOWN[next]];
      if (labelAt(aheadX + ACROSS[side], aheadY + DOWN[side]) === label) {
        [x, y, side] = [aheadX + ACROSS[side], aheadY + DOWN[side], (side + 3) % 4];
      } else if (labelAt(aheadX, aheadY) === label) [x, y] = [aheadX, aheadY];
      else side = next;
    }
    if (!loops.has(label)) loops.set(label, []);
    loops.get(label)!.push(
      simplified(loop.flatMap((each, at) => [each.place, ...corner(each, loop[(at + 1) % loop.length])])),
    );
  }
  return loops;
}

/** Where the tangents at two crossings meet, if the border has a corner between them. */
function corner({ place: a, normal: m }: Crossing, { place: b, normal: n }: Crossing): Place[] {
  if (!m || !n) return [];
  const turn = m[0] * n[1] - m[1] * n[0];
  if (!(Math.abs(turn) > 0.3 * Math.hypot(...m) * Math.hypot(...n))) return [];
  const step = (n[0] * (b[0] - a[0]) + n[1] * (b[1] - a[1])) / turn;
  const meeting: Place = [a[0] - step * m[1], a[1] + step * m[0]];
  return Math.hypot(meeting[0] - (a[0] + b[0]) / 2, meeting[1] - (a[1] + b[1]) / 2) < 1.5 ? [meeting] : [];
}

/** Keeps the corners that matter, by the method of Douglas and Peucker. */
function simplified(loop: Place[]): Place[] {
  const kept = new Set([0]), pending = [[0, loop.length]];
  for (const [first, last] of pending) {
    const [[x, y], end] = [loop[first], loop[last % loop.length]], [across, down] = [end[0] - x, end[1] - y];
    let [farthest, most] = [0, SLACK];
    for (let at = first + 1; at < last; at++) {
      const [right, below] = [loop[at][0] - x, loop[at][1] - y];
      const part = Math.max(0, Math.min(1, (right * across + below * down) / (across ** 2 + down ** 2) || 0));
      const off = Math.hypot(right - part * across, below - part * down);
      if (off > most) [farthest, most] = [at, off];
    }
    if (farthest === 0) continue;
    kept.add(farthest);
    pending.push([first, farthest], [farthest, last]);
  }
  return loop.filter((_, at) => kept.has(at));
}
