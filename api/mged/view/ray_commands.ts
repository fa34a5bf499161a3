import { BilletError } from "../../../ffi/billet_error.ts";
import { pathMatrix } from "../../geometry/edit/paths.ts";
import { invert, transformPoint, transformVector } from "../../geometry/math/matrix.ts";
import { along, distance, length, scale } from "../../geometry/math/vector.ts";
import type { Scene } from "../../geometry/scene.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { general } from "../../tcl/numbers.ts";
import { lastName } from "../../text/mod.ts";
import { boundsOf, centerAndSize } from "../../view/lines.ts";
import { DISPLAY_UNITS } from "./paint.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

const MOST_AREA_RAYS = 4096;

/** The paths on display. Throws if there are none. */
export function displayed({ list: { paths } }: ViewSession): string[] {
  if (paths.length === 0) throw new BilletError("state", "nothing is on display; draw something first");
  return paths;
}

/** A scene of the paths on display, or of some others, whose warnings have been printed. */
export function sceneOf(
  viewing: ViewSession,
  context: CommandContext,
  paths = displayed(viewing),
  air?: boolean,
): Scene {
  const scene = viewing.session.db.scene(paths, { air: air ?? viewing.pane.resources.variables.use_air !== 0 });
  for (const warning of scene.warnings) context.warn(warning);
  return scene;
}

const SOLIDS_ON_RAY = "h:number v:number";

function solidsOnRay(
  [h, v]: Arguments<typeof SOLIDS_ON_RAY>,
  context: CommandContext,
  { list, view, session: { db } }: ViewSession,
): string[] {
  const place = scale([h, v, 0], 1 / DISPLAY_UNITS);
  if (place.some((part) => Math.abs(part) > 1)) throw context.usageError("the place must be from -2048 to 2048");
  const [point, way] = [view.toModel(place), scale(view.axes[2], -1)];
  const hits = list.solids.flatMap(({ path, lines }) => {
    const { center, size } = centerAndSize(boundsOf(lines) ?? { min: point, max: point });
    const name = lastName(path);
    const [x, y] = view.toView(center);
    const far = Math.hypot(x - place[0], y - place[1]) * view.size / 2 > 2 * size;
    if (far && db.entry(name)?.type !== "half") return [];
    const [toSolid, back] = [invert(pathMatrix(db, path)), distance(center, point) + 2 * size + 1];
    const direction = transformVector(toSolid, way);
    using scene = db.scene(name, { skipUnsupported: true });
    const [hit] = scene.shoot(transformPoint(toSolid, along(point, way, -back)), direction);
    return hit ? [{ path, depth: hit.in / length(direction) - back }] : [];
  });
  return [...new Set(hits.sort((a, b) => a.depth - b.depth).map(({ path }) => path))];
}

const AREA = "[tolerance:length]";

async function area([spacing]: Arguments<typeof AREA>, context: CommandContext, viewing: ViewSession): Promise<string> {
  const { list, view, unit } = viewing;
  const evaluated = list.drawings.filter((drawing) => drawing.evaluated).map(({ path }) => path);
  using scene = sceneOf(viewing, context, evaluated.length > 0 ? evaluated : undefined);

  const finest = spacing === undefined
    ? undefined
    : Math.max(spacing, centerAndSize(scene.bounds).size / MOST_AREA_RAYS);
  const report = await scene.presentedArea({
    direction: scale(view.axes[2], -1),
    spacing: finest,
    signal: context.signal,
  });
  for (const warning of report.warnings) context.warn(warning);
  const square = unit.fromMm(report.areaMm2, 2);
  return `Presented area from this viewpoint, square ${unit.name}: ${general(square)}`;
}

export const rayCommands: ViewCommand[] = [
  command(`solids_on_ray ${SOLIDS_ON_RAY}`, {
    summary: "Lists the solids on display that are behind a place on the screen, from -2048 to 2047, nearest first.",
    run: solidsOnRay,
  }),
  command(`area ${AREA}`, {
    summary: "Gives the area that the objects drawn with `E`, or else all on display, present to the view.",
    differences:
      `It is measured with rays, to about 0.1%, or with up to ${MOST_AREA_RAYS} each way that are \`tolerance\` apart.`,
    run: area,
  }),
];
