/** The commands for the look and the material of combinations. */
import type { Combination } from "../../geometry/database/objects.ts";
import { setRegionCodes, updateCombination } from "../../geometry/edit/combinations.ts";
import { normalizeShader } from "../../geometry/edit/shader.ts";
import type { CommandGroup, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { parseBoolean, parseColor } from "../../tcl/numbers.ts";
import { Answers } from "../answers.ts";
import { attrCommand } from "./attr_command.ts";
import { densityForm } from "./density_command.ts";
import { lookCommands } from "./look_commands.ts";
import { materialObjectCommand } from "./material_object_command.ts";

const KEEP = ".";
const isDelete = (word: string): boolean => /^del(ete)?$/.test(word.trim());

async function askShader(ask: Answers, now: string | undefined): Promise<string | undefined> {
  const word = await ask.word(`the shader, now ${now ?? "none"} (del to delete, . to keep)`, KEEP);
  if (word.trim() === KEEP) return now;
  return isDelete(word) ? undefined : normalizeShader(word) || undefined;
}

async function askColor(
  ask: Answers,
  now: Combination["color"],
  context: CommandContext,
): Promise<Combination["color"]> {
  const first = await ask.word(
    `R, G, B from 0 to 255, now ${now?.join(" ") ?? "none"} (del to delete, . to keep)`,
    ". . .",
  );
  if (isDelete(first)) return undefined;
  if (/\d[\s,/]+\d/.test(first)) return parseColor(first);
  const words = [first, await ask.word("G (. to keep)", KEEP), await ask.word("B (. to keep)", KEEP)];
  if (words.every((word) => word === KEEP)) return now;
  if (!now && words.includes(KEEP)) throw context.usageError("there is no colour yet, so none of it can be kept");
  return parseColor(words.map((word, at) => word === KEEP ? String(now![at]) : word));
}

const commands: SessionCommand[] = [
  {
    name: "mater",
    usage: `[-s] combination [shader [red green blue|del [inherit]]]\nregion material los\n${
      densityForm.usage.replace(/^/gm, "-d ")
    }`,
    summary:
      "Sets the shader, colour and inheritance of a combination, asking for what is missing; `.` keeps a value " +
      "and `del` deletes it. With -d, works on the density table, in g/cm³ in files and g/mm³ for `get` and `set`.",
    differences:
      "`-d import` adds to the table, as the manual says, where MGED 7.38 replaces it. `-d map` fails on a " +
      "bad file. The old form with a material and a los works too.",
    async run(args, context, session) {
      if (args[0] === "-d") return densityForm.run(args.slice(1), context, session, "mater -d");
      const { db } = session;
      if (args.length === 3 && args[0] !== "-s" && args.slice(1).every((word) => /^\d+$/.test(word))) {
        return setRegionCodes(db, args[0], { materialId: Number(args[1]), los: Number(args[2]) });
      }
      const ask = new Answers(args.slice(args[0] === "-s" ? 1 : 0), context);
      const name = await ask.word("the name of the combination"), now = db.get(name, "comb");
      const shader = await askShader(ask, now.shader), color = await askColor(ask, now.color, context);
      const word = await ask.word(
        `whether it overrides lower nodes, now ${now.inherit ? "yes" : "no"} (y, n, . to keep)`,
        KEEP,
      );
      if (ask.remaining > 0) throw context.usageError("too many arguments");
      updateCombination(db, name, {
        shader,
        color,
        inherit: word === KEEP ? now.inherit : parseBoolean(word, "inherit"),
      });
    },
  },
  command("shader combination:object [shader parameters…]", {
    summary: "Sets or gives the shader of a combination.",
    run([name, ...words], _, { db }) {
      if (words.length === 0) return db.get(name, "comb").shader;
      const parameters = words.length === 2 && /^[^{=]*\s[^=]*$/.test(words[1]) ? [`{${words[1]}}`] : words.slice(1);
      updateCombination(db, name, { shader: [words[0], ...parameters].join(" ").trim() || undefined });
    },
  }),
  command("comb_color combination:object rgb", {
    summary: "Sets the colour of a combination.",
    run: ([name, color], _, { db }) => updateCombination(db, name, { color }),
  }),
  ...lookCommands,
  materialObjectCommand,
  attrCommand,
];

export const materialGroup: CommandGroup = { commands };
