/** All the controls, in the order of drawing. */
import type { Vec3 } from "../../../geometry/objects/vectors.ts";
import { mean } from "../../../geometry/math/vector.ts";
import { measurementOf } from "../model/measure.ts";
import type { Workbench } from "../subject.ts";
import { THEME } from "../theme.ts";
import { help, legend, slider, statusLine, toolbar } from "./bars.ts";
import { ICON, type Icon } from "./icons.ts";
import type { Sheet } from "./sheet.ts";
import { detailsOf, sidebar, sidebarWidth } from "./sidebar.ts";
import { GAP, ROW, type Widget, widgetsAt } from "./widget.ts";

export function layout(sheet: Sheet, bench: Workbench, pointer: readonly number[]): Widget[] {
  const { state, subject } = bench, widgets = marks(sheet, bench);
  if (state.controls) {
    const bar = toolbar(sheet, bench), [left, top] = [sidebarWidth(sheet, bench), bar[0].height];
    widgets.push(...slider(sheet, bench, left), ...legend(sheet, bench, top), ...sidebar(sheet, bench, top), ...bar);
    // With no sidebar to hold them, the details go in the status line.
    const { title, facts = [] } = left === 0 && subject.model && detailsOf(state, subject.model) || {};
    const told = facts.filter(([name]) => name !== "path").map((fact) => fact.join(" ").trim());
    const { selection, spots } = state;
    const picked = spots
      ? title && told.join("  ")
      : selection && [selection.name, ...told, selection.detail].join("  ");
    widgets.push(...statusLine(sheet, bench, widgetsAt(widgets, pointer).find(({ tip }) => tip)?.tip, picked));
  }
  return state.help ? [...widgets, ...help(sheet, bench)] : widgets;
}

/** The points that are measured, the one that a click would take, and that of an overlap. */
function marks(sheet: Sheet, { state: { camera, spots = [], aim, overlap } }: Workbench): Widget[] {
  const at = (point: Vec3, width: number, height: number, lift: number, look: Partial<Widget>): Widget[] => {
    const [x, y] = camera.pixelOf(point)?.map((pixels) => pixels / sheet.zoom) ?? [];
    if (x === undefined) return [];
    return [{ x: Math.round(x - width / 2), y: Math.round(y - height / 2 - lift), width, height, ...look }];
  };
  const mark = (point: Vec3, icon: Icon): Widget[] => at(point, ICON, ICON, 0, { icon, color: THEME.measure });
  const widgets = spots.flatMap(({ point }) => mark(point, "dot"));
  if (aim) widgets.push(...mark(aim.point, aim.kind === "corner" ? "ring" : "dot"));
  if (overlap) widgets.push(...mark(overlap.found.point, "ring"));
  if (spots.length < 2) return widgets;
  const { ends, label: text } = measurementOf(spots[0], spots[1]);
  const look = { text, align: "center", fill: THEME.panel, opacity: 0.9, color: THEME.measure } as const;
  return [...at(mean(ends), sheet.textWidth(text) + 3 * GAP, ROW, ROW, look), ...widgets];
}
