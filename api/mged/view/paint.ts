/** Draws one frame of a pane: the geometry, then the grid, axes, cursor, rubber band and faceplate. */
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { arbCorners } from "../../geometry/edit/arb.ts";
import { IDENTITY, multiply, transformPoint, transformVector } from "../../geometry/math/matrix.ts";
import { along, AXES, DEGREE, scale } from "../../geometry/math/vector.ts";
import type { Matrix, Vec2, Vec3 } from "../../geometry/objects/vectors.ts";
import { cursorLines, followAnchors } from "../../view/angle_cursor.ts";
import { SolidEdit } from "../../view/edit/solid_edit.ts";
import { gridDots } from "../../view/grid.ts";
import { paintFaceplate } from "./faceplate.ts";
import type { Layer } from "./layers.ts";
import { paintMarks } from "./mark_layers.ts";
import type { Pane } from "./pane.ts";
import type { ViewSession } from "./view_session.ts";

/** MGED's display units from the centre to an edge. */
export const DISPLAY_UNITS = 2048;

/** Unless `shaded`, it draws the layers as they are and no surfaces. */
export function paintPane(viewing: ViewSession, pane: Pane, layers: readonly Layer[], shaded = true): void {
  const [display, { colors, variables }] = [pane.display!, pane.resources];
  display.background = colors.bg;
  display.drawBegin();
  if (variables.fb && pane.picture) {
    // The picture is as wide as the view, and so as the display.
    const height = display.width * pane.picture.height / pane.picture.width;
    display.drawImage(pane.picture, { x: 0, y: (display.height - height) / 2, width: display.width, height });
  } else if (variables.fb) display.drawFramebuffer();
  const toScreen = multiply(projection(variables.perspective), pane.view.modelToView);
  const tints = { highlight: colors.geo_hl, default: colors.geo_def, own: undefined };
  const { shading, editor: { illuminated } } = viewing, pixel = pane.view.size / display.width;
  const lit = illuminated && `/${illuminated.join("/")}/`, { zbuffer } = display;
  display.zbuffer ||= shaded && shading.active;
  display.loadMatrix(toScreen);
  const palette = { plain: colors.geo_def, background: colors.bg, lit, pixel };
  for (const opaque of shaded ? [true, false] : []) shading.paint(display, palette, opaque);
  for (
    const { drawable, matrix, paint } of layers.toSorted((a, b) =>
      +(a.paint === "highlight") - +(b.paint === "highlight")
    )
  ) {
    display.loadMatrix(multiply(toScreen, matrix));
    if (paint === "highlight") display.zbuffer = zbuffer;
    display.draw(shaded ? shading.lines(drawable, pixel) : drawable, {
      color: tints[paint],
      lineWidth: variables.linewidth,
      dashed: variables.linestyle === "d",
    });
  }
  display.zbuffer = zbuffer;
  display.normal();
  paintMarks(viewing.marks.all, toScreen, display);
  for (const paintOverlay of [paintGrid, paintAxes, paintLabels, paintCursor, paintRubberBand]) {
    paintOverlay(viewing, pane, display);
    [display.lineWidth, display.dashed] = [1, false];
  }
  if (variables.faceplate) paintFaceplate(viewing, pane, display);
  display.drawEnd();
}

/** From view coordinates to those of the screen, seen from the eye with this angle across, if it is above zero. */
function projection(degrees: number): Matrix {
  if (degrees <= 0) return IDENTITY;
  const zoom = 1 / Math.tan(degrees * DEGREE / 2);
  return [zoom, 0, 0, 0, 0, zoom, 0, 0, 0, 0, 1, 0, 0, 0, -1, 1];
}

/** View coordinates have the same unit both ways, and a display's do not. */
function line(display: DisplayManager, from: Vec2 | Vec3, to: Vec2 | Vec3): void {
  display.drawLine(from[0], from[1] * display.aspect, to[0], to[1] * display.aspect);
}

