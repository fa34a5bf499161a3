/** The commands that find, save and restore the shaders and colours of many combinations. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { writeOutput } from "../../files/mod.ts";
import type { Database } from "../../geometry/database.ts";
import { updateCombination } from "../../geometry/edit/combinations.ts";
import type { SessionCommand } from "../../host/session.ts";
import { readSavedFile } from "../../support/saved_text.ts";
import { command } from "../../tcl/declare.ts";
import { parseBoolean, parseColor } from "../../tcl/numbers.ts";
import { editText } from "../editor.ts";
import { eachLine } from "./each_line.ts";
import { lines } from "./names.ts";

/** A name and a shader in quotes, then five numbers. A spreadsheet drops the quotes and leaves tabs. */
const LOOK_LINE = /^"?(.*?)"?(?:\t|(?<=")[ ,;]+)"?(.*?)"?((?:[\s,;]+\d+){5})$/;

function lookLines(db: Database, names: string[]): string {
  return lines(names.map((name) => {
    const { shader = "-", color, inherit } = db.get(name, "comb");
    return [`"${name}"`, `"${shader}"`, ...color ?? [0, 0, 0], color ? 1 : 0, inherit ? 1 : 0].join("\t");
  }));
}

function applyLookLines(db: Database, text: string | Uint8Array): void {
  db.transaction(() =>
    eachLine(text, (line) => {
      const [, name, shader, numbers] = LOOK_LINE.exec(line) ?? [];
      if (!numbers) throw new BilletError("format", "a line needs a name, a shader, red, green, blue and two flags");
      const words = numbers.match(/\d+/g)!;
      updateCombination(db, name, {
        shader: shader === "-" ? undefined : shader || undefined,
        color: parseBoolean(words[3], "whether there is a colour") ? parseColor(words.slice(0, 3)) : undefined,
        inherit: parseBoolean(words[4], "inherit") || undefined,
      });
      return [];
    })
  );
}

export const lookCommands: SessionCommand[] = [
  command("which_shader [-s] text…", {
    summary: "Lists the combinations whose shader holds a text; -s as a plain list.",
    run([flags, ...operands], _, { db }) {
      const shaders = db.list({ combinations: true, hidden: true }).map((name) => [name, db.get(name, "comb").shader]);
      const users = (text: string): string[] =>
        shaders.filter(([, shader]) => shader?.includes(text)).map(([name]) => name!);
      if (flags.s) return operands.flatMap(users);
      return lines(
        operands.flatMap((text) => [`Combination[s] with shader ${text}:`, ...users(text).map((name) => `   ${name}`)]),
      );
    },
  }),
  command("wmater file combination:object…", {
    summary:
      "Adds a line to a file for each combination: its name, shader, colour, whether it has one, and inheritance.",
    run: ([file, ...names], _, { db }) => writeOutput(file, lookLines(db, names), { append: true }),
  }),
  command("rmater file", {
    summary: "Sets shaders, colours and inheritance from a file such as `wmater` writes.",
    differences: "A line that cannot be used is an error, and nothing changes.",
    run: ([file], _, { db }) => applyLookLines(db, readSavedFile(file, "file of shaders")),
  }),
  command("edmater combination:object…", {
    summary: "Edits the lines of `wmater` in $EDITOR.",
    run: async (names, _, { db }) => applyLookLines(db, await editText(lookLines(db, names))),
  }),
];
