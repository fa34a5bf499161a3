import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { Drawable } from "../../../webgpu/drawable.ts";
import type { DisplayColor } from "../../../webgpu/frame.ts";
import { multiply, translation } from "../../geometry/math/matrix.ts";
import { add, along } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import { hueOf, rampOf } from "../../geometry/render/colors.ts";
import type { Bounds } from "../../geometry/scene/types.ts";
import type { VoxelGrid } from "../../geometry/voxel/voxel_grid.ts";
import { lastName } from "../../text/mod.ts";
import type { Ray } from "./camera.ts";
import { type Cut, keptSpan, type Legend, type Pick, planeOf, type Subject, type ViewState } from "./subject.ts";
import { lengthText, THEME } from "./theme.ts";
import { type Cells, outerFaces, sliceFaces } from "./voxel_faces.ts";

/** Past this many rectangles, which take about 250 MB on the device, the outside is drawn from fewer cells. */
const MAX_FACES = 1_500_000;
const MOST_LABELS = 100_000;
const TITLES: Record<VoxelGrid["field"], string> = {
  solid: "Voxels",
  fill: "Fill",
  region: "Regions",
  material: "Materials",
  density: "Density, g/cm³",
  sdf: "Distance, mm",
};

interface Palette {
  colorOf: Cells["colorOf"];
  legend: Legend;
  counts?: Map<number, number>;
}

/** A voxel grid: its outside as lit cubes, and the values inside it on a slice. */
export class VoxelSubject implements Subject {
  readonly bounds: Bounds;
  readonly summary: string;
  readonly warnings: string[] = [];
  readonly cell: Vec3;
  /** How many voxels have each label that occurs, if they hold labels. */
  readonly counts: ReadonlyMap<number, number> | undefined;
  readonly #key: Legend;
  readonly #cells: Cells;
  readonly #legend: VoxelGrid["legend"];
  readonly #outside: Drawable;
  #slice: { cut: Cut; faces: Drawable } | undefined;

