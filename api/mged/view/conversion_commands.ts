import type { Vec2, Vec3 } from "../../geometry/objects/vectors.ts";
import { command } from "../../tcl/declare.ts";
import { formatNumbers } from "../../tcl/numbers.ts";
import { gridToView, viewToGrid } from "../../view/grid.ts";
import type { View } from "../../view/view.ts";
import type { ViewCommand } from "./view_command.ts";

/** A kind of coordinates in millimetres, and the way between it and view coordinates. */
interface Space {
  takes: "point" | "h,v:length";
  toView(view: View, point: number[]): Vec3;
  fromView(view: View, point: Vec3): number[];
}

const SPACES: Record<string, Space> = {
  model: {
    takes: "point",
    toView: (view, point) => view.toView(point as Vec3),
    fromView: (view, point) => view.toModel(point),
  },
  view: {
    takes: "point",
    toView: (view, point) => point.map((part) => 2 * part / view.size) as Vec3,
    fromView: (view, point) => point.map((part) => part * view.size / 2),
  },
  grid: { takes: "h,v:length", toView: (view, point) => gridToView(view, point as Vec2), fromView: viewToGrid },
};

function localConversion(from: string, to: string): ViewCommand {
  const { takes, toView } = SPACES[from];
  return command(`${from}2${to}_lu ${takes}`, {
    summary: `Converts a point from ${from} to ${to} coordinates, both in the database's units.`,
    run: ([point], _context, { view, unit }) => unit.format(SPACES[to].fromView(view, toView(view, point))),
  });
}

const names = Object.keys(SPACES);

export const conversionCommands: ViewCommand[] = [
  ...names.flatMap((from) => names.filter((to) => to !== from).map((to) => localConversion(from, to))),
  command("model2view [vector]", {
    aliases: ["m2v_point"],
    summary: "Converts a point from millimetres of the model to the view's -1 to 1, or gives the matrix that does.",
    run: ([at], _context, { view }) => formatNumbers(at ? view.toView(at) : view.modelToView),
  }),
  command("view2model [vector]", {
    aliases: ["v2m_point"],
    summary: "Converts a point from the view's -1 to 1 to millimetres of the model, or gives the matrix that does.",
    run: ([at], _context, { view }) => formatNumbers(at ? view.toModel(at) : view.viewToModel),
  }),
  command("view2model_vec vector", {
    summary: "Converts a vector from the view's axes to the model's.",
    run: ([vector], _context, { view }) => formatNumbers(view.directionToModel(vector)),
  }),
];
