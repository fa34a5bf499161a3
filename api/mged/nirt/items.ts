/** What nirt's formats can print. Lengths are in the unit of the report. */
import { along, anglesOf, cross, DEGREE, directionOf, dot, scale } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { ShotHit, ShotOverlap } from "../../geometry/rays/shotline_types.ts";
import { lastName } from "../../text/mod.ts";

export type Items = Record<string, string | number>;

/** Beyond this many millimetres, a distance stands for infinity. */
const FAR = 1e200;

/** A ray, as it is reported. */
export class RayFrame {
  /** The axes of h, v and d. */
  readonly axes: [Vec3, Vec3, Vec3];
  readonly angles: [azimuth: number, elevation: number];
  readonly #origin: Vec3;
  readonly #direction: Vec3;
  readonly #mm: number;

  /** Straight up or down, the direction does not settle h and v; `azimuth` then does. */
  constructor(origin: Vec3, direction: Vec3, mm: number, azimuth?: number) {
    const back = scale(direction, -1), { rotation, fallback } = anglesOf(back);
    this.angles = [azimuth ?? rotation, fallback];
    const across = directionOf(this.angles[0] + 90, 0);
    this.axes = [across, cross(back, across), back];
    [this.#origin, this.#direction, this.#mm] = [origin, direction, mm];
  }

  /** h, v and d of a point or a vector. */
  toGrid(vector: Vec3): Vec3 {
    return this.axes.map((axis) => dot(axis, vector)) as Vec3;
  }

  /** `aim` is the origin before it was backed out. */
  ray(aim: Vec3): Items {
    const [h, v, depth] = scale(this.toGrid(aim), 1 / this.#mm), [a, e] = this.angles;
    return { ...this.#place("%_orig", 0), h, v, d_orig: depth, ...named("%_dir", "xyz", this.#direction), a, e };
  }

  partition(hit: ShotHit, claimants: string[], attributes: string): Items {
    const ends = [["in", hit.in, hit.normal, hit.face], ["out", hit.out, hit.exitNormal, hit.exitFace]] as const;
    const los = this.#length(hit.out - hit.in);
    return Object.assign(
      {
        los,
        scaled_los: los * hit.los / 100,
        path_name: hit.region,
        reg_name: lastName(hit.region),
        reg_id: hit.regionId,
        claimant_count: claimants.length,
        claimant_list: claimants.map(lastName).join(" "),
        claimant_listn: claimants.map(lastName).join("\n"),
        attributes,
      },
      ...ends.map(([end, distance, normal, face]) => ({
        ...this.#place(`%_${end}`, distance),
        ...named(`nm_%_${end}`, "xyzhvd", [...normal, ...this.toGrid(normal)]),
        [`obliq_${end}`]: Math.acos(Math.min(1, Math.abs(dot(normal, this.#direction)))) / DEGREE,
        [`surf_num_${end}`]: face,
      })),
    );
  }

  gap(from: number, to: number): Items {
    return { ...this.#place("%_gap_in", from), gap_los: this.#length(to - from) };
  }

  /** As in BRL-CAD, the first region is the one that loses the overlap. */
  overlap(overlap: ShotOverlap, ids: [other: number, keeper: number]): Items {
    return {
      ...this.#place("ov_%_in", overlap.in),
      ...this.#place("ov_%_out", overlap.out),
      ov_reg1_name: lastName(overlap.other),
      ov_reg2_name: lastName(overlap.region),
      ov_reg1_id: ids[0],
      ov_reg2_id: ids[1],
      ov_sol_in: overlap.otherSolid,
      ov_sol_out: overlap.solid,
      ov_los: this.#length(overlap.out - overlap.in),
    };
  }

  #length(millimetres: number): number {
    return Math.abs(millimetres) < FAR ? millimetres / this.#mm : millimetres * Infinity;
  }

  #place(pattern: string, distance: number): Items {
    const point = along(this.#origin, this.#direction, distance);
    return named(pattern, "xyzd", [...point, dot(point, this.axes[2])].map((part) => this.#length(part)));
  }
}

function named(pattern: string, letters: string, values: readonly number[]): Items {
  return Object.fromEntries(values.map((value, index) => [pattern.replace("%", letters[index]), value]));
}

const each = (patterns: string, letters: string): string[] =>
  patterns.split(" ").flatMap((pattern) => [...letters].map((letter) => pattern.replace("%", letter)));

/** The names of the items, by the kind of conversion that prints them. */
export const ITEMS = {
  text: ("attributes path_name reg_name claimant_list claimant_listn ov_reg1_name ov_reg2_name ov_sol_in ov_sol_out " +
    "nirt_cmd").split(" "),
  integer: "reg_id claimant_count surf_num_in surf_num_out ov_reg1_id ov_reg2_id".split(" "),
  real: [
    ..."h v a e los scaled_los obliq_in obliq_out gap_los ov_los".split(" "),
    ...each("%_orig %_in %_out ov_%_in ov_%_out", "xyzd"),
    ...each("%_dir %_gap_in", "xyz"),
    ...each("nm_%_in nm_%_out", "xyzhvd"),
  ],
};

/** What each item is before a ray has set it. */
export function blankItems(): Items {
  return Object.fromEntries(
    Object.entries(ITEMS).flatMap(([kind, names]) => names.map((name) => [name, kind === "text" ? "" : 0])),
  );
}
