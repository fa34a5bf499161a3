/** The density table inside a database, and where one is found when there is none inside. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { decodeText } from "../../support/decode_text.ts";
import { readSavedFile } from "../../support/saved_text.ts";
import type { Database } from "../database.ts";
import { bytesOf } from "../edit/binary.ts";
import {
  type Density,
  type DensityFile,
  formatDensities,
  isPlainDensityText,
  mergeDensities,
  parseDensities,
} from "./density_file.ts";

/** The hidden object that holds the table. */
export const DENSITIES = "_DENSITIES";

/** The bytes of the stored table, if there is one. */
export function storedDensityBytes(db: Database): Uint8Array | undefined {
  return db.has(DENSITIES) ? bytesOf(db.get(DENSITIES, "binunif")) : undefined;
}

/** The table stored in a database, which is empty if there is none. */
export function storedDensities(db: Database): DensityFile {
  return parseDensities(storedDensityBytes(db) ?? "");
}

/** Adds rows to the stored table, in place of any with the same ids. */
export function setDensities(db: Database, rows: readonly Density[]): void {
  store(db, formatDensities(mergeDensities([...storedDensities(db).densities, ...rows])));
}

/** Removes the stored table. */
export function clearDensities(db: Database): void {
  if (db.has(DENSITIES)) db.delete(DENSITIES);
}

function store(db: Database, text: string): void {
  db.put(DENSITIES, { type: "binunif", data: new Int8Array(new TextEncoder().encode(text).buffer) }, { hidden: true });
}

/** Reads a density file. It is an error if no line can be read or, when `strict`, if any cannot. */
export function readDensityFile(path: string, { strict = false }: { strict?: boolean } = {}): DensityFile {
  const file = parseDensities(readSavedFile(path, "density file"));
  const faults = file.faults.map((fault) => `${path}, ${fault}`);
  if (file.densities.length === 0 || (strict && faults.length > 0)) {
    throw new BilletError("format", faults.slice(0, 20).join("\n") || `${path} holds no densities`);
  }
  return { ...file, faults };
}

/** Adds the rows of a density file to the stored table, and returns what was read. */
export function importDensities(db: Database, path: string, options: { strict?: boolean } = {}): DensityFile {
  const file = readDensityFile(path, options), text = decodeText(readSavedFile(path, "density file"));
  // A first table in BRL-CAD's own form keeps its comments, which often say where the figures come from.
  if (!db.has(DENSITIES) && file.faults.length === 0 && isPlainDensityText(text)) store(db, text);
  else setDensities(db, file.densities);
  return file;
}

/** The `.density` file that stands in for a stored table: beside the database, in the working folder, or at home. */
export function findDensityFile(db: Database): string | undefined {
  const places = [
    () => db.path?.replace(/[^/\\]*$/, ".density"),
    () => `${Deno.cwd()}/.density`,
    () => (Deno.env.get("HOME") ?? Deno.env.get("USERPROFILE"))?.concat("/.density"),
  ];
  for (const place of places) {
    try {
      const path = place();
      if (path && Deno.statSync(path).isFile) return path;
    } catch {
      // A place that is missing, or that Deno may not look in, holds no table.
    }
  }
}

/** The file that {@linkcode activeDensities} reads, if it reads one. */
export function densityFileOf(db: Database, file?: string): string | undefined {
  return file ?? (db.has(DENSITIES) ? undefined : findDensityFile(db));
}

/** The table that counts: that of `file`, else the stored one, else that of a `.density` file. */
export function activeDensities(db: Database, file?: string): DensityFile {
  const path = densityFileOf(db, file);
  return path === undefined ? storedDensities(db) : readDensityFile(path);
}
