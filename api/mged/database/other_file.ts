/** The files that a command reads beside the open database. */
import { Database } from "../../geometry/database.ts";
import type { CommandContext } from "../../tcl/command.ts";

/** Opens a file to read, and passes on its warnings. The edits of `open` are written first, as it may be that file. */
export async function openOther(open: Database | undefined, file: string, context: CommandContext): Promise<Database> {
  if (open && !open.readOnly) open.flush();
  const other = await Database.open(file, { readOnly: true });
  for (const warning of other.warnings) context.warn(`${file}: ${warning}`);
  return other;
}
