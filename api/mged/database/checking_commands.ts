/** The commands that check, tabulate and compare objects. */
import type { Database } from "../../geometry/database.ts";
import { diffDatabases } from "../../geometry/diff/diff.ts";
import { formatDifferences } from "../../geometry/diff/diff_text.ts";
import { compareShapes, compareStructures } from "../../geometry/edit/compare.ts";
import { lint, type LintReport } from "../../geometry/edit/lint.ts";
import type { CommandGroup, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { general } from "../../tcl/numbers.ts";
import { graphCommand } from "./graph_command.ts";
import { lines } from "./names.ts";
import { openOther } from "./other_file.ts";
import { statCommand } from "./stat_command.ts";

/** What `billet diff` says of some files, one of which may be the open database. */
async function compareFiles(
  open: Database | undefined,
  files: string[],
  detail: number,
  context: CommandContext,
): Promise<string> {
  using stack = new DisposableStack();
  const all = await Array.fromAsync(files, async (file) => stack.use(await openOther(open, file, context)));
  const differences = diffDatabases(all[0], all.at(-1)!, { ancestor: all.length > 2 ? all[1] : undefined });
  return formatDifferences(differences.filter(({ change }) => change !== "unchanged"), detail);
}

const commands: SessionCommand[] = [
  statCommand,
  command("lint [-C] [-M] [-I] [-F plan] [object…]", {
    ignores: "[-v|--verbose]",
    spellings: { "--cyclic": "C", "--missing": "M", "--invalid-shape": "I", "--invalid": "I", "--filter": "F" },
    anywhere: true,
    summary: "Lists cycles (-C), references to missing objects and files (-M) and faulty solids (-I; with -F, those " +
      "that match a search plan), below some objects or in the whole database. It gives nothing if all is well.",
    differences: "Every type of solid is checked, and its fault is named.",
    run([flags, ...objects], _, { db }) {
      const asked = { cyclic: flags.C, missing: flags.M, invalid: flags.I };
      const checks = (Object.keys(asked) as (keyof LintReport)[]).filter((check) => asked[check]);
      const { cyclic, missing, invalid } = lint(db, {
        objects: objects.length > 0 ? objects : undefined,
        checks: checks.length > 0 ? checks : undefined,
        filter: flags.F,
      });
      const sections = {
        "cyclic paths": cyclic,
        "references to missing objects": missing,
        "invalid objects": invalid.map(({ name, type, problem }) => `${name}[${type}] ${problem}`),
      };
      return Object.entries(sections).filter(([, found]) => found.length > 0)
        .map(([title, found]) => lines([`Found ${title}:`, ...found.map((each) => `  ${each}`)])).join("");
    },
  }),
  command("gdiff [-g spacing:number] [-l] [-b] [-r] [-S] [-v] left right [file]", {
    usage: "[-g spacing] [-l] [-b] [-r] left right\n-S left right\n[-v] left.g [ancestor.g] right.g",
    ignores: "[-G|--grazing]",
    spellings: {
      "--grid-spacing": "g",
      "--view-left": "l",
      "--view-both": "b",
      "--view-right": "r",
      "--structure": "S",
    },
    anywhere: true,
    summary: "Gives 1 if two objects fill different space, as rays that are -g millimetres apart find it, and " +
      "otherwise 0. -S compares their trees and parameters, but not their names. Given files, it is `billet diff`.",
    differences:
      "-l, -b and -r print the volume that only the left, both, or only the right fills, and draw nothing. " +
      "-S prints where the trees differ, so that its result is only 0 or 1.",
    async run([flags, left, right, third], context, session) {
      const isFile = (word: string): Promise<boolean> => Deno.stat(word).then((info) => info.isFile, () => false);
      if (third !== undefined || (!session.database?.has(left) && await isFile(left))) {
        return compareFiles(session.database, [left, right, third ?? []].flat(), flags.v ? 1 : 0, context);
      }
      const { db, unit } = session;
      if (flags.S) {
        const unlike = compareStructures(db, left, right);
        unlike.forEach((paths) => context.print(`${paths.join(" and ")} differ.`));
        return unlike.length > 0;
      }
      const found = await compareShapes(db, left, right, { spacing: flags.g, signal: context.signal });
      const show = (label: string, mm3: number): void =>
        context.print(`${label}: ${general(unit.fromMm(mm3, 3), 3)} ${unit.name}^3`);
      if (flags.l) show(`Only in ${left}`, found.onlyLeftMm3);
      if (flags.b) show("In both", found.commonMm3);
      if (flags.r) show(`Only in ${right}`, found.onlyRightMm3);
      return found.differ;
    },
  }),
  graphCommand,
];

export const checkingGroup: CommandGroup = { commands };
