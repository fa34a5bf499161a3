/** `nirt` on what is on display, and the settings of `qray`. */
import { messageOf } from "../../../ffi/billet_error.ts";
import { along, distance, scale, TOLERANCE } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command, method, type Methods, subcommands } from "../../tcl/declare.ts";
import { type Arguments, flagOrder } from "../../tcl/grammar.ts";
import { Invocation } from "../../tcl/invocation.ts";
import { formatList } from "../../tcl/list.ts";
import { centerAndSize } from "../../view/lines.ts";
import type { Mark } from "../../view/marks.ts";
import { runScript, useFormat } from "../nirt/commands.ts";
import { BRIEF, BUILT_IN, DEFAULT, type Formats, spell, STATEMENT_TYPES, statementOf } from "../nirt/formats.ts";
import { Nirt } from "../nirt/nirt.ts";
import { parseScript, quoteWord } from "../nirt/script.ts";
import { DISPLAY_UNITS } from "./paint.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

/** What `qray` sets. */
class QueryRay {
  basename = "query_ray";
  script = "";
  effects = "b";
  echo = 0;
  oddcolor: Vec3 = [0, 255, 255];
  evencolor: Vec3 = [255, 255, 0];
  voidcolor: Vec3 = [255, 0, 255];
  overlapcolor: Vec3 = [255, 255, 255];
  readonly formats: Partial<Formats> = {};
}

/** The last ray's hits in alternate colours, with its gaps and overlaps. */
function marksOf({ last, scene }: Nirt, colors: QueryRay): Mark[] {
  const { origin, direction, hits, gaps, overlaps } = last!, { center, size } = centerAndSize(scene.bounds);
  const reach = distance(origin, center) + size;
  const mark = (color: Vec3, stretches: { in: number; out: number }[]): Mark => ({
    color,
    lines: stretches.flatMap((stretch) =>
      [stretch.in, stretch.out].flatMap((end) => along(origin, direction, Math.max(-reach, Math.min(reach, end))))
    ),
  });
  return [
    mark(colors.oddcolor, hits.filter((_, index) => index % 2 === 0)),
    mark(colors.evencolor, hits.filter((_, index) => index % 2 === 1)),
    mark(colors.voidcolor, gaps.filter((gap) => gap.out - gap.in > TOLERANCE)),
    mark(colors.overlapcolor, overlaps),
  ];
}

/** Takes commands until `q` or the end of the input. A command that fails does not end it. */
async function converse(nirt: Nirt, context: CommandContext): Promise<void> {
  if (!(context instanceof Invocation && context.canAsk)) {
    throw context.usageError("-i needs typed or piped lines; in a script use -e or -f");
  }
  while (true) {
    const output = nirt.takeOutput();
    if (output !== "") context.print(output.replace(/\n$/, ""));
    const line = nirt.ended ? undefined : await context.askLine("nirt> ");
    if (line === undefined) return;
    await runScript(nirt, line, context).catch((error) => {
      context.signal.throwIfAborted();
      context.warn(messageOf(error));
    });
  }
}

const FLAGS = "[-b|-c] [-i] [-u 0|1:boolean] [-O claims] [-A attribute…] [-e script…] [-f format:file…] [-E] [-L]";
const SYNTAX = { ignores: "[-s|-v|-M] [-H|-B|-x|-X value]" };
type Flags = Arguments<typeof FLAGS>[0];

/** `-e` and `-f` as they were given, after the last `-E`. */
function scriptsOf(flags: Flags): [flag: string, text: string][] {
  const left = { e: [...flags.e ?? []], f: [...flags.f ?? []] }, scripts: [string, string][] = [];
  for (const flag of flagOrder(flags)) {
    if (flag === "E") scripts.length = 0;
    if (flag === "e" || flag === "f") scripts.push([flag, left[flag].shift()!]);
  }
  return scripts;
}

