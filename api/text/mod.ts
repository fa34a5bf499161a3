/** Words and tables for people to read, for the other areas and the `billet` program. `mod.ts` does not export it. */

/** A count with its noun, as in `2 regions`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The end of a path. */
export function lastName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The length of the longest text. */
export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, text.length), 0);
}

/** The width of each column that the first row has. */
export function columnWidths(rows: readonly (readonly string[])[]): number[] {
  return (rows[0] ?? []).map((_, column) => widest(rows.map((row) => row[column])));
}

/** A line for each row, with its cells in columns `gap` apart. They are set to the left, unless `toRight` says so. */
export function aligned(
  rows: readonly (readonly string[])[],
  gap = "  ",
  toRight?: (column: number) => boolean,
): string[] {
  const widths = columnWidths(rows);
  return rows.map((row) =>
    row.map((cell, at) => cell[toRight?.(at) ? "padStart" : "padEnd"](widths[at])).join(gap).trimEnd()
  );
}