  constructor(grid: VoxelGrid, fromFile = false) {
    const { shape, origin, size, field, legend, edges, warnings } = grid;
    // Of a distance field, the inside is what there is to see.
    const data = field === "sdf" ? grid.data.map((distance) => Math.min(distance, 0)) : grid.data;
    const { colorOf, counts, legend: key } = paletteOf(grid, data);
    [this.counts, this.#key] = [counts, key];
    if (fromFile) this.warnings.push(...warnings);
    if (edges) this.warnings.push("the grid is graded, but every voxel is drawn at the mean size");
    this.#legend = legend;
    this.cell = [...size];
    this.bounds = { min: [...origin], max: add(origin, size.map((side, axis) => side * shape[axis]) as Vec3) };
    const sides = new Set(size).size > 1 ? size : [size[0]];
    this.summary = `${shape.join(" × ")} voxels of ${sides.map((side) => lengthText(side)).join(" × ")} mm`;
    this.#cells = { data, shape, size, stride: 1, colorOf };
    let outside: Drawable | undefined, stride = 1;
    while (!(outside = outerFaces({ ...this.#cells, stride }, MAX_FACES))) stride *= 2;
    if (stride > 1) this.warnings.push(`the outside is drawn from 1 voxel in ${stride} each way; slices show them all`);
    this.#outside = outside;
  }

  draw(display: DisplayManager, { cut, selection }: ViewState): void {
    const { cell, bounds: { min } } = this;
    display.loadMatrix(multiply([...display.matrix], translation(min)));
    // The slice is unlit, so that its colours are those of its values.
    Object.assign(display, { zbuffer: true, light: false });
    if (cut) {
      const layer = (cut.position - min[cut.axis]) / cell[cut.axis];
      display.clipPlane = undefined;
      display.draw(this.#sliceAt(cut, layer));
      // The margin drops the outer faces that lie in the cut, which the slice stands for.
      display.clipPlane = planeOf({ ...cut, position: (layer - cut.side / 256) * cell[cut.axis] });
    }
    display.draw(this.#outside, { solid: true });
    if (!selection) return;
    Object.assign(display, { zbuffer: false, clipPlane: undefined });
    const index = selection.point.map((value, axis) => Math.floor((value - min[axis]) / cell[axis]));
    display.drawOnce(cubeEdges(index, cell), { color: THEME.selection, lineWidth: 2 });
  }

  legend(): Legend {
    return this.#key;
  }

  /** Walks the ray from cell to cell. */
  pick(ray: Ray, { cut }: ViewState): Pick | undefined {
    const { origin, direction } = ray, [from, to] = keptSpan(ray, cut);
    const { cell, bounds: { min, max } } = this, { data, shape } = this.#cells;
    const crossing = (axis: number, position: number): number => (position - origin[axis]) / direction[axis];
    const moving = [0, 1, 2].filter((axis) => direction[axis] !== 0);
    const nudge = 1e-4 * Math.min(...cell);
    let distance = Math.max(from, ...moving.map((axis) => crossing(axis, (direction[axis] > 0 ? min : max)[axis])));
    while ((distance += nudge) < to) {
      const point = along(origin, direction, distance);
      const index = point.map((value, axis) => Math.floor((value - min[axis]) / cell[axis]));
      if (index.some((at, axis) => !(at >= 0 && at < shape[axis]))) break;
      const value = data[index[0] + shape[0] * (index[1] + shape[1] * index[2])];
      if (value) return { name: `voxel ${index.join(" ")}`, detail: this.#describe(value), point };
      const exits = moving.map((axis) => {
        return crossing(axis, min[axis] + cell[axis] * (index[axis] + Number(direction[axis] > 0)));
      });
      distance = Math.max(distance, Math.min(...exits));
    }
    return undefined;
  }

  [Symbol.dispose](): void {
    this.#outside[Symbol.dispose]();
    this.#slice?.faces[Symbol.dispose]();
  }

  #describe(value: number): string {
    const name = this.#legend.find((entry) => entry.value === value)?.name ?? "";
    return `value ${Number.isInteger(value) ? value : Number(value.toPrecision(7))}  ${name}`.trimEnd();
  }

  #sliceAt(cut: Cut, layer: number): Drawable {
    if (this.#slice?.cut !== cut) {
      this.#slice?.faces[Symbol.dispose]();
      this.#slice = { cut, faces: sliceFaces(this.#cells, cut.axis, layer, Math.floor(layer - cut.side * 1e-6)) };
    }
    return this.#slice.faces;
  }
}

/** Reals are quantities, and get a ramp. Whole numbers are labels, and get hues that lie far apart. */
function paletteOf(grid: VoxelGrid, data: VoxelGrid["data"]): Palette {
  const title = TITLES[grid.field];
  if (!(data instanceof Float32Array)) {
    const counts = new Map<number, number>(), names = new Map(grid.legend.map(({ value, name }) => [value, name]));
    for (let at = 0, end = 0; at < data.length; at = end) {
      while (data[end] === data[at]) end++;
      if (data[at]) counts.set(data[at], (counts.get(data[at]) ?? 0) + end - at);
    }
    const entries = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_LABELS).map(([value]) => {
      const name = names.get(value) ?? (grid.field === "solid" ? "solid" : String(value));
      return { label: grid.field === "region" ? lastName(name) : name, color: hueOf(value) };
    });
    return { colorOf: hueOf, counts, legend: { title, entries } };
  }
  let [least, most] = [0, 0];
  for (let at = 0; at < data.length; at++) {
    if (!Number.isFinite(data[at])) continue;
    if (data[at] < least) least = data[at];
    if (data[at] > most) most = data[at];
  }
  const colorOf = (value: number): DisplayColor => rampOf((value - least) / (most - least || 1));
  const levels = [1, 0.75, 0.5, 0.25, 0].map((part) => least + part * (most - least));
  const entries = levels.map((value) => ({ label: String(Number(value.toPrecision(3))), color: colorOf(value) }));
  return { colorOf, legend: { title, entries } };
}

function cubeEdges(index: number[], cell: Vec3): Drawable["data"] {
  const at = (bits: number): number[] => index.map((low, axis) => (low + (bits >> axis & 1)) * cell[axis]);
  const positions = Array.from({ length: 8 }, (_, bits) => {
    return [1, 2, 4].filter((bit) => !(bits & bit)).flatMap((bit) => [...at(bits), ...at(bits | bit)]);
  }).flat();
  return { kind: "lines", positions };
}
