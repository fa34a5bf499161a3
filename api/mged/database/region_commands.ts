/** The commands for the codes of regions, and for the colours that go with their ids. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { writeOutput } from "../../files/mod.ts";
import type { Database } from "../../geometry/database.ts";
import type { ColorRange } from "../../geometry/database/options.ts";
import {
  codeFields,
  codesOf,
  type RegionCodes,
  setRegionCodes,
  updateCombination,
} from "../../geometry/edit/combinations.ts";
import { entryOf } from "../../geometry/edit/paths.ts";
import { regionsBelow, regionsByCode } from "../../geometry/edit/regions.ts";
import type { CommandGroup, SessionCommand } from "../../host/session.ts";
import { readSavedFile } from "../../support/saved_text.ts";
import { command } from "../../tcl/declare.ts";
import { formatList } from "../../tcl/list.ts";
import { parseColor, parseInteger } from "../../tcl/numbers.ts";
import { editText } from "../editor.ts";
import { assemblyCommands } from "./assembly_commands.ts";
import { applyCodeLines, codeLines } from "./code_lines.ts";
import { eachLine } from "./each_line.ts";
import { byCodes, existing, lines } from "./names.ts";
import { RegionDefaults } from "./region_defaults.ts";

/** The most codes that one range of `whichid` may list as unused or empty. */
const MOST_LISTED_CODES = 1_000_000;

/** Codes by name, for as many of `names` as there are codes. */
function named(codes: (number | undefined)[], names: (keyof RegionCodes)[]): Partial<RegionCodes> {
  return Object.fromEntries(codes.map((code, at) => [names[at], code]));
}

function colorRow(words: string[]): ColorRange {
  if (words.length < 5) throw new BilletError("format", "a row needs a low id, a high id, red, green and blue");
  const low = parseInteger(words[0], "the low id");
  return { low, high: parseInteger(words[1], "the high id", low), color: parseColor(words.slice(2, 5)) };
}

async function editColors(db: Database): Promise<void> {
  const rows = db.colorTable.map(({ low, high, color }) => [low, high, ...color].join("\t"));
  const text = await editText(lines(["LOW\tHIGH\tRed\tGreen\tBlue", ...rows]));
  db.colorTable = eachLine(text, (line) => /^low\b/i.test(line) ? [] : [colorRow(line.split(/[\s,;]+/))]);
}

function parseRange(word: string): [number, number] {
  const [, from, to = from] = /^(-?\d+)(?:[-:](\d+))?$/.exec(word) ?? [];
  if (from === undefined) {
    throw new BilletError("invalid-argument", `"${word}" is not a code or a range such as 100-199`);
  }
  return [Math.min(Number(from), Number(to)), Math.max(Number(from), Number(to))];
}

function everyCode(ranges: [number, number][]): number[] {
  const codes = ranges.flatMap(([from, to]) => {
    if (to - from >= MOST_LISTED_CODES) throw new BilletError("limit", `a range may list ${MOST_LISTED_CODES} codes`);
    return Array.from({ length: to - from + 1 }, (_, at) => from + at);
  });
  return [...new Set(codes)].sort((a, b) => a - b);
}

/** Runs of numbers, such as `3-7`. */
function runsOf(codes: number[]): string[] {
  const starts = codes.filter((code, at) => codes[at - 1] !== code - 1);
  const ends = codes.filter((code, at) => codes[at + 1] !== code + 1);
  return starts.map((start, at) => start === ends[at] ? `${start}` : `${start}-${ends[at]}`);
}

function which(name: string, code: "regionId" | "airCode", label: string): SessionCommand {
  return command(`${name} [-s] [-U] [-V] [-r object] code|low-high…`, {
    usage: "[-s] [-U] [-V] [--root object] code|low-high…",
    spellings: { "--root": "r", "--script": "s", "--unused": "U" },
    anywhere: true,
    summary: `Lists the regions with each ${label}: -s as a plain list, -V with empty codes too, -U the unused codes.`,
    run([flags, ...operands], _, { db }) {
      const ranges = operands.map(parseRange), regions = regionsByCode(db, code, flags.r);
      if (flags.U) {
        const unused = everyCode(ranges).filter((each) => !regions.has(each));
        if (flags.s) return unused;
        if (unused.length === 0) return `No unused ${label}s found\n`;
        return lines([`Unused ${label}s:`, ...runsOf(unused).map((run) => `   ${run}`)]);
      }
      const codes = flags.V
        ? everyCode(ranges)
        : [...regions.keys()].filter((each) => ranges.some(([from, to]) => from <= each && each <= to)).sort((a, b) =>
          a - b
        );
      if (flags.s) return codes.flatMap((each) => regions.get(each) ?? []);
      return lines(codes.flatMap((each) => [
        `Region[s] with ${label} ${each}:`,
        ...(regions.get(each) ?? []).map((region) => `   ${region}`),
      ]));
    },
  });
}

