/** Widgets' values as the text that scripts and `.gtf` files see. */
import { BilletError } from "../../ffi/billet_error.ts";
import { truthOf } from "../support/truth.ts";
import { readImage } from "./read_image.ts";
import type { Widget, WidgetOf } from "./widget.ts";

/** The value, spelt as GemTcl spells it: a slider has six decimals, so that `expr` divides it as a real number. */
export function valueText(widget: Widget): string {
  if (widget.kind === "table") return widget.selected.map((row) => widget.rows[row].join("\t")).join("\n");
  if (!("value" in widget)) throw noValue(widget);
  if (widget.kind === "slider") return widget.value.toFixed(6);
  if (widget.kind === "spin") return widget.value.toFixed(widget.digits);
  return String(typeof widget.value === "boolean" ? Number(widget.value) : widget.value);
}

/** The fields that change when `widget` is set to `text`. An image's file is looked for in `folders`, in order. */
export function valueFields(widget: Widget, text: string, folders: string[]): Partial<Widget> {
  switch (widget.kind) {
    case "spin":
    case "slider":
      return { value: Number(clamp(widget, text, widget.min, widget.max).toFixed(widget.digits)) };
    case "progress":
      return { value: clamp(widget, text, 0, 1) };
    case "notebook":
      return { value: Math.round(clamp(widget, text, 0, Math.max(0, widget.tabs.length - 1))) };
    case "toggle":
    case "check":
    case "expander":
      return { value: truthOf(text) ?? refuse(widget, "0 or 1", text) };
    case "radio":
      // As in GTK, only another of its group turns it off.
      return { value: (truthOf(text) ?? refuse(widget, "0 or 1", text)) || widget.value };
    case "entry":
      return { value: widget.maxLength ? [...text].slice(0, widget.maxLength).join("") : text };
    case "table":
      return { selected: text === "" ? [] : rowsNamed(widget, text) };
    case "combo":
      if (widget.editable || text === "" || widget.items.includes(text)) return { value: text };
      return refuse(widget, `one of ${widget.items.join(", ")}`, text);
    case "color":
      return { value: /^#[\da-f]{6}$/i.test(text) ? text.toLowerCase() : refuse(widget, "#rrggbb", text) };
    case "image":
      return { value: text, icon: "", dataUrl: text && readImage(text, folders) };
    default:
      if (!("value" in widget)) throw noValue(widget);
      return { value: text };
  }
}

/** What `glade_inputs` keeps of a widget, if it is an input. A password is never written, nor a text that the user cannot edit. */
export function savedText(widget: Widget): string | undefined {
  if (widget.kind === "combo" && !widget.editable) return String(widget.items.indexOf(widget.value));
  if (widget.kind === "spin" || widget.kind === "slider") return widget.value.toFixed(widget.digits);
  if (widget.kind === "entry" && widget.secret) return undefined;
  if (widget.kind === "text") return widget.editable ? widget.value : undefined;
  const inputs = ["entry", "combo", "toggle", "check", "radio", "file", "color"];
  return inputs.includes(widget.kind) ? valueText(widget) : undefined;
}

/** The value that a text of `glade_inputs` stands for. */
export function restoredText(widget: Widget, saved: string): string {
  if (widget.kind !== "combo" || widget.editable || !/^-?\d+$/.test(saved)) return saved;
  return saved === "-1" ? "" : widget.items[Number(saved)] ?? saved;
}

/** A line names a row by all of its cells, or by the first. */
function rowsNamed(table: WidgetOf<"table">, text: string): number[] {
  const rows = text.split("\n").map((line) => {
    const row = table.rows.findIndex((cells) => cells.join("\t") === line || cells[0] === line);
    return row < 0 ? refuse(table, "the first cell of one of its rows", line) : row;
  });
  return table.select === "many" || rows.length === 1 ? rows : refuse(table, "one row", text);
}

function clamp(widget: Widget, text: string, min: number, max: number): number {
  const number = text.trim() === "" ? NaN : Number(text);
  return Number.isFinite(number) ? Math.min(max, Math.max(min, number)) : refuse(widget, "a number", text);
}

function refuse(widget: Widget, wanted: string, text: string): never {
  throw new BilletError("invalid-argument", `"${widget.name}" takes ${wanted}, not "${text}"`);
}

function noValue(widget: Widget): BilletError {
  return new BilletError("invalid-argument", `the ${widget.kind} "${widget.name}" has no such value`);
}
