/** Tcl3D's scrolled widgets, on panels. */
import type { Panel } from "../panel/panel.ts";
import { makeWidget, type WidgetControl } from "../panel/widget.ts";

/** The kinds of scrolled widget. A list is a table with one column and no headings. */
export type ScrolledKind = "frame" | "text" | "table" | "canvas";

/** Where a scrolled widget goes. */
export interface ScrolledOptions {
  /** Shown above it. */
  title?: string;
  /** The name of a container of the panel; by default the panel itself. */
  parent?: string;
}

/**
 * Adds an empty widget, under a title, whose scroll bars appear when they are needed. Fill it with `panel.update`.
 *
 * @example
 * ```ts
 * import { Panel, tcl3d } from "../../mod.ts";
 *
 * const panel = new Panel("Report");
 * tcl3d.addScrolledWidget(panel, "table", "parts", { title: "Parts" });
 * panel.update("parts", { headings: ["Name", "Mass"], rows: [["wheel", "12 kg"]] });
 * ```
 */
export function addScrolledWidget(panel: Panel, kind: ScrolledKind, name: string, options: ScrolledOptions = {}): void {
  const controls: Record<ScrolledKind, WidgetControl> = {
    frame: { kind: "box", vertical: true, spacing: 0, even: false },
    text: { kind: "text", value: "", editable: true },
    table: { kind: "table", headings: [], rows: [], selected: [], select: "one" },
    canvas: { kind: "canvas", items: [], size: [0, 0], background: "#ffffff" },
  };
  const frame: WidgetControl = { kind: "frame", value: options.title ?? "", scrolls: true };
  panel.add(makeWidget(frameName(name), frame, [makeWidget(name, controls[kind])]), options.parent);
}

/** Changes the title of a widget that {@linkcode addScrolledWidget} made. `color` is a CSS colour. */
export function setScrolledTitle(panel: Panel, name: string, title: string, color?: string): void {
  panel.update(frameName(name), { value: title, color });
}

function frameName(name: string): string {
  return `${name}:title`;
}
