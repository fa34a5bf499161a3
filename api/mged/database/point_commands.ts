/** The commands for point clouds, height fields and annotations. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { writeOutput } from "../../files/mod.ts";
import { withHeights } from "../../geometry/edit/height_field.ts";
import { create, firstFree, requireFreeName } from "../../geometry/edit/names.ts";
import { splitPath } from "../../geometry/edit/paths.ts";
import { pointTriangles, surfacePoints } from "../../geometry/edit/point_cloud.ts";
import { formatPoints, parsePoints, type PointFormat } from "../../geometry/edit/point_text.ts";
import { distance, mean } from "../../geometry/math/vector.ts";
import { parseUnit } from "../../geometry/units.ts";
import type { CommandGroup, Session, SessionCommand } from "../../host/session.ts";
import { LARGE_MIB, readSavedFile } from "../../support/saved_text.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command, method, subcommands } from "../../tcl/declare.ts";
import { parseInteger, parseNumber } from "../../tcl/numbers.ts";
import { Answers } from "../answers.ts";
import { ViewLink } from "../view_link.ts";
import { extentOf } from "./extent.ts";
import { lines } from "./names.ts";

/** The millimetres in a unit, which may be given as that number. */
function unitOf(word: string): number {
  return parseUnit(/^[\d.]+(e[-+]?\d+)?$/i.test(word) ? `${word}mm` : word);
}

function readCloud(
  { db }: Session,
  name: string,
  file: string,
  format: PointFormat,
  size: number,
  context: CommandContext,
): string {
  requireFreeName(db, name);
  const { points, columns } = parsePoints(readSavedFile(file, "file of points", LARGE_MIB), format);
  if (!format.columns && columns !== "xyz") {
    context.warn(`pnts: took the columns of ${file} to be ${columns}; -f names them`);
  }
  create(db, name, { type: "pnts", size, points });
  return `Generated pnts object ${name} with ${points.length} points`;
}

const pntsCommand: SessionCommand = {
  name: "pnts",
  summary: "Reads a point cloud from text, whose columns are letters of `xyzijksrgb?`; writes one; makes one of the " +
    "points where rays cross an object (--surface: only the outermost); or puts a triangle at each point. Sizes are millimetres.",
  differences:
    "A normal is not scaled by the unit, and `write` keeps every digit unless -p is given. --rand and --sobol " +
    "are one even sequence, which gives the same --max-pnts (100000) points each time. `tri` heeds -s, and has no `spsr`.",
  ...subcommands((session: Session) => session, {
    read: method(
      "[-f columns] [-u unit] [--size size:number] file name",
      (session: Session, [{ f: columns, u: unit = "mm", size = 0 }, file, name], context) =>
        readCloud(session, name, file, { columns, mmPerUnit: unitOf(unit) }, size, context),
      { spellings: { "--format": "f", "--units": "u" }, anywhere: true },
    ),
    write: method(
      "[-p decimals:0..100] [--ply] cloud:object file",
      ({ db }: Session, [{ p: decimals, ply }, name, file]) =>
        writeOutput(file, formatPoints(db.get(name, "pnts").points, { decimals, ply })),
      { spellings: { "--precision": "p" }, anywhere: true },
    ),
    gen: method(
      "[-t spacing:number] [--surface] [--grid] [--rand] [--sobol] [--max-pnts count:1..2000000] object name",
      async ({ db }: Session, [flags, path, name], { signal }) => {
        requireFreeName(db, name);
        const scattered = flags.rand || flags.sobol ? flags["max-pnts"] ?? 100_000 : undefined;
        const options = { outer: flags.surface, spacing: flags.t, signal };
        const points = (flags.grid || !scattered ? await surfacePoints(db, path, options) : [])
          .concat(scattered ? await surfacePoints(db, path, { ...options, scattered }) : []);
        if (points.length === 0) throw new BilletError("invalid-geometry", `no ray met ${path}; try a smaller -t`);
        create(db, name, { type: "pnts", points });
        return `Generated pnts object ${name} with ${points.length} points`;
      },
      { spellings: { "--tolerance": "t" }, ignores: "[--max-time seconds]", anywhere: true },
    ),
    tri: method("[-s scale:number] cloud:object name", ({ db }: Session, [{ s: scale = 1 }, cloud, name], context) => {
      if (scale <= 0) throw context.usageError("the scale must be above zero");
      const { points } = db.get(cloud, "pnts");
      create(db, name, pointTriangles(points, 2 * scale));
      return `Generated BoT object ${name} with ${points.length} triangles`;
    }, { spellings: { "--scale": "s" }, anywhere: true }),
  }),
};

