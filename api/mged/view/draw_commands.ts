import { messageOf } from "../../../ffi/billet_error.ts";
import { splitPath } from "../../geometry/edit/paths.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { formatList, pairsOf, parseList } from "../../tcl/list.ts";
import type { DrawnSolid } from "../../view/display_list.ts";
import { boundsOf, centerAndSize } from "../../view/lines.ts";
import { framingOf } from "./mark_layers.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

/** The objects that have all of these attributes and values, or with `any` one of them. */
function withAttributes(
  { session: { db } }: ViewSession,
  pairs: string[],
  any: true | undefined,
  context: CommandContext,
): string[] {
  if (pairs.length % 2 !== 0) throw context.usageError("-A takes pairs of an attribute and a value");
  const wanted = pairsOf(pairs);
  return db.list({ primitives: true, combinations: true, regions: true }).filter((name) => {
    const attributes = db.attributes(name);
    return wanted[any ? "some" : "every"](([key, value]) => attributes[key] === value);
  });
}

/** The paths that can be drawn. As in MGED the others are warnings. */
export function drawable(paths: string[], context: CommandContext, { list }: ViewSession): string[] {
  return paths.filter((path) => {
    try {
      return list.check(path);
    } catch (error) {
      context.warn(`${context.name}: ${messageOf(error)}`);
    }
  });
}

const DRAW = "[-C rgb] [-R] [-A] [-o] [-m mode:integer] [-h] [-x opacity:number] path:object…";

async function draw(
  [flags, ...operands]: Arguments<typeof DRAW>,
  context: CommandContext,
  viewing: ViewSession,
  how: "plain" | "evaluated" | "alone",
): Promise<void> {
  const names = flags.A ? withAttributes(viewing, operands, flags.o, context) : operands;
  const { list } = viewing;
  const paths = drawable(names, context, viewing);

  if (how === "alone") zap(viewing);
  const mode = flags.h ? 4 : (flags.m ?? -1) < 0 ? viewing.shading.mode : flags.m!;
  const evaluated = how === "evaluated" || mode === 3 || mode === 5;
  const shading = evaluated || mode === 0 ? undefined : mode === 1 ? "meshes" : mode === 4 ? "hidden" : "all";
  const opacity = Math.min(1, Math.max(0, flags.x ?? 1));
  for (const path of evaluated ? paths : []) await list.prepareEvaluated(path, context.signal);
  viewing.draw(paths, { color: flags.C, evaluated, shading, opacity }, !flags.R);
  for (const warning of new Set(paths.flatMap((path) => list.warningsOf(splitPath(path).join("/"))))) {
    context.warn(warning);
  }
}

/** What `draw`, `E` and `B` take. */
const DRAWING = {
  usage: "[-C r/g/b] [-R] [-m mode] [-h] [-x opacity] path…\n[flags] -A [-o] attribute value…",
  ignores: "[-s|-w|-S]",
};

async function drawByCode(
  finder: string,
  codes: string[],
  context: CommandContext,
  viewing: ViewSession,
): Promise<void> {
  const names = parseList(await context.evaluate(formatList([finder, "-s", ...codes]), { global: true }));
  const wanted = names.filter((name) => finder === "whichid" || !viewing.session.db.get(name, "comb").regionId);
  if (wanted.length === 0) context.warn(`${context.name}: no region has ${codes.join(" or ")}`);
  viewing.draw(wanted, { shading: ([undefined, "meshes", "all"] as const)[viewing.shading.mode] });
}

function zap({ editor, list, marks }: ViewSession): void {
  editor.reject();
  list.clear();
  marks.clear();
}

const ERASE = "[-r] [-A] [-o] path:object…";

function erase([flags, ...operands]: Arguments<typeof ERASE>, context: CommandContext, viewing: ViewSession): void {
  const { list, editor } = viewing;
  for (const name of flags.A ? withAttributes(viewing, operands, flags.o, context) : operands) {
    const everywhere = flags.r || context.name === "erase_all" || context.name === "dall";
    for (const path of everywhere ? list.pathsEndingWith(splitPath(name)) : []) list.remove(path.join("/"));
    list.remove(name);
    viewing.marks.remove(name);
  }
  if (editor.edit && !list.shows(editor.edit.path)) {
    context.warn(`the edit of ${editor.edit.path.join("/")} was rejected, since it is no longer on display`);
    editor.reject();
  }
}

