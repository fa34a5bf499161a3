import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { Drawable } from "../../../webgpu/drawable.ts";
import type { DisplayColor } from "../../../webgpu/frame.ts";
import { multiply, translation } from "../../geometry/math/matrix.ts";
import { add, along } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { Bounds } from "../../geometry/scene/types.ts";
import type { VoxelGrid } from "../../geometry/voxel/voxel_grid.ts";
import type { Ray } from "./camera.ts";
import { type Cut, type Pick, planeOf, type Subject, type ViewState } from "./subject.ts";
import { lengthText, THEME } from "./theme.ts";
import { type Cells, outerFaces, sliceFaces } from "./voxel_faces.ts";

/** Past this many rectangles, which take about 250 MB on the device, the outside is drawn from fewer cells. */
const MAX_FACES = 1_500_000;
/** The colours of the least to the greatest value of a quantity. */
const RAMP: DisplayColor[] = [[70, 60, 150], [40, 130, 175], [70, 190, 130], [245, 225, 80]];
const GOLDEN_ANGLE = 2.39996;

/** A voxel grid: its outside as lit cubes, and the values inside it on a slice. */
export class VoxelSubject implements Subject {
  readonly bounds: Bounds;
  readonly summary: string;
  readonly warnings: string[] = [];
  readonly cell: Vec3;
  readonly #cells: Cells;
  readonly #legend: VoxelGrid["legend"];
  readonly #outside: Drawable;
  #slice: { cut: Cut; faces: Drawable } | undefined;

  constructor({ data, shape, origin, size, field, legend, edges, warnings }: VoxelGrid, fromFile = false) {
    // Of a distance field, the inside is what there is to see.
    if (field === "sdf") data = data.map((distance) => Math.min(distance, 0));
    if (fromFile) this.warnings.push(...warnings);
    if (edges) this.warnings.push("the grid is graded, but every voxel is drawn at the mean size");
    this.#legend = legend;
    this.cell = [...size];
    this.bounds = { min: [...origin], max: add(origin, size.map((side, axis) => side * shape[axis]) as Vec3) };
    const sides = new Set(size).size > 1 ? size : [size[0]];
    this.summary = `${shape.join(" × ")} voxels of ${sides.map(lengthText).join(" × ")} mm`;
    this.#cells = { data, shape, size, stride: 1, colorOf: paletteOf(data) };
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
      const layer = Math.round((cut.position - min[cut.axis]) / cell[cut.axis]);
      display.draw(this.#sliceAt(cut, layer));
      // The margin drops the outer faces that lie in the cut, which the slice stands for.
      display.clipPlane = planeOf({ ...cut, position: (layer - cut.side / 256) * cell[cut.axis] });
    }
    display.light = true;
    display.draw(this.#outside);
    if (!selection) return;
    Object.assign(display, { zbuffer: false, clipPlane: undefined });
    const index = selection.point.map((value, axis) => Math.floor((value - min[axis]) / cell[axis]));
    display.drawOnce(cubeEdges(index, cell), { color: THEME.selection, lineWidth: 2 });
  }

  /** Walks the ray from cell to cell. */
  pick({ origin, direction }: Ray, from: number, to: number): Pick | undefined {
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
      this.#slice = { cut, faces: sliceFaces(this.#cells, cut.axis, layer, cut.side > 0 ? layer - 1 : layer) };
    }
    return this.#slice.faces;
  }
}

/** Reals are quantities, and get a ramp. Whole numbers are labels, and get hues that lie far apart. */
function paletteOf(data: ArrayLike<number>): Cells["colorOf"] {
  if (!(data instanceof Float32Array || data instanceof Float64Array)) {
    return (label) => {
      const [red, green, blue] = [0, 1, 2].map((part) => {
        return Math.round(175 + 70 * Math.cos(label * GOLDEN_ANGLE + 1.2 - part * 2 * Math.PI / 3));
      });
      return [red, green, blue];
    };
  }
  let [least, most] = [0, 0];
  for (let at = 0; at < data.length; at++) {
    if (!Number.isFinite(data[at])) continue;
    if (data[at] < least) least = data[at];
    if (data[at] > most) most = data[at];
  }
  return (value) => {
    const place = (RAMP.length - 1) * Math.min(1, Math.max(0, (value - least) / (most - least || 1)));
    const step = Math.min(Math.floor(place), RAMP.length - 2);
    const [red, green, blue] = RAMP[step].map((low, part) => low + (place - step) * (RAMP[step + 1][part] - low));
    return [red, green, blue];
  };
}

function cubeEdges(index: number[], cell: Vec3): Drawable["data"] {
  const at = (bits: number): number[] => index.map((low, axis) => (low + (bits >> axis & 1)) * cell[axis]);
  const positions = Array.from({ length: 8 }, (_, bits) => {
    return [1, 2, 4].filter((bit) => !(bits & bit)).flatMap((bit) => [...at(bits), ...at(bits | bit)]);
  }).flat();
  return { kind: "lines", positions };
}