function label(display: DisplayManager, text: string, [x, y]: Vec3): void {
  display.drawString(text, x, y, { useAspect: true });
}

function paintGrid({ session }: ViewSession, pane: Pane, display: DisplayManager): void {
  if (!pane.resources.grid.draw) return;
  display.foreground = pane.resources.colors.grid;
  for (const [x, y] of gridDots(pane.view, pane.grid(session.unit), 1 / display.aspect)) {
    display.drawPoint(x, y * display.aspect);
  }
}

function paintAxes({ editor: { edit }, session }: ViewSession, pane: Pane, display: DisplayManager): void {
  const { view, resources: { axes, colors } } = pane;
  const paint = (origin: Vec3, size: number, width: number, [color, textColor]: Vec3[], turned = IDENTITY): void => {
    for (const [name, axis] of Object.entries(AXES)) {
      const way = transformVector(multiply(view.rotation, turned), axis);
      const [from, to] = [-1, 1].map((side) => along(origin, way, side * size / (2 * DISPLAY_UNITS)));
      [display.foreground, display.lineWidth] = [color, width];
      line(display, from, to);
      display.foreground = textColor;
      label(display, name.toUpperCase(), to);
    }
  };
  if (axes.model_draw) {
    const origin = view.toView(scale(axes.model_pos, session.unit.mm));
    paint(origin, axes.model_size, axes.model_linewidth, [colors.model_axes, colors.model_axes_label]);
  }
  if (axes.view_draw) {
    const origin = scale([axes.view_pos[0], axes.view_pos[1] / display.aspect, 0], 1 / DISPLAY_UNITS);
    paint(origin, axes.view_size, axes.view_linewidth, [colors.view_axes, colors.view_axes_label]);
  }
  if (axes.edit_draw && edit) {
    const [before, now] = [edit.keypoint, edit.handle].map((point) => view.toView(point));
    paint(before, axes.edit_size1, axes.edit_linewidth1, [colors.edit_axes1, colors.edit_axes_label1]);
    paint(now, axes.edit_size2, axes.edit_linewidth2, [colors.edit_axes2, colors.edit_axes_label2], edit.turned);
  }
}

/** Numbers the corners of an arb that is being edited, since its menus name them. */
function paintLabels({ editor: { edit } }: ViewSession, { view, resources }: Pane, display: DisplayManager): void {
  if (!(edit instanceof SolidEdit) || edit.solid.type !== "arb8" || resources.variables.perspective > 0) return;
  display.foreground = resources.colors.geo_label;
  for (const [index, corner] of arbCorners(edit.solid).entries()) {
    label(display, String(index + 1), view.toView(transformPoint(edit.placement, corner)));
  }
}

function paintCursor(
  _studio: ViewSession,
  { view, resources: { cursor, colors } }: Pane,
  display: DisplayManager,
): void {
  if (!cursor.draw) return;
  followAnchors(cursor, view);
  for (const { from, to, kind } of cursorLines(cursor)) {
    [display.foreground, display.dashed] = [kind === "tick" ? colors.adc_tick : colors.adc_line, kind === "dashed"];
    line(display, from, to);
  }
}

function paintRubberBand(
  _studio: ViewSession,
  { resources: { rubberBand, colors } }: Pane,
  display: DisplayManager,
): void {
  const { draw, pos, dim, linewidth, linestyle } = rubberBand;
  if (!draw) return;
  const [[left, right], [bottom, top]] = [display.width, display.height].map((pixels, axis) =>
    [pos[axis], pos[axis] + dim[axis]].map((at) => 2 * (at + 0.5) / pixels - 1)
  );
  [display.foreground, display.lineWidth, display.dashed] = [colors.rubber_band, linewidth, linestyle === "d"];
  for (const y of [bottom, top]) display.drawLine(left, y, right, y);
  for (const x of [left, right]) display.drawLine(x, bottom, x, top);
}
