/** What a value shows in a notebook, and that as HTML and as plain text. All text is escaped here, and only here. */
import { escapeXml } from "../../support/escape_xml.ts";
import { aligned } from "../../text/mod.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { Picture } from "../render/picture.ts";

/** A list of numbers is a point, and a `swatch` is a patch of colour. */
export type Cell = string | number | boolean | null | undefined | readonly number[] | { swatch: Readonly<Vec3> };

export interface Table {
  title: string;
  headings: string[];
  /** The first few of `count`. */
  rows: Cell[][];
  count: number;
}

export interface Sheet {
  title: string;
  figures?: { picture: Picture; caption?: string }[];
  /** One with no value is left out. */
  facts?: Record<string, Cell>;
  tables?: Table[];
  warnings?: readonly string[];
}

/** A notebook is saved with its outputs, so a long list is cut. */
export const MOST_ROWS = 25;

/** A table with a row for each item. A column that has nothing in it is left out. */
export function table<Item>(
  title: string,
  items: readonly Item[],
  columns: Record<string, (item: Item) => Cell>,
): Table {
  const shown = items.slice(0, MOST_ROWS);
  const filled = Object.entries(columns).filter(([, read]) =>
    shown.some((item) => textOf(read(item)) !== "" || isSwatch(read(item)))
  );
  const rows = shown.map((item) => filled.map(([, read]) => read(item)));
  return { title, headings: filled.map(([heading]) => heading), rows, count: items.length };
}

export function textOf(cell: Cell): string {
  if (cell === null || cell === undefined || isSwatch(cell)) return "";
  if (typeof cell === "boolean") return cell ? "yes" : "no";
  // A name must not break a line, or carry a terminal's codes.
  if (typeof cell === "string") return cell.replace(/\p{Cc}/gu, "\ufffd");
  if (typeof cell !== "number") return cell.map(textOf).join(", ");
  return String(Number.isSafeInteger(cell) ? cell : Number(cell.toPrecision(6)));
}

function isSwatch(cell: Cell): cell is { swatch: Readonly<Vec3> } {
  return typeof cell === "object" && cell !== null && "swatch" in cell;
}

/** The sheet by media type, as Jupyter takes it. */
export async function mediaOf(
  { title, figures = [], facts = {}, tables = [], warnings = [] }: Sheet,
): Promise<Record<string, string>> {
  const stated = Object.entries(facts).filter(([, cell]) => textOf(cell) !== "");
  const listed = [...tables, table("Warnings", warnings, { "": (text) => text })].filter(({ count }) => count > 0);
  const images = await Promise.all(figures.map(async ({ picture, caption }) => {
    const image = `<img src="data:image/png;base64,${(await picture.encode()).toBase64()}" alt="${
      html(caption ?? title)
    }">`;
    return `<figure style="display:inline-block;margin:4px 12px 4px 0">${image}<figcaption>${
      html(caption)
    }</figcaption></figure>`;
  }));
  const parts = [
    `<p><b>${html(title)}</b></p>`,
    `<div>${images.join("")}</div>`,
    `<table>${
      stated.map(([name, cell]) => `<tr>${cellHtml("th", name)}<td style="text-align:left">${html(cell)}</td></tr>`)
        .join("")
    }</table>`,
    ...listed.map(tableHtml),
  ];
  return {
    // The classes keep a name with dollar signs from being set as mathematics.
    "text/html": `<div class="tex2jax_ignore mathjax_ignore">${parts.join("\n")}</div>`,
    "text/plain": [textOf(title), ...alignedCells(stated), ...listed.flatMap(tableLines)].join("\n"),
  };
}

function html(cell: Cell): string {
  if (isSwatch(cell)) return `<span style="color:rgb(${cell.swatch.map(Number)})">██</span>`;
  return escapeXml(textOf(cell)).replaceAll('"', "&quot;");
}

function cellHtml(tag: "th" | "td", cell: Cell, like: Cell = cell): string {
  return `<${tag} style="text-align:${typeof like === "number" ? "right" : "left"}">${html(cell)}</${tag}>`;
}

function captionOf({ title, rows, count }: Table): string {
  return count > rows.length ? `${title}: the first ${rows.length} of ${count}` : title;
}

function tableHtml(shown: Table): string {
  const head = shown.headings.map((heading, column) => cellHtml("th", heading, shown.rows[0][column] ?? 0)).join("");
  const body = shown.rows.map((row) => `<tr>${row.map((cell) => cellHtml("td", cell)).join("")}</tr>`).join("");
  const top = shown.headings.some(Boolean) ? `<thead><tr>${head}</tr></thead>` : "";
  return `<p>${html(captionOf(shown))}</p><table>${top}<tbody>${body}</tbody></table>`;
}

function tableLines(shown: Table): string[] {
  return ["", textOf(captionOf(shown)), ...alignedCells([shown.headings, ...shown.rows]).filter(Boolean)];
}

function alignedCells(rows: Cell[][]): string[] {
  return aligned(rows.map((row) => row.map(textOf)));
}
