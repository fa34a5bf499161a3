/** The commands that scripts use to read and write objects as Tcl lists, and to search for them. */
import { Database } from "../../geometry/database.ts";
import { adjustTclForm, getTclForm, putTclForm } from "../../geometry/database/tcl_form.ts";
import { arbCorners } from "../../geometry/edit/arb.ts";
import { entryOf, splitPath } from "../../geometry/edit/paths.ts";
import { copyPlaced } from "../../geometry/edit/transform.ts";
import type { CommandGroup, SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { formatList } from "../../tcl/list.ts";
import { existsCommand } from "./exists_command.ts";
import { formCommand } from "./form_command.ts";
import { existing, lines, typeLabel } from "./names.ts";
import { objectScaleCommand } from "./placement_commands.ts";
import { searchCommand } from "./search_command.ts";

/** The subcommands of `db` that are commands of the same name. */
const SAME_NAMED = new Set(
  `
  adjust arced attr bo bot_face_sort bot_smooth c cat cc color comb comb_color copyeval cp dbip dump dup edcomb edit
  edmater expand facetize form g get get_type hide i item keep kill killall killtree l listeval ls lt make make_bb
  make_name match mater mirror mv mvall nirt nmg_collapse ocenter orotate oscale otranslate pathlist paths prcolor
  push put r rm rmap rmater rt_gettrees shader shells showmats summary title tol tops track unhide units whatid
  whichair whichid wmater xpush`.trim().split(/\s+/),
);

/** The other subcommands of `db`. */
const RENAMED = new Map([
  ["concat", "dbconcat"],
  ["find", "dbfind"],
  ["version", "dbversion"],
  ["open", "opendb"],
  ["close", "closedb"],
]);

const commands: SessionCommand[] = [
  command("get object|path:object [parameter]", {
    summary: "Gives the type and parameters of an object, or one parameter, in millimetres. A path places the object.",
    run([path, key], _, { db }) {
      if (!path.includes("/") || db.has(path)) return getTclForm(db, path, key);
      using scratch = Database.inMemory();
      const name = splitPath(path).at(-1)!;
      copyPlaced(scratch, path, name, db);
      return getTclForm(scratch, name, key);
    },
  }),
  command("put name type [parameter value]…", {
    summary: "Makes an object from a type and parameters such as `get` gives.",
    run: ([name, type, ...words], context, { db }) =>
      putTclForm(db, name, type, words).forEach((text) => context.warn(text)),
  }),
  command("adjust object parameter value…", {
    usage: "object parameter value [parameter value]…",
    summary: "Changes some parameters of an object.",
    differences: "A parameter that cannot be read is an error, which MGED 7.38 reports as success.",
    run: ([name, ...words], context, { db }) => adjustTclForm(db, name, words).forEach((text) => context.warn(text)),
  }),
  command("tab object…", {
    summary:
      "Lists objects as they are stored: the name, then the type and parameters in millimetres, then any attributes.",
    differences: "MGED 7.38 no longer has it.",
    run: (names, context, { db }) =>
      lines(
        existing(db, names, context).flatMap((name) => [
          `${formatList([name])} ${
            entryOf(db, name).major === 1 ? getTclForm(db, name).trimEnd() : typeLabel(entryOf(db, name))
          }`,
          ...Object.entries(db.attributes(name)).map((pair) => `\t${formatList(pair)}`),
        ]),
      ),
  }),
  command("get_type object|path:object", {
    summary: "Gives the type of an object, telling arb4 to arb8 apart.",
    run([path], _, { db }) {
      const { name, type } = entryOf(db, db.has(path) ? path : splitPath(path).at(-1)!);
      return type === "arb8" ? `arb${arbCorners(db.get(name, type)).length}` : type;
    },
  }),
  formCommand,
  existsCommand,
  searchCommand,
  command("db subcommand [argument…]", {
    summary: "Runs a database command, as in `db get x`. `db concat`, `db find` and `db version` are `dbconcat`, " +
      "`dbfind` and `dbversion`. `db oscale object factor [x y z]` scales as `orotate` turns. " +
      "`db move_arb_edge` and `db move_arb_face` (arb, number, point in millimetres) and `db rotate_arb_face` (arb, number, " +
      "fixed corner, angles) give the corners that an arb would have.",
    differences: "There is no `importFg4Section`, `log` or `observer`.",
    run([name, ...args], context, session) {
      if (/^(move|rotate)_arb_/.test(name)) {
        return import("./arb_previews.ts").then(({ arbPreviews }) =>
          arbPreviews.run([name, ...args], context, session)
        );
      }
      if (!SAME_NAMED.has(name) && !RENAMED.has(name)) {
        throw context.usageError(`the subcommands are ${[...SAME_NAMED, ...RENAMED.keys()].sort().join(" ")}`);
      }
      // Scripts call these in loops, and a direct call saves a turn through Tcl.
      const near = name === "oscale" ? objectScaleCommand : commands.find((command) => command.name === name);
      if (!near) return context.evaluate(formatList([RENAMED.get(name) ?? name, ...args]), { global: true });
      return near.run(args, context, session);
    },
  }),
];

export const formGroup: CommandGroup = { commands };