const commands: SessionCommand[] = [
  command("item region:object id:integer [air:integer [material:integer [los:integer]]]", {
    summary: "Sets the codes of a region. The air code is 0 unless given.",
    run([name, ...codes], _, { db }) {
      setRegionCodes(db, name, { airCode: 0, ...named(codes, ["regionId", "airCode", "materialId", "los"]) });
    },
  }),
  command("regdef [id:integer [air:integer [los:integer [material:integer]]]]", {
    summary: "Sets or gives the codes of the next new region. An air code makes the id 0.",
    differences: "It warns if an id is given while an air code stands, since new regions then get both.",
    run(args, context, session) {
      const defaults = session.state(RegionDefaults), { regionId, airCode, los, materialId } = defaults.codes;
      if (args[0] === undefined) return `ident ${regionId} air ${airCode} los ${los} material ${materialId}`;
      const given = named(args, ["regionId", "airCode", "los", "materialId"]);
      defaults.codes = { ...defaults.codes, ...given, ...given.airCode ? { regionId: 0 } : {} };
      if (defaults.codes.regionId && defaults.codes.airCode) {
        context.warn(
          `regdef: the air code is still ${airCode}, so new regions are air; \`regdef ${args[0]} 0\` clears it`,
        );
      }
    },
  }),
  command("edcomb combination:object R|0 id:integer air:integer los:integer material:integer", {
    summary: "Sets the region flag and the codes of a combination.",
    run([name, flag, ...numbers], _, { db }) {
      const region = /^(R|0*[1-9]|y)/i.test(flag),
        codes = named(numbers, ["regionId", "airCode", "los", "materialId"]);
      const fields = codeFields(codes);
      updateCombination(db, name, {
        ...fields,
        region: region || undefined,
        regionId: region ? codes.regionId : codes.regionId || undefined,
      });
    },
  }),
  command("edcodes [-i|-r|-n] object…", {
    summary:
      "Edits the codes of the regions below objects in $EDITOR, sorted by id (-i) or path (-r). -n only lists them.",
    differences: "It uses an editor, as MGED 7.38 does, and not the old manual's cursor keys. A line that cannot be " +
      "read is an error, and nothing changes.",
    async run([flags, ...operands], context, { db }) {
      const places = regionsBelow(db, existing(db, operands, context));
      if (flags.n) return formatList(places.map((place) => place.name));
      if (flags.i) places.sort((a, b) => a.codes.regionId - b.codes.regionId);
      if (flags.r) places.sort((a, b) => byCodes(a.path, b.path));
      return applyCodeLines(db, await editText(`# id   air mat los   path\n${codeLines(places)}`), context);
    },
  }),
  command("wcodes file object…", {
    summary: "Writes the id, air code, material, los and path of each region below objects.",
    run: ([file, ...names], context, { db }) =>
      writeOutput(file, codeLines(regionsBelow(db, existing(db, names, context)))),
  }),
  command("rcodes file", {
    summary: "Sets the codes of regions from a file such as `wcodes` writes.",
    run: ([file], context, { db }) => applyCodeLines(db, readSavedFile(file, "file of codes"), context),
  }),
  ...assemblyCommands,
  which("whichid", "regionId", "ident"),
  which("whichair", "airCode", "air code"),
  command("whatid region:object", {
    summary: "Gives the id of a region.",
    run([name], _, { db }) {
      if (!entryOf(db, name).region) throw new BilletError("invalid-argument", `${name} is not a region`);
      return codesOf(db.get(name, "comb")).regionId;
    },
  }),
  command("rmap", {
    summary: "Gives each region id with a list of its regions. A region with no id is under minus its air code.",
    run: (_args, _context, { db }) =>
      [...Map.groupBy(db.list({ regions: true }), (name) => {
        const { regionId, airCode } = codesOf(db.get(name, "comb"));
        return regionId > 0 ? regionId : 0 - airCode;
      })].flat(),
  }),
  command("color word…", {
    usage: "low high red green blue [label]\n-e",
    summary: "Gives a colour to a range of region ids, or with -e edits the table.",
    differences: "A channel outside 0 to 255 is an error. The old manual's label is accepted and not stored.",
    run(args, context, { db }) {
      if (args.join() === "-e") return editColors(db);
      if (args.length > 6) throw context.usageError();
      db.colorTable = [...db.colorTable, colorRow(args)];
    },
  }),
  command("edcolor", {
    summary: "Edits the colours of region ids in $EDITOR.",
    differences: "A line that cannot be read is an error, and nothing changes.",
    run: (_args, _context, { db }) => editColors(db),
  }),
  command("prcolor", {
    summary: "Lists the colours of region ids.",
    run: (_args, _context, { db }) =>
      lines(
        db.colorTable.map(({ low, high, color }) =>
          `${String(low).padStart(5)}..${high} `.padEnd(16) + color.map((part) => String(part).padStart(3)).join(", ")
        ),
      ) || "none",
  }),
];

export const regionGroup: CommandGroup = { commands };
