/** The commands that describe and measure objects. */
import { checkOutput, writeOutput } from "../../files/mod.ts";
import { Database } from "../../geometry/database.ts";
import { type Measures, measureStored } from "../../geometry/edit/measure.ts";
import { pathMatrix, solidPaths, splitPath } from "../../geometry/edit/paths.ts";
import { copyPlaced, isSolid, solidNamed } from "../../geometry/edit/transform.ts";
import type { SolidObject } from "../../geometry/objects/mod.ts";
import type { CommandGroup, Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { general } from "../../tcl/numbers.ts";
import { gqaCommand } from "../analysis/gqa_command.ts";
import { Answers } from "../answers.ts";
import { ViewLink } from "../view_link.ts";
import { analysis } from "./analysis.ts";
import { boxCommands } from "./box_commands.ts";
import { describe, type Detail } from "./describe.ts";
import { existing, lines } from "./names.ts";
import { openOther } from "./other_file.ts";
import { summaryTable, type TableKind } from "./summary_tables.ts";

/** Lists an object, or the end of a path as the path places it. */
function list({ db, unit }: Session, path: string, detail: Detail, context: CommandContext): string {
  if (db.has(path)) return `${path}:  ${describe(db, path, unit, detail)}`;
  if (!path.includes("/")) return existing(db, [path], context).join();
  using scratch = Database.inMemory();
  copyPlaced(scratch, path, "placed", db);
  return `${path}:  ${describe(scratch, "placed", unit, detail)}`;
}

function listEvaluated({ db, unit }: Session, start: string, detail: Detail): string {
  return solidPaths(db, start).map(({ path, name, matrix }) => `${path}:\n${describe(db, name, unit, detail, matrix)}`)
    .join("");
}

/** A path given with slashes or as separate words, or else asked for. */
async function pathFrom(words: string[], context: CommandContext): Promise<string> {
  return (await new Answers(words, context).rest("the path to match")).join("/");
}

function editedSolid(session: Session, context: CommandContext): { name: string; solid: SolidObject } {
  const edited = session.state(ViewLink).viewer?.edited();
  if (!edited) throw context.usageError();
  return edited;
}

/** The volume and centroid of a stored solid that has no formula. */
async function measureByRays(db: Database, name: string, context: CommandContext): Promise<Measures> {
  using scene = db.scene([name], { skipUnsupported: true });
  if (!scene.extent || scene.infinite) return {};
  const { volumeMm3, centroid, error } = await scene.mass({ signal: context.signal });
  context.warn(`analyze: ${name} has no formula, so it was measured by rays, to about ${general(100 * error, 1)}%`);
  return { volume: volumeMm3, centroid: centroid ?? undefined };
}

/** `edited` stands in for the stored solid. */
async function analyze(
  { db, unit }: Session,
  name: string,
  context: CommandContext,
  edited?: SolidObject,
): Promise<string> {
  const solid = edited ?? solidNamed(db, name);
  using draft = edited && Database.inMemory();
  draft?.put(name, solid);
  if (draft && "sketch" in solid && db.has(solid.sketch)) draft.copy(solid.sketch, solid.sketch, { from: db });
  let { measures, warnings } = measureStored(draft ?? db, name);
  warnings.forEach((text) => context.warn(text));
  if (measures && measures.volume === undefined && !draft) {
    measures = { ...measures, ...await measureByRays(db, name, context) };
  }
  return `${name}:  ${describe(draft ?? db, name, unit, 1)}${analysis(solid, measures, unit)}`;
}

function table(kind: TableKind, summary: string): SessionCommand {
  return command(`${kind} file object…`, {
    summary,
    differences: kind === "idents" ? undefined : "A subtracted solid is marked `-`, where MGED 7.38 writes `u`.",
    run([file, ...names], context, session) {
      checkOutput(file);
      const { text, counted } = summaryTable(session, kind, existing(session.db, names, context));
      writeOutput(file, text);
      return `Summary written to: ${file}\nProcessed ${counted}\n`;
    },
  });
}

const commands: SessionCommand[] = [
  command("l [-r] [-t|-v] [object|path:object…]", {
    summary: "Lists objects: -t tersely, -v with every face and point, -r every solid below them as it is placed.",
    run([flags, ...operands], context, session) {
      const detail = flags.t ? 0 : flags.v ? 2 : 1;
      if (operands.length === 0) return list(session, editedSolid(session, context).name, detail, context);
      return operands.map((path) =>
        flags.r ? listEvaluated(session, path, detail) : list(session, path, detail, context)
      )
        .join("");
    },
  }),
  command("cat name [word…]", {
    usage: "object…\nfile [prefix]",
    summary:
      "Lists objects tersely. Given a file that is no object, imports those of its objects whose names are free.",
    differences: "MGED 7.38 only lists; the old manual's `cat` only imports.",
    async run(args, context, session) {
      const [file, prefix] = args, { db } = session;
      const imports = args.length <= 2 && !db.has(file) &&
        await Deno.stat(file).then((info) => info.isFile, () => false);
      if (!imports) return args.map((path) => list(session, path, 0, context)).join("");
      const { importObjects } = await import("../../geometry/edit/exchange.ts");
      using other = await openOther(db, file, context);
      const skipped = importObjects(db, other, { prefix, onClash: "skip" });
      return lines([...skipped.keys()].map((name) => `skipped ${name}, which already exists`));
    },
  }),
  command("paths [path:object…]", {
    usage: "top [member…]",
    summary: "Lists every path to a solid that starts with the given one, asking for that if it is missing.",
    differences: "A path that does not exist is an error.",
    run: async (args, context, { db }) =>
      lines(solidPaths(db, await pathFrom(args, context)).map(({ path }) => `${path}:`)),
  }),
  command("pathlist [-noleaf] path:object", {
    summary: "Gives a list of every path to a solid that starts with the given one; -noleaf leaves off the solids.",
    run: ([{ noleaf }, top], _, { db }) =>
      solidPaths(db, top).map(({ path }) => noleaf ? path.replace(/\/[^/]*$/, "") : path),
  }),
  command("listeval [-t] [path:object…]", {
    usage: "[-t] top [member…]",
    summary: "As `paths`, with the parameters of each solid as its path places it.",
    async run([flags, ...operands], context, session) {
      return listEvaluated(session, await pathFrom(operands, context), flags.t ? 0 : 1);
    },
  }),
  command("showmats [-a] path:object", {
    summary: "Lists the matrices along a path, and their product; -a gives only the product.",
    run([flags, path], _, { db }) {
      if (flags.a) return pathMatrix(db, path);
      const rows = (of: string): string[] => {
        const cells = pathMatrix(db, of).map((value) => value.toFixed(3).padStart(9));
        return ["MATRIX :", ...[0, 4, 8, 12].map((at) => cells.slice(at, at + 4).join(""))];
      };
      const steps = splitPath(path).flatMap((name, at, all) =>
        at === 0 ? [name] : [...rows(`${all[at - 1]}/${name}`), name]
      );
      return lines([...steps, "", "Accumulated matrix:", ...rows(path)]);
    },
  }),
  command("analyze [solid:object…]", {
    usage: "[solid…]\nintersect|subtract [-o name] cloud object…",
    summary: "Lists solids with their volume, area and centroid, and the faces and edges of arbs. During an edit the " +
      "default is the solid being edited. `intersect` and `subtract` count, or with -o store, the points of a " +
      "cloud that are inside all the objects, or outside them.",
    differences: "Every analytic solid gets an area, and one with no formula is measured by rays. " +
      "Figures that MGED 7.38 has wrong (areas of rec, " +
      "rpc, epa, eto and pipe; volumes of " +
      "part, hyp and some cones; centroids of part, rhc and eto) are right. An ars has no " +
      "table of faces.",
    async run(args, context, session) {
      const { db } = session, names = args[0] === "summarize" && !db.has(args[0]) ? args.slice(1) : args;
      if (/^(intersect|subtract)$/.test(args[0]) && !db.has(args[0])) {
        return (await import("./point_booleans.ts")).pointBooleans.run(args, context, session);
      }
      if (names.length === 0) {
        const { name, solid } = editedSolid(session, context);
        return await analyze(session, name, context, solid);
      }
      const reports = await Array.fromAsync(existing(db, names, context), (name) => {
        if (isSolid(db.get(name))) return analyze(session, name, context);
        context.warn(`analyze: ${name} is not a solid; \`billet mass\` measures combinations`);
        return list(session, name, 1, context);
      });
      return reports.join("");
    },
  }),
  ...boxCommands,
  gqaCommand,
  table("solids", "Writes a numbered table of the regions below objects, with the parameters of their solids."),
  table("regions", "Writes a numbered table of the regions below objects, with their members."),
  table("idents", "Writes a table of the codes of the regions below objects, in tree order and then by id."),
];

export const reportGroup: CommandGroup = { commands };
