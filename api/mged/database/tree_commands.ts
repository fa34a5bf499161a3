/** The commands that rework combinations and the placements in them. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { pull } from "../../geometry/edit/pull.ts";
import { pushDown } from "../../geometry/edit/push_down.ts";
import type { CommandGroup, SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { editText } from "../editor.ts";
import { applyCombinationText, combinationText } from "./combination_text.ts";
import { editCommand } from "./edit_command.ts";
import { lines } from "./names.ts";

const commands: SessionCommand[] = [
  command("red [-f] combination:object", {
    summary: "Edits the attributes and members of a combination in $EDITOR, making it if need be. A changed name " +
      "makes a copy, which with -f may replace an object. A text that cannot be used draws a warning, and changes nothing.",
    differences:
      "What is left alone stays as it is stored. A matrix keeps every digit, and must be on its member's line.",
    async run([flags, name], context, { db }) {
      const before = combinationText(db, name), after = await editText(before);
      if (after === before) return;
      try {
        applyCombinationText(db, name, after, flags.f).forEach((text) => context.warn(`red: ${text}`));
      } catch (error) {
        if (!(error instanceof BilletError) || !["format", "invalid-argument", "exists"].includes(error.code)) {
          throw error;
        }
        context.warn(`red: ${error.message}; nothing was changed`);
      }
    },
  }),
  editCommand,
  command("npush [-f] [-L] [-r] [-s] [-d depth:0..] [-D] [-v] object…", {
    spellings: {
      "-x": "f",
      "--force": "f",
      "--xpush": "f",
      "--local": "L",
      "--regions": "r",
      "--solids": "s",
      "--max-depth": "d",
      "--dry-run": "D",
      "--verbosity": "v",
    },
    anywhere: true,
    summary: "Moves the matrices below objects into their solids, or only down to the regions (-r), the solids' " +
      "members (-s) or a depth. -f copies what is needed in several forms, and -L spares what is used elsewhere. " +
      "-v lists the changes, and -D only lists them.",
    differences:
      "It warns of objects outside the trees that have changed shape. -d and -r follow the manual, where MGED 7.38 loses matrices or objects.",
    run([flags, ...tops], context, { db }) {
      const { changed, copies, affected } = pushDown(db, tops, {
        depth: flags.d || undefined,
        stopAtRegions: flags.r,
        stopAtSolids: flags.s,
        copies: flags.f,
        local: flags.L,
        dryRun: flags.D,
      });
      if (affected.length > 0) context.warn(`npush: this also changes ${affected.join(" ")}; -L -f would not`);
      if (flags.v || flags.D) {
        return lines([
          ...changed.map((name) => `M ${name}`),
          ...copies.map((name) => `A ${name}`),
        ]);
      }
    },
  }),
  command("pull combination:object…", {
    ignores: "[-d]",
    summary: "The reverse of `push`: centres each solid below combinations on the origin, and moves the placements " +
      "up into the matrices of their members. Nothing moves in those or in other trees.",
    differences: "MGED 7.38 fills the matrices with NaN.",
    run: (tops, _, { db }) => void pull(db, tops),
  }),
];

export const treeGroup: CommandGroup = { commands };
