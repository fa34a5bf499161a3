import { messageOf } from "../../../ffi/billet_error.ts";
import { splitPath } from "../../geometry/edit/paths.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { formatList, parseList } from "../../tcl/list.ts";
import type { DrawnSolid } from "../../view/display_list.ts";
import { boundsOf, centerAndSize } from "../../view/lines.ts";
import { formatNumbers, parseColor, parseInteger, parseNumber } from "../numbers.ts";
import { readOptions } from "../options.ts";
import type { Studio } from "./studio.ts";
import type { ViewCommand } from "./view_command.ts";

const DRAW_USAGE = "[-C r/g/b] [-R] path…\n[-C r/g/b] [-R] -A [-o] attribute value…";

/** The objects that have all of these attributes and values, or with `any` one of them. */
function withAttributes({ session: { db } }: Studio, pairs: string[], any: boolean, context: CommandContext): string[] {
  if (pairs.length % 2 !== 0) throw context.usageError("-A takes pairs of an attribute and a value");
  const wanted = pairs.flatMap((key, index) => index % 2 === 0 ? [[key, pairs[index + 1]]] : []);
  return db.list({ primitives: true, combinations: true, regions: true }).filter((name) => {
    const attributes = db.attributes(name);
    return wanted[any ? "some" : "every"](([key, value]) => attributes[key] === value);
  });
}

/** The paths that can be drawn. As in MGED the others are warnings. */
export function drawable(paths: string[], context: CommandContext, { list }: Studio): string[] {
  return paths.filter((path) => {
    try {
      return list.check(path);
    } catch (error) {
      context.warn(`${context.name}: ${messageOf(error)}`);
    }
  });
}

async function draw(
  args: string[],
  context: CommandContext,
  studio: Studio,
  how: "plain" | "evaluated" | "alone",
): Promise<void> {
  const { flags, operands } = readOptions(args, context, "C:RAom:x:hswS", { least: 1 });
  const names = flags.has("A") ? withAttributes(studio, operands, flags.has("o"), context) : operands;
  const { list } = studio;
  const paths = drawable(names, context, studio);
  const color = flags.has("C") ? parseColor(flags.get("C")!) : undefined;
  if (how === "alone") zap(studio);
  const evaluated = how === "evaluated" || flags.get("m") === "3";
  for (const path of evaluated ? paths : []) await list.prepareEvaluated(path, context.signal);
  studio.draw(paths, { color, evaluated }, !flags.has("R"));
  for (const warning of new Set(paths.flatMap((path) => list.warningsOf(splitPath(path).join("/"))))) {
    context.warn(warning);
  }
}

async function drawByCode(finder: string, codes: string[], context: CommandContext, studio: Studio): Promise<void> {
  const names = parseList(await context.evaluate(formatList([finder, "-s", ...codes]), { global: true }));
  const wanted = names.filter((name) => finder === "whichid" || !studio.session.db.get(name, "comb").regionId);
  if (wanted.length === 0) context.warn(`${context.name}: no region has ${codes.join(" or ")}`);
  studio.draw(wanted);
}

function zap({ editor, list }: Studio): void {
  editor.reject();
  list.clear();
}

function erase(args: string[], context: CommandContext, studio: Studio): void {
  const { flags, operands } = readOptions(args, context, "rAo", { least: 1 });
  const { list, editor } = studio;
  for (const name of flags.has("A") ? withAttributes(studio, operands, flags.has("o"), context) : operands) {
    const everywhere = flags.has("r") || context.name === "erase_all" || context.name === "dall";
    for (const path of everywhere ? list.pathsEndingWith(splitPath(name)) : []) list.remove(path.join("/"));
    list.remove(name);
  }
  if (editor.edit && !list.shows(editor.edit.path)) {
    context.warn(`the edit of ${editor.edit.path.join("/")} was rejected, since it is no longer on display`);
    editor.reject();
  }
}

function describeSolid({ view, session: { mmPerUnit } }: Studio, { path, lines, lineCount }: DrawnSolid): string {
  const { center, size } = centerAndSize(boundsOf(lines) ?? { min: [0, 0, 0], max: [0, 0, 0] });
  const [x, y] = view.toView(center);
  const inView = Math.max(Math.abs(x), Math.abs(y)) <= 1 + Math.sqrt(3) * size / view.size;
  const facts = `cent=(${formatNumbers(center, mmPerUnit).replaceAll(" ", ", ")}) sz=${
    formatNumbers([size], mmPerUnit)
  }`;
  return `${inView ? "VIEW" : "-no-"} ${path}\n  ${facts} lines=${lineCount}`;
}