const commands: SessionCommand[] = [
  pntsCommand,
  command("make_pnts [word…]", {
    usage: "name file columns unit size",
    summary: "As `pnts read`, asking for what is missing. The size is in the database's units.",
    differences: "MGED 7.38 refuses its own usage. Each point must be on a line of its own.",
    async run(words, context, session) {
      const answers = new Answers(words, context, session.unit);
      const [name, file] = [
        await answers.word("the name of the point cloud"),
        await answers.word("the file of points"),
      ];
      const columns = await answers.word("its columns (xyzijksrgb?)"),
        mmPerUnit = unitOf(await answers.word("its unit"));
      const size = await answers.length("the size of a point");
      answers.finish();
      return readCloud(session, name, file, { columns, mmPerUnit }, size, context);
    },
  }),
  command("dsp object action:xy|diff first [second]", {
    usage: "object xy x y\nobject diff other [least]",
    summary:
      "Gives one sample of a height field, or each place at which two differ by at least so much, with the difference.",
    differences: "Fields of different sizes are an error.",
    run([name, action, first, second], _, { db }) {
      const { width, length } = db.get(name, "dsp");
      if (action === "xy") {
        const [x, y] = [parseInteger(first, "x", 0, width - 1), parseInteger(second ?? "", "y", 0, length - 1)];
        return withHeights(db, name, (row) => row(y)[x]);
      }
      const other = db.get(first, "dsp"), least = Math.max(1, parseNumber(second ?? "1", "the least difference"));
      if (other.width !== width || other.length !== length) {
        throw new BilletError(
          "invalid-argument",
          `${name} is ${width} by ${length}, and ${first} is ${other.width} by ${other.length}`,
        );
      }
      const columns = Array.from({ length: width }, (): string[] => []);
      withHeights(db, name, (ours) =>
        withHeights(db, first, (theirs) => {
          for (let y = 0; y < length; y++) {
            const others = theirs(y), gaps = ours(y).map((height, x) => Math.abs(height - others[x]));
            gaps.forEach((gap, x) => gap >= least && columns[x].push(`(${x},${y}): ${gap}`));
          }
        }));
      return lines(columns.flat());
    },
  }),
  command("annotate [-n name] [-p point] [-t text] [object|path:object…]", {
    anywhere: true,
    summary:
      "Makes a label with a leader to a point, or to the middle of the box around objects, and gives its name. " +
      "The text is their names unless -t is given.",
    differences: "MGED 7.38 makes nothing. -t is Billet's. The leader is drawn, and the text only stored.",
    run([flags, ...paths], context, session) {
      const { db } = session, text = flags.t ?? paths.join(" ");
      if (paths.length === 0 && !(flags.p && text)) throw context.usageError("give objects, or else -p and -t");
      const box = paths.length > 0 ? extentOf(db, paths, true, context) : undefined;
      const reach = box ? distance(box.min, box.max) / 2 : 100;
      const nameFor = (count: number): string => `${box ? splitPath(paths[0]).at(-1) : "note"}.annot${count || ""}`;
      const name = flags.n ?? nameFor(firstFree((taken) => db.has(taken), nameFor));
      create(db, name, {
        type: "annot",
        anchor: flags.p ?? mean([box!.min, box!.max]),
        vertices: [[reach, reach], [0, 0]],
        segments: [{ kind: "line", start: 0, end: 1 }, {
          kind: "text",
          vertex: 0,
          placement: 3,
          text,
          size: reach / 10,
        }],
      });
      session.state(ViewLink).made.push({ name, keepView: true });
      return name;
    },
  }),
];

export const pointGroup: CommandGroup = { commands };
