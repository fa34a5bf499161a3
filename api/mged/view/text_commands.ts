/** The solid being edited, as text. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { adjustTclForm, getTclForm } from "../../geometry/database/tcl_form.ts";
import { solidNamed, transformSolid } from "../../geometry/edit/transform.ts";
import { invert, scaling } from "../../geometry/math/matrix.ts";
import type { Matrix, SolidObject } from "../../geometry/objects/mod.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { formatList, parseList } from "../../tcl/list.ts";
import { scratchWith } from "../../view/edit/scratch.ts";
import type { SolidEdit } from "../../view/edit/solid_edit.ts";
import { editText } from "../editor.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

function placed(solid: SolidObject, matrix: Matrix | undefined): SolidObject {
  return matrix ? transformSolid(solid, matrix) : solid;
}

/** The type, keys and values of the edited solid, as `get` gives them, after a matrix. */
function formOf(db: Database, { path, solid }: SolidEdit, matrix: Matrix | undefined): string {
  using scratch = scratchWith(db, path.at(-1)!, placed(solid, matrix));
  return getTclForm(scratch, path.at(-1)!);
}

/** Sets some values, given as {@linkcode formOf} gives them. */
function adjust(
  db: Database,
  edit: SolidEdit,
  matrix: Matrix | undefined,
  words: string[],
  context: CommandContext,
): void {
  const name = edit.path.at(-1)!;
  using scratch = scratchWith(db, name, placed(edit.solid, matrix));
  for (const warning of adjustTclForm(scratch, name, words)) context.warn(warning);
  edit.replace(placed(solidNamed(scratch, name), matrix && invert(matrix)));
}

async function ted(_args: string[], context: CommandContext, { editor, session }: ViewSession): Promise<void> {
  const { edit } = editor.require("ted", "SOL EDIT");
  const toLocal = session.unit.mm === 1 ? undefined : scaling(session.unit.fromMm(1));
  const [type, ...words] = parseList(formOf(session.db, edit, toLocal));
  const lines = words.flatMap((key, index) =>
    index % 2 === 0 ? [`${key}: ${words[index + 1].replace(/\s+/g, " ").trim()}`] : []
  );
  const saved = await editText(`# ${type} ${edit.path.at(-1)}, in the database's units\n${lines.join("\n")}\n`);
  const changes = saved.split(/\r\n?|\n/).map((line) => line.trim()).flatMap((line, index) => {
    if (line === "" || line.startsWith("#") || lines.includes(line)) return [];
    const [, key, value] = /^([^\s:]+)\s*:\s*(.*)$/.exec(line) ?? [];
    if (key === undefined) throw new BilletError("format", `line ${index + 1} is not "key: value": ${line}`);
    return [key, value];
  });
  if (changes.length > 0) adjust(session.db, edit, toLocal, changes, context);
}

export const textCommands: ViewCommand[] = [
  command("get_edit_solid [-c]", {
    aliases: ["get_sed"],
    summary:
      "Gives the edited solid's name and its parameters as `get` does; with `-c`, its path, and placed along that.",
    run([{ c: inContext }], context, { editor, session }) {
      const { edit } = editor.require(context.name, "SOL EDIT");
      const name = inContext ? `/${edit.path.join("/")}` : edit.path.at(-1)!;
      return `${formatList([name])} ${formOf(session.db, edit, inContext ? edit.placement : undefined)}`;
    },
  }),
  command("put_edit_solid [-c] type key value…", {
    aliases: ["put_sed"],
    summary: "Sets parameters of the edited solid, given as `get_edit_solid` gives them.",
    run([flags, type, ...words], context, { editor, session }) {
      const { edit } = editor.require(context.name, "SOL EDIT");
      const [own] = parseList(formOf(session.db, edit, undefined));
      if (type !== own && type !== edit.solid.type) {
        throw context.usageError(`the edited solid is of type ${own}, not ${type}`);
      }
      adjust(session.db, edit, flags.c ? edit.placement : undefined, words, context);
    },
  }),
  command("ted", {
    summary: "Opens the edited solid's parameters in `$EDITOR`, in the database's units.",
    differences: "The keys are those of `get`, and every type that `adjust` takes can be edited.",
    run: ted,
  }),
  command("reset_edit_solid", {
    aliases: ["sed_reset"],
    summary: "Gives the edited solid its parameters from the database again.",
    run: (_args, context, { editor }) => editor.require(context.name, "SOL EDIT").edit.reset(),
  }),
  command("oed_reset", {
    summary: "Drops the object edit so far, and goes on editing.",
    run: (_args, context, { editor }) => editor.require(context.name, "OBJ EDIT").edit.reset(),
  }),
  command("sed_apply", {
    aliases: ["oed_apply"],
    summary: "Writes the edit to the database, and goes on editing.",
    run: (_args, context, { editor }) => editor.require(context.name, "SOL EDIT", "OBJ EDIT").edit.apply(),
  }),
];
