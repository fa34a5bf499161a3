import { writeOutput } from "../../files/mod.ts";
import { scale } from "../../geometry/math/vector.ts";
import { axesOf } from "../../geometry/rays/view_grid.ts";
import { parseUnit } from "../../geometry/units.ts";
import { Unit } from "../../host/unit.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { type Seen, seenAreas, type Tally } from "../analysis/areas.ts";
import { spacingFor } from "../analysis/ray_grids.ts";
import { printf } from "../printf.ts";
import { sceneOf } from "./ray_commands.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

const USUAL_RAYS = 512;
/** The unit in which an area is given a second time. */
const LARGER: Readonly<Record<string, string>> = { in: "ft", ft: "yd", yd: "mi", m: "km" };

const RTAREA =
  "[-s rays:1..] [-g mm:number] [-G mm:number] [-a azimuth:angle] [-e elevation:angle] [-u unit] [-c setting] [-o file] [object…]";

async function rtarea(
  [flags, ...objects]: Arguments<typeof RTAREA>,
  context: CommandContext,
  viewing: ViewSession,
): Promise<string | void> {
  const [, centers] = /^\s*set\s+cc\s*=\s*([01])\s*$/.exec(flags.c ?? "set cc=0") ?? [];
  if (centers === undefined) throw context.usageError('the one setting is "set cc=1"');
  const unit = flags.u === undefined || flags.u === "model" ? viewing.unit : new Unit(parseUnit(flags.u));
  const larger = new Unit(parseUnit(LARGER[unit.name] ?? "m")), { view } = viewing, [right, up, back] = view.axes;
  using scene = sceneOf(viewing, context, objects.length > 0 ? objects : undefined, false);
  const turned = (flags.a ?? flags.e) !== undefined;
  const axes = turned
    ? axesOf(scene, { azimuth: flags.a ?? view.aet[0], elevation: flags.e ?? view.aet[1] })
    : { right, up, direction: scale(back, -1) };
  const usual = flags.s && !turned ? view.size / flags.s : spacingFor(scene, flags.s ?? USUAL_RAYS);
  const [step, rise] = [flags.g ?? flags.G ?? usual, flags.G ?? flags.g ?? usual];
  if (!(step > 0 && rise > 0)) throw context.usageError("a cell's sides must be above zero");
  const { regions, assemblies, whole } = await seenAreas(scene, axes, [step, rise], context.signal);

  const area = (rays: number): string =>
    printf(
      "%18.4f square %s\t(%.4f %s^2)",
      [unit, larger].flatMap((each) => [each.fromMm(rays * step * rise, 2), each.name]),
    );
  const centerOf = ({ center }: Tally): string | undefined =>
    centers === "1" && center ? printf("(%.4f, %.4f, %.4f) %s", [...scale(center, 1 / unit.mm), unit.name]) : undefined;
  const met = (table: Map<string, Seen>): [string, Seen][] =>
    [...table].filter(([, { presented }]) => presented.rays > 0).sort(([a], [b]) => a < b ? -1 : 1);
  const tables = [["Region", "Regions", met(regions)], ["Assembly", "Assemblies", met(assemblies)]] as const;
  const kinds = [["Presented", "presented"], ["Exposed", "exposed"]] as const;
  const headed = (heading: string, rows: string[]): string => [heading, "=".repeat(heading.length), ...rows].join("\n");
  const sections = tables.flatMap(([noun, , rows]) =>
    kinds.map(([title, kind]) =>
      headed(
        `${title} ${noun} Areas`,
        rows.map(([name, { [kind]: tally }]) =>
          `${noun} ${name}\t(${tally.rays} hits)\t= ${area(tally.rays)}${
            centerOf(tally)?.replace(/^/, "\tcenter at ") ?? ""
          }`
        ),
      )
    )
  );
  const presented = tables[0][2].reduce((sum, [, seen]) => sum + seen.presented.rays, 0);
  const summary = [
    `Cumulative Presented Areas (${presented} hits) = ${area(presented)}`,
    `Total Exposed Area         (${whole.rays} hits) = ${area(whole.rays)}`,
    ...centerOf(whole) ? [`Center of Exposed Area     (${whole.rays} hits) = ${centerOf(whole)}`] : [],
    ...kinds.flatMap(([title, kind]) =>
      tables.map(([, nouns, rows]) =>
        `Number of ${title} ${nouns}: ${rows.filter(([, seen]) => seen[kind].rays > 0).length}`
      )
    ),
  ];
  const report = [...sections, headed("Summary", summary)].join("\n\n");
  return flags.o === undefined ? report : writeOutput(flags.o, `${report}\n`);
}

export const rtareaCommand: ViewCommand = command(`rtarea ${RTAREA}`, {
  ignores: "[-J|-P|-U|-x|-X value]",
  summary: "Gives the area that each region and assembly on display presents to the view, and the part of it that is " +
    'exposed; with `-c "set cc=1"`, their centres.',
  differences:
    "It measures the whole of each object, whatever part is in view. A region that is wholly hidden does not " +
    "count among the exposed.",
  run: rtarea,
});
