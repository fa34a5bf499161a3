/** A spring, as a pipe with four bends to a turn about the z axis. Lengths are millimetres. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { cylinder, requirePositive } from "../../geometry/edit/shapes.ts";
import { DEGREE, distance, dot, subtract, unit } from "../../geometry/math/vector.ts";
import type { PipePoint, Vec3 } from "../../geometry/objects/mod.ts";
import { Parts } from "./parts.ts";

const MOST_TURNS = 100_000;

/** Some turns that are all alike. */
export interface CoilSection {
  turns: number;
  /** To the outside of the wire. */
  diameter: number;
  wire: number;
  /** Degrees by which each turn leans about y. */
  helix: number;
  pitch: number;
  /** 1 for right-handed, and -1 for left. */
  hand: number;
}

/** 0 is a plain end. Otherwise a turn is added, which is squared (1), ground flat (2), or both (3). */
export type Cap = number;

/** The corners of the square that a turn is bent from, for a right-handed one. */
const CORNERS = [[1, -1], [1, 1], [-1, 1], [-1, -1]];

/** The radius of the wire's middle, and how far the lean raises one side of a turn. */
function shapeOf({ diameter, wire, helix }: CoilSection): [radius: number, lean: number] {
  const radius = (diameter - wire) / 2;
  return [radius, radius * Math.sin(helix * DEGREE)];
}

function pointOf(section: CoilSection, [x, y]: number[], z: number): PipePoint {
  const [radius] = shapeOf(section);
  return { position: [section.hand * x * radius + 0, y * radius, z], outerDiameter: section.wire, bendRadius: radius };
}

const cornersAt = (section: CoilSection, heights: number[]): PipePoint[] =>
  heights.map((z, corner) => pointOf(section, CORNERS[corner], z));
const endAt = (section: CoilSection, z: number): PipePoint => pointOf(section, [0, -1], z);

function turnFrom(section: CoilSection, z: number): PipePoint[] {
  const [, lean] = shapeOf(section);
  return cornersAt(section, CORNERS.map(([x], corner) => z + (2 * corner + 1) * section.pitch / 8 + x * lean));
}

/** The cylinder that grinds an end flat. `side` is -1 at the start, and 1 at the end. */
function grinder(section: CoilSection, cap: Cap, z: number, side: number): ReturnType<typeof cylinder> {
  const [[radius, lean], { wire, pitch, helix, hand }] = [shapeOf(section), section];
  if (cap === 3) return cylinder([0, 0, z], [0, 0, side * wire], radius + 1.1 * wire);
  const depth = side * (wire + pitch / 4), along: Vec3 = [-hand * depth * Math.sin(helix * DEGREE) + 0, 0, depth];
  return cylinder([0, 0, z], along, radius + 1.1 * wire + Math.abs(lean));
}

/** Makes the bends no wider than the straights between them allow, and says whether any was too wide. */
function fitBends(points: PipePoint[]): boolean {
  const reach = (at: number): number => {
    if (at === 0 || at === points.length - 1) return 0;
    const [before, after] = [at - 1, at].map((from) =>
      unit(subtract(points[from + 1].position, points[from].position))
    );
    return points[at].bendRadius * Math.tan(Math.acos(Math.min(1, dot(before, after))) / 2);
  };
  let changed = false;
  for (let at = 1; at < points.length; at++) {
    const room = distance(points[at - 1].position, points[at].position) / (reach(at - 1) + reach(at));
    if (!(room < 1 - 1e-9)) continue;
    for (const point of [points[at - 1], points[at]]) point.bendRadius *= room;
    changed = true;
  }
  return changed;
}

function check({ turns, diameter, wire, helix, pitch, hand }: CoilSection): void {
  requirePositive({ "number of turns": turns, "outer diameter": diameter, "wire's diameter": wire, pitch });
  if (!Number.isInteger(turns)) throw invalid(`the number of turns must be whole, not ${turns}`);
  if (diameter <= 2 * wire) throw invalid(`a coil ${diameter} mm across has no room for a wire of ${wire} mm`);
  if (!(Math.abs(helix) < 90)) throw invalid(`the helix angle must be under 90 degrees, not ${helix}`);
  if (Math.abs(hand) !== 1) throw invalid(`the direction of winding is 1 or -1, not ${hand}`);
}

/** Adds the combination `name` and its solids, and gives any warnings. */
export function addCoil(db: Database, name: string, sections: CoilSection[], [start, end]: [Cap, Cap]): string[] {
  sections.forEach(check);
  if (sections.reduce((sum, { turns }) => sum + turns, 0) > MOST_TURNS) {
    throw new BilletError("limit", `a coil may have ${MOST_TURNS} turns`);
  }
  const [first, last, parts] = [sections[0], sections.at(-1)!, new Parts((part) => name + part)];
  const [sunk, grinders] = [start === 1 ? -shapeOf(first)[1] + 0 : 0, [] as string[]];
  const points = [endAt(first, sunk)];
  if (start % 2 === 1) points.push(...cornersAt(first, [0, 0, 0.5, 1].map((part) => sunk + part * first.pitch)));
  if (start === 2) points.push(...turnFrom(first, 0));
  if (start >= 2) grinders.push(parts.add("-startcap.s", grinder(first, start, 0, -1)));
  let z = start === 0 ? 0 : first.pitch;
  for (const section of sections) {
    for (let turn = 0; turn < section.turns; turn++) points.push(...turnFrom(section, z + turn * section.pitch));
    // What follows starts from the height of the last corner.
    z += (section.turns - 1 / 8) * section.pitch;
  }
  const [[radius, lean], { pitch }, angle] = [shapeOf(last), last, last.helix * DEGREE];
  const top = z + (end === 0 ? pitch / 8 : end === 2 ? pitch : pitch + lean);
  if (end % 2 === 1) points.push(...cornersAt(last, [z + pitch / 8, z + 3 * pitch / 8 + lean, top, top]));
  if (end === 2) points.push(...turnFrom(last, z));
  points.push(endAt(last, top));
  const ground = end === 3 ? top : top - pitch / 4 * Math.cos(angle) + lean - radius * Math.tan(angle);
  if (end >= 2) grinders.push(parts.add("-endcap.s", grinder(last, end, ground, 1)));

  const tightened = fitBends(points), core = parts.add("_core.s", { type: "pipe", points });
  parts.combine("", grinders.length > 0 ? [core, `- ${parts.combine("_subtractions.c", grinders)}`] : [core]);
  parts.store(db, "");
  return tightened ? ["some bends are tighter than the coil's radius, so that they fit between its corners"] : [];
}

/** Changes a section to a whole length: first its pitch, then its turns, and last its wire. */
export function fitLength(section: CoilSection, length: number): CoilSection {
  requirePositive({ length });
  const wire = Math.min(section.wire, length / 2), room = length - wire;
  const fitting = (pitch: number): number => Math.max(1, Math.floor(room / pitch + 1e-9));
  const turns = room >= section.turns * section.pitch ? fitting(section.pitch) : Math.min(section.turns, fitting(wire));
  return { ...section, wire, turns, pitch: room / turns, helix: 0 };
}
