/** MGED's `dbupgrade`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { writeOutput } from "../../files/mod.ts";
import { Database } from "../../geometry/database.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { readSavedFile } from "../../support/saved_text.ts";
import { command } from "../../tcl/declare.ts";
import { Answers } from "../answers.ts";

/** An open file cannot be replaced, so the session works on the backup meanwhile. Returns warnings. */
async function upgrade(session: Session, path: string, backup: string): Promise<string[]> {
  writeOutput(backup, readSavedFile(path, "database"), { durable: true, mode: Deno.statSync(path).mode ?? undefined });
  session.useDatabase(await Database.open(backup, { readOnly: true }));
  try {
    return await session.db.saveAs(path);
  } finally {
    session.useDatabase(await Database.open(path, { batch: true }));
  }
}

export const upgradeCommand: SessionCommand = command("dbupgrade [-f] [answer…]", {
  usage: "[-f] [upgrade|cancel]",
  spellings: { "-force": "f" },
  summary: "Rewrites the open v4 database as v5, and keeps the original as FILE.R4.g. It asks first, unless it is " +
    "given `upgrade` or -f. Only -f replaces an earlier backup.",
  differences: "A database that is not v4 draws a warning, and no error.",
  async run([flags, ...words], context, session) {
    const { path, format } = session.db, backup = `${path}.R4.g`;
    if (format !== "v4" || path === undefined) {
      return context.warn(`dbupgrade: ${path ?? "the database"} is not a v4 file`);
    }
    if (!/\.g$/i.test(path)) throw new BilletError("unsupported", `${path} does not end in .g; use billet convert`);
    const wanted = flags.f || await new Answers(words, context).choice("what to do", { upgrade: true, cancel: false });
    if (!wanted) return;
    if (!flags.f && await Deno.lstat(backup).then(() => true, () => false)) {
      throw new BilletError("exists", `${backup} already exists; dbupgrade -f replaces it`);
    }
    (await upgrade(session, path, backup)).forEach((warning) => context.warn(`dbupgrade: ${warning}`));
    return `${path} is now v5; the original is ${backup}`;
  },
});