export const drawCommands: ViewCommand[] = [{
  name: "draw",
  aliases: ["e"],
  usage: DRAW_USAGE,
  summary: "Displays objects as wireframes. On a blank screen the view is fitted to them, unless `-R`.",
  differences:
    "`-m3` draws as `E` does. The flags for shaded modes are accepted, and give wireframes; `billet view` shades.",
  run: (args, context, studio) => draw(args, context, studio, "plain"),
}, {
  name: "E",
  aliases: ["ev"],
  usage: DRAW_USAGE,
  summary: "Displays objects with each solid's edges clipped to the surface of its region.",
  differences: "The curves along which two solids cross are not added.",
  run: (args, context, studio) => draw(args, context, studio, "evaluated"),
}, {
  name: "B",
  usage: DRAW_USAGE,
  summary: "Clears the screen, and displays objects.",
  run: (args, context, studio) => draw(args, context, studio, "alone"),
}, {
  name: "e_id",
  usage: "id|low-high…",
  summary: "Displays the regions with some ids.",
  arity: [1],
  run: (codes, context, studio) => drawByCode("whichid", codes, context, studio),
}, {
  name: "eac",
  usage: "code|low-high…",
  summary: "Displays the regions of air with some codes.",
  arity: [1],
  run: (codes, context, studio) => drawByCode("whichair", codes, context, studio),
}, {
  name: "erase",
  aliases: ["d", "erase_all", "dall"],
  usage: "[-r] path…\n-A [-o] attribute value…",
  summary: "Takes paths off the screen; with `-r`, or as `erase_all` or `dall`, wherever they occur.",
  run: erase,
}, {
  name: "Z",
  summary: "Clears the screen, and rejects any edit.",
  arity: [0, 0],
  run: (_args, _context, studio) => studio.session.database && zap(studio),
}, {
  name: "who",
  summary: "Lists the paths on display.",
  arity: [0, 1],
  run: ([kind = "real"], _context, { list }) => kind.startsWith("p") ? [] : list.labels,
}, {
  name: "x",
  aliases: ["solid_report"],
  usage: "[level]",
  summary:
    "Lists the solids on display, each with its centre, its size and whether it is in view; at -1, the paths alone.",
  arity: [0, 1],
  run([level = "0"], _context, studio) {
    const depth = parseInteger(level, "the level");
    const lines = studio.list.solids.map((solid) =>
      depth >= 0 ? describeSolid(studio, solid) : depth === -1 ? solid.path : splitPath(solid.path).at(-1)
    );
    return lines.join("\n");
  },
}, {
  name: "autoview",
  usage: "[scale]",
  summary: "Fits the view to what is on display. A scale above the usual 0.5 draws it larger.",
  arity: [0, 1],
  run([scale = "0.5"], _context, { list, view }) {
    const { center, size } = list.framing();
    view.size = size / 2 / parseNumber(scale, "the scale");
    view.center = center;
  },
}, {
  name: "get_autoview",
  summary: "Gives the centre and size that `autoview` would set.",
  arity: [0, 0],
  run(_args, _context, { list, session: { mmPerUnit } }) {
    const { center, size } = list.framing();
    return `center {${formatNumbers(center, mmPerUnit)}} size ${formatNumbers([size], mmPerUnit)}`;
  },
}, {
  name: "refresh",
  summary: "Draws every attached display now.",
  arity: [0, 0],
  run: (_args, _context, studio) => studio.refresh(),
}, {
  name: "mged_update",
  usage: "non_blocking",
  summary: "Handles waiting events and draws the displays. With 0 it first waits for an event; below 0 it only draws.",
  arity: [1, 1],
  async run([word], context, studio) {
    const nonBlocking = parseInteger(word, "non_blocking");
    if (nonBlocking === 0) await context.handleEvent();
    if (nonBlocking >= 0) await context.evaluate("::update");
    studio.refresh();
  },
}];
