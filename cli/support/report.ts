/** Reports as tables, JSON or CSV. */
import { aligned } from "../../api/text/mod.ts";
import type { Command } from "./command.ts";
import { length } from "./numbers.ts";

/** One value of a report; null is unknown. */
export type Cell = string | number | null;

/** The flags that {@linkcode withMeasureFlags} adds. */
export interface MeasureFlags {
  spacing?: number;
  json?: boolean;
  csv?: boolean;
}

/** Adds the flags of the subcommands that measure a model. */
export function withMeasureFlags(command: Command): Command {
  return command
    .option("--spacing <s>", "one pass with rays this far apart, in mm or with a unit", length)
    .option("--json", "print JSON")
    .flag({ usage: "--csv", description: "print CSV", conflicts: "json" });
}

/** A number to six digits, for people. */
export function short(value: number | null): string {
  return value === null ? "-" : String(Number(value.toPrecision(6)));
}

/** Aligned columns: text to the left, numbers to the right. */
export function table(headings: string[], rows: Cell[][]): string {
  const lines = [headings, ...rows.map((row) => row.map((cell) => typeof cell === "string" ? cell : short(cell)))];
  return `${aligned(lines, "  ", (column) => typeof rows[0]?.[column] !== "string").join("\n")}\n`;
}

/** RFC 4180 CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csv(headings: string[], rows: Cell[][]): string {
  return csvRows([headings, ...rows]);
}

/** Further rows of the same. */
export function csvRows(rows: Cell[][]): string {
  const field = (cell: Cell): string => {
    if (typeof cell !== "string") return String(cell ?? "");
    const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
    return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return rows.map((row) => `${row.map(field).join(",")}\n`).join("");
}

/** How good a refined measure is, as a line. */
export function accuracyLine({ error, spacing }: { error: number; spacing: number }): string {
  return `error     about ${Number((100 * error).toPrecision(2))}%, with rays ${
    Number(spacing.toPrecision(3))
  } mm apart\n`;
}
