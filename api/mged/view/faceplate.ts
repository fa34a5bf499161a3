/** The menus and the status line that are drawn over a view. */
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { general } from "../../tcl/numbers.ts";
import { chosenLabel, menusOf } from "./buttons.ts";
import type { Pane } from "./pane.ts";
import type { ViewSession } from "./view_session.ts";

const [MARGIN, ROW_HEIGHT] = [4, 16];

function menuRows(
  viewing: ViewSession,
  { resources: { menus, variables } }: Pane,
): { label: string; title: boolean }[] {
  if (!variables.faceplate || !variables.orig_gui) return [];
  return menusOf(viewing).flatMap((labels, index) =>
    labels.slice(0, menus[index] ? undefined : 1).map((label, row) => ({ label, title: row === 0 }))
  );
}

/** The label of the menu item at a pixel, if there is one. */
export function menuItemAt(viewing: ViewSession, pane: Pane, x: number, y: number): string | undefined {
  const label = menuRows(viewing, pane)[Math.floor((y - MARGIN) / ROW_HEIGHT)]?.label;
  return label !== undefined && x <= 2 * MARGIN + (pane.display?.textWidth(label) ?? -Infinity) ? label : undefined;
}

export function paintFaceplate(viewing: ViewSession, pane: Pane, display: DisplayManager): void {
  const { view, resources: { colors, cursor } } = pane;
  const write = (text: string, baseline: number): void =>
    display.drawString(text, 2 * MARGIN / display.width - 1, 1 - 2 * baseline / display.height);
  const chosen = chosenLabel(viewing);
  menuRows(viewing, pane).forEach(({ label, title }, row) => {
    display.foreground = title ? colors.menu_title : label === chosen ? colors.menu_text1 : colors.menu_text2;
    write(label, ROW_HEIGHT * (row + 1));
  });
  const { editor: { state, illuminated, edit } } = viewing;
  const numbers = (values: number[], unit = viewing.unit.mm): string =>
    values.map((value) => general(Math.round(1e4 * value / unit) / 1e4, 5)).join(" ");
  const lines = [
    `center ${numbers(view.center)}  size ${numbers([view.size])}  aet ${numbers(view.aet, 1)}`,
    ...cursor.draw
      ? [`cursor a1 a2 ${numbers(cursor.angles, 1)}  dst ${numbers([cursor.distance * view.size / 2])}`]
      : [],
    ...illuminated ? [`${state.name} /${illuminated.join("/")}${edit ? `  at ${numbers(edit.handle)}` : ""}`] : [],
  ];
  display.foreground = colors.status_text1;
  lines.forEach((line, row) => write(line, display.height - 1.5 * MARGIN - ROW_HEIGHT * row));
  display.foreground = colors.center_dot;
  display.drawPoint(0, 0);
}