async function query(
  flags: Flags,
  aim: Vec3,
  backout: boolean,
  context: CommandContext,
  { view, list, pane, marks, session }: ViewSession,
): Promise<string> {
  if (flags.L) return Array.from(BUILT_IN, ([name, { about }]) => `${name.padEnd(10)}- ${about}`).join("\n");
  const settings = session.state(QueryRay), scripts = scriptsOf(flags);
  if (settings.script !== "") scripts.unshift(["e", settings.script]);
  const brief = scripts.length === 0 && !flags.i && !flags.A;
  using nirt = new Nirt(session.db, list.paths, (warning) => context.warn(warning));
  nirt.unit = session.unit;
  nirt.air = flags.u ?? pane.resources.variables.use_air !== 0;
  nirt.formats = { ...brief ? BRIEF : DEFAULT, ...settings.formats };
  nirt.addAttributes((flags.A ?? []).flatMap((names) => names.split(/\s+/).filter(Boolean)));
  [nirt.origin, nirt.direction, nirt.backout] = [aim, scale(view.axes[2], -1), backout && !brief];
  if (backout && brief) {
    const { center, size } = centerAndSize(nirt.scene.bounds);
    nirt.origin = along(aim, nirt.direction, -(distance(aim, center) + size));
  }
  if (flags.O !== undefined) await runScript(nirt, `overlap_claims ${quoteWord(flags.O)}`, context);
  if (settings.echo) {
    const ray = `xyz ${nirt.unit.format(nirt.origin)}; dir ${nirt.direction.join(" ")}`;
    context.print(formatList(["nirt", "-e", ray, ...scripts.flatMap(([flag, text]) => [`-${flag}`, text])]));
  }
  for (const [flag, text] of scripts) await (flag === "e" ? runScript : useFormat)(nirt, text, context);
  if (flags.i) await converse(nirt, context);
  else if (!nirt.last && !nirt.ended) nirt.shoot();
  nirt.destination = undefined;
  if (nirt.last && settings.effects !== "t" && nirt.objects.length > 0) {
    marks.show(settings.basename, marksOf(nirt, settings));
  }
  return settings.effects === "g" ? "" : nirt.takeOutput().replace(/\n$/, "");
}

const colorMethod = (name: `${"odd" | "even" | "void" | "overlap"}color`): Methods<QueryRay>[string] =>
  method("[rgb]", (settings, [color]) => color ? void (settings[name] = color) : settings[name]);

const QRAY: Methods<QueryRay> = {
  vars: method(
    "",
    ({ formats: _, ...settings }, _args) =>
      Object.entries(settings).map(([name, value]) => `${name} = ${[value].flat().join(" ")}`).join("\n"),
  ),
  basename: method("[name]", (settings, [name]) => name ? void (settings.basename = name) : settings.basename),
  effects: method("[effects:t|g|b]", (settings, [kind]) => kind ? void (settings.effects = kind) : settings.effects),
  echo: method("[0|1:boolean]", (settings, [on]) => on === undefined ? settings.echo : void (settings.echo = +on)),
  oddcolor: colorMethod("oddcolor"),
  evencolor: colorMethod("evencolor"),
  voidcolor: colorMethod("voidcolor"),
  overlapcolor: colorMethod("overlapcolor"),
  script: method(
    "[script]",
    (settings, [text]) => text === undefined ? settings.script : void (settings.script = text),
  ),
  fmt: method("[type:r|h|p|f|m|o|g [statement]]", ({ formats }, [type, text]) => {
    if (type && text !== undefined) {
      return void (formats[type] = statementOf(parseScript(text).flatMap(({ words }) => words)));
    }
    return (type ? [type] : STATEMENT_TYPES).map((each) => spell(formats[each] ?? BRIEF[each])).join("\n");
  }),
  help: method("", (_settings, _args, context) => context.usageError().message),
};

export const nirtCommands: ViewCommand[] = [
  command(`nirt ${FLAGS} [point]`, {
    aliases: ["query_ray"],
    ...SYNTAX,
    summary:
      "Lists and draws the regions on a ray along the view, through its centre or from a point. `-b` backs out " +
      "of the model and `-c` does not; `-e`, `-f` and `-i` take [nirt's commands](nirt.md).",
    differences: "With no script its format is `brief`, and from a point it backs out only with `-b`. A script's own " +
      "rays take the place of the view's.",
    run: ([flags, point], context, viewing) =>
      query(flags, point ?? viewing.view.center, !flags.c && (!point || flags.b === true), context, viewing),
  }),
  command(`vnirt ${FLAGS} x:number y:number`, {
    aliases: ["vquery_ray"],
    ...SYNTAX,
    summary: "Does as `nirt`, through a place on the screen from -2048 to 2047.",
    run: ([flags, x, y], context, viewing) =>
      query(flags, viewing.view.toModel([x / DISPLAY_UNITS, y / DISPLAY_UNITS, 1]), !flags.c, context, viewing),
  }),
  {
    name: "qray",
    summary:
      "Gives or sets how `nirt` shows a ray: as text, graphics or both, in which colours and formats, and after " +
      "which script.",
    ...subcommands(({ session }: ViewSession) => session.state(QueryRay), QRAY),
  },
];
