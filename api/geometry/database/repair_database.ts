import { databaseCalls } from "../../../ffi/database_calls.ts";
import { showable } from "../notebook/showable.ts";

/** What {@linkcode repairDatabase} found. */
export interface RepairReport {
  /** The number of objects in the new file. */
  objects: number;
  /** The runs of bytes that held no whole object. */
  damaged: { start: number; end: number }[];
  /** The names that are used but were not found. */
  missing: string[];
  /** What else was odd. */
  warnings: string[];
}

/** Writes every whole object of a damaged v5 or v4 file to a new v5 file. The damaged file is left as it is. */
export async function repairDatabase(
  damaged: string,
  output: string,
  { overwrite = false }: { overwrite?: boolean } = {},
): Promise<RepairReport> {
  return showable("repair", (await databaseCalls.job("database.repair", [damaged, output, overwrite])).value);
}
