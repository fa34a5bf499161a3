/// <reference lib="dom" />
import type { Widget, WidgetOf } from "../widget.ts";
import { el } from "./dom.ts";
import { TabStrip } from "./tab_strip.ts";
import type { View, ViewContext } from "./view.ts";

/** GTK's widgets have padding of their own, and ours would touch without this. */
export const LEAST_GAP = 8;
export const MOST_TRACKS = 500;

/** Whether a widget, or one inside it, is the better for more room. */
export function wantsRoom(widget: Widget): boolean {
  return ["display", "text", "table", "canvas", "console"].includes(widget.kind) || widget.children.some(wantsRoom);
}

export function boxView(box: WidgetOf<"box">, { build }: ViewContext): View {
  const children = box.children.map((child) => {
    const element = build(child);
    if (box.even) element.style.flex = "1 1 0";
    else if (child.place.expand?.[Number(box.vertical)] ?? wantsRoom(child)) element.style.flexGrow = "1";
    return element;
  });
  const element = el("div", { className: box.vertical ? "vertical" : "horizontal" }, ...children);
  element.style.gap = `${Math.max(LEAST_GAP, box.spacing)}px`;
  return { element };
}

export function gridView(grid: WidgetOf<"grid">, { build }: ViewContext): View {
  const cellOf = (child: Widget): number[] => child.place.cell ?? [0, 0, 1, 1];
  const tracks = (axis: 0 | 1): string => {
    const ends = grid.children.map((child) => cellOf(child)[axis] + cellOf(child)[axis + 2]);
    const grows = (track: number): boolean =>
      grid.children.some((child, index) =>
        ends[index] === track + 1 && child.place.expand?.[axis] &&
        (axis === 0 ? child.kind !== "label" : wantsRoom(child))
      );
    const length = Math.min(MOST_TRACKS, Math.max(1, ...ends));
    return Array.from({ length }, (_, track) => grid.even || grows(track) ? "1fr" : "auto").join(" ");
  };
  // In reading order, which the Tab key follows.
  const sorted = grid.children.toSorted((a, b) => cellOf(a)[1] - cellOf(b)[1] || cellOf(a)[0] - cellOf(b)[0]);
  const element = el(
    "div",
    {},
    ...sorted.map((child) => {
      const cell = build(child);
      if (!child.place.cell) return cell;
      const [column, row, columns, rows] = child.place.cell;
      cell.style.gridArea = `${row + 1} / ${column + 1} / span ${rows} / span ${columns}`;
      return cell;
    }),
  );
  Object.assign(element.style, {
    gridTemplateColumns: tracks(0),
    gridTemplateRows: tracks(1),
    gap: grid.spacing.map((gap) => `${Math.max(LEAST_GAP, gap)}px`).reverse().join(" "),
  });
  return { element };
}

export function fixedView(fixed: WidgetOf<"fixed">, { build }: ViewContext): View {
  // All share one cell and are pushed out by margins, so that the container grows to hold them.
  const place = (child: Widget): HTMLElement => {
    const [x, y] = child.place.at ?? [0, 0];
    const element = build(child);
    element.style.margin = `${y}px 0 0 ${x}px`;
    return element;
  };
  return { element: el("div", {}, ...fixed.children.map(place)) };
}

export function frameView(frame: WidgetOf<"frame">, { build }: ViewContext): View<typeof frame> {
  const title = el("h3");
  const body = el("div", { className: frame.scrolls ? "body scrolls" : "body" }, ...frame.children.map(build));
  const element = el("div", { role: "group" }, title, body);
  return {
    element,
    show({ value, color = "" }): void {
      element.ariaLabel = title.textContent = value;
      title.style.color = color;
    },
  };
}

export function expanderView(expander: WidgetOf<"expander">, context: ViewContext): View<typeof expander> {
  const body = el("div", { className: "body" }, ...expander.children.map(context.build));
  const summary = el("summary", { onclick: () => context.change(expander, !element.open) }, expander.label);
  const element: HTMLDetailsElement = el("details", {}, summary, body);
  return { element, show: ({ value }) => element.open = value };
}

export function notebookView(notebook: WidgetOf<"notebook">, context: ViewContext): View<typeof notebook> {
  const pages = notebook.children.map((child) =>
    el("div", { className: "body", role: "tabpanel" }, context.build(child))
  );
  const turnTo = (selected: number): void => {
    strip.show(notebook.tabs, selected);
    pages.forEach((page, index) => page.hidden = index !== selected);
  };
  const strip = new TabStrip(notebook.name, (index) => (turnTo(index), context.change(notebook, index)));
  return { element: el("div", {}, strip.element, ...pages), show: ({ value }) => turnTo(value) };
}

export function unknownView(unknown: WidgetOf<"unknown">, { build }: ViewContext): View {
  const label = el("span", { className: "hint" }, `${unknown.className} “${unknown.name}” is not supported`);
  return { element: el("div", {}, label, ...unknown.children.map(build)) };
}