function describeSolid({ view, unit }: ViewSession, { path, lines, lineCount }: DrawnSolid): string {
  const { center, size } = centerAndSize(boundsOf(lines) ?? { min: [0, 0, 0], max: [0, 0, 0] });
  const [x, y] = view.toView(center);
  const inView = Math.max(Math.abs(x), Math.abs(y)) <= 1 + Math.sqrt(3) * size / view.size;
  const facts = `cent=(${unit.format(center).replaceAll(" ", ", ")}) sz=${unit.format(size)}`;
  return `${inView ? "VIEW" : "-no-"} ${path}\n  ${facts} lines=${lineCount}`;
}

export const drawCommands: ViewCommand[] = [
  command(`draw ${DRAW}`, {
    aliases: ["e"],
    ...DRAWING,
    summary:
      "Displays objects as wireframes, or with `-m1` meshes and with `-m2` everything shaded; `-m4` or `-h` hides lines. On a blank screen the view is fitted to them, unless `-R`.",
    differences: "Shading shows each region with its booleans done, not its solids. `-m3` and `-m5` draw as `E` does.",
    run: (args, context, viewing) => draw(args, context, viewing, "plain"),
  }),
  command(`E ${DRAW}`, {
    aliases: ["ev"],
    ...DRAWING,
    summary: "Displays objects with each solid's edges clipped to the surface of its region.",
    differences: "The curves along which two solids cross are not added.",
    run: (args, context, viewing) => draw(args, context, viewing, "evaluated"),
  }),
  command(`B ${DRAW}`, {
    ...DRAWING,
    summary: "Clears the screen, and displays objects.",
    run: (args, context, viewing) => draw(args, context, viewing, "alone"),
  }),
  command("e_id id|low-high…", {
    summary: "Displays the regions with some ids.",
    run: (codes, context, viewing) => drawByCode("whichid", codes, context, viewing),
  }),
  command("eac code|low-high…", {
    summary: "Displays the regions of air with some codes.",
    run: (codes, context, viewing) => drawByCode("whichair", codes, context, viewing),
  }),
  command(`erase ${ERASE}`, {
    aliases: ["d", "erase_all", "dall"],
    usage: "[-r] path…\n-A [-o] attribute value…",
    summary: "Takes paths off the screen; with `-r`, or as `erase_all` or `dall`, wherever they occur.",
    run: erase,
  }),
  command("Z", {
    summary: "Clears the screen, and rejects any edit.",
    run: (_args, _context, viewing) => viewing.session.database ? zap(viewing) : viewing.marks.clear(),
  }),
  command("who [real|phony|both]", {
    summary: "Lists the paths on display, or the phony names of overlays and other marks, or both.",
    run: (
      [kind = "real"],
      _context,
      { list, marks },
    ) => [...kind.startsWith("p") ? [] : list.labels, ...(/^[pb]/.test(kind) ? marks.names : [])],
  }),
  command("x [level:integer]", {
    aliases: ["solid_report"],
    summary:
      "Lists the solids on display, each with its centre, its size and whether it is in view; at -1, the paths alone.",
    run([depth = 0], _context, viewing) {
      const lines = viewing.list.solids.map((solid) =>
        depth >= 0 ? describeSolid(viewing, solid) : depth === -1 ? solid.path : splitPath(solid.path).at(-1)
      );
      return lines.join("\n");
    },
  }),
  command("autoview [scale:number]", {
    summary: "Fits the view to what is on display. A scale above the usual 0.5 draws it larger.",
    run([scale = 0.5], _context, { list, marks, pane }) {
      const { center, size } = list.isEmpty && framingOf(marks.all) || list.framing();
      pane.fit({ center, size: size / 2 / scale });
    },
  }),
  command("get_autoview", {
    summary: "Gives the centre and size that `autoview` would set.",
    run(_args, _context, { list, unit, pane }) {
      const { center, size } = list.framing();
      return `center {${unit.format(center)}} size ${unit.format(pane.sizeToHold(size))}`;
    },
  }),
  command("refresh", {
    summary: "Draws every attached display now, and again once what is shaded has been meshed.",
    async run(_args, { signal }, viewing) {
      viewing.refresh();
      if (!viewing.shading.active) return;
      await viewing.shading.ready(signal);
      viewing.refresh();
    },
  }),
  command("mged_update non_blocking:integer", {
    summary:
      "Handles waiting events and draws the displays. With 0 it first waits for an event; below 0 it only draws.",
    async run([nonBlocking], context, viewing) {
      if (nonBlocking === 0) await context.handleEvent();
      if (nonBlocking >= 0) await context.evaluate("::update");
      viewing.refresh();
    },
  }),
];
