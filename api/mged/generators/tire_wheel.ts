/** A pressed steel wheel: a stepped rim, and a dished hub with holes. Lengths are millimetres. */
import { invalid } from "../../../ffi/billet_error.ts";
import { cylinder } from "../../geometry/edit/shapes.ts";
import type { EllObject } from "../../geometry/objects/mod.ts";
import type { Parts } from "./parts.ts";
import { drum, evenTurns } from "./tire_section.ts";

/** The width of a bead's seat, and the height of each of the rim's two steps. */
const STEP = 8;
/** Where along y the hub joins the rim. */
const HUB_Y = 15;
const [BORE_RADIUS, BOLT_RADIUS, BOLT_CIRCLE] = [20, 5, 37.5];

/** The rim's outline and what hollows it, as cones end to end. */
function addRim(parts: Parts, radius: number, halfWidth: number, thickness: number): [outline: string, hollow: string] {
  const slope = (halfWidth - 2 * STEP) / 8;
  const pieces = ([["Left", -1], ["Right", 1]] as const).map(([side, sign]) => {
    const places = [0, 1, 2].map((step) => sign * (halfWidth - step * STEP)).concat(
      HUB_Y + 2 * sign * slope,
      HUB_Y + sign * slope,
    );
    const stems = ["-Bead", "-Bead-Trans", "InnerRim", "-Fixing-Trans"], steps = [0, 0, 1, 1, 2];
    return stems.map((stem, at) => ({
      stem: side + stem,
      ends: places.slice(at, at + 2),
      steps: steps.slice(at, at + 2),
    }));
  });
  const well = { stem: "Inner-Fixing", ends: [HUB_Y - slope, HUB_Y + slope], steps: [2, 2] };
  const all = [...pieces[0].flatMap((left, at) => [left, pieces[1][at]]), well];
  const [outline, hollow] = [0, thickness].map((inset) =>
    parts.combine(
      `wheel-rim-${inset ? "cut" : "solid"}.c`,
      all.map(({ stem, ends: [from, to], steps }) => {
        const [first, second] = steps.map((step) => radius - inset - step * STEP);
        return parts.add(
          `${stem}${!inset ? "" : stem.endsWith("Bead") ? "-Cut" : "-cut"}.s`,
          drum(from, to, first, second),
        );
      }),
    )
  );
  return [outline, hollow];
}

/** Adds the parts. Gives those that are its metal, and the one that is all within the rim's outside. */
export function addWheel(
  parts: Parts,
  radius: number,
  halfWidth: number,
  thickness: number,
): { metal: string[]; outline: string } {
  const inner = radius - 2 * STEP, holesAt = 0.8 * inner - 21.2;
  if (halfWidth - 2 * STEP <= 4 * HUB_Y / 3 || holesAt <= BOLT_CIRCLE || thickness >= inner) {
    throw invalid("the rim is too small for the wheel; leave that out with -w 0");
  }
  const [outline, hollow] = addRim(parts, radius, halfWidth, thickness);
  const dish = (y: number): EllObject => (
    { type: "ell", center: [0, y, 0], a: [inner, 0, 0], b: [0, -2 * halfWidth / 3, 0], c: [0, 0, inner] }
  );
  const holes = (stem: string, count: number, circle: number, size: number): string => {
    const hole = parts.add(`${stem}.s`, cylinder([0, 0, circle], [0, halfWidth, 0], size));
    const copies = evenTurns(count).map((turn, copy) => parts.combine(`${stem}-${copy + 1}.c`, [[hole, turn]]));
    return parts.combine(`${stem}s.c`, copies);
  };
  const cuts = [
    parts.add("Inner-Hub-Cut1.s", dish(HUB_Y - 1.5 * thickness)),
    parts.add("Inner-Hub-Cut2.s", drum(0, halfWidth, BORE_RADIUS)),
    holes("Hub-Hole", 10, holesAt, holesAt / 5.2),
    holes("Bolt-Hole", 5, BOLT_CIRCLE, BOLT_RADIUS),
  ];
  const hub = parts.combine("Inner-Hub.c", [parts.add("Inner-Hub.s", dish(HUB_Y)), ...cuts.map((cut) => `- ${cut}`)]);
  return { metal: [hub, parts.combine("Wheel-Rim.c", [outline, `- ${hollow}`])], outline };
}
