import type { Vec2, Vec3 } from "../../geometry/objects/vectors.ts";
import { gridToView, viewToGrid } from "../../view/grid.ts";
import type { View } from "../../view/view.ts";
import { formatNumbers, parseNumbers, readVector } from "../numbers.ts";
import type { ViewCommand } from "./view_command.ts";

/** A kind of coordinates in millimetres, and the way between it and view coordinates. */
interface Space {
  usage: string;
  toView(view: View, point: number[]): Vec3;
  fromView(view: View, point: Vec3): number[];
}

const SPACES: Record<string, Space> = {
  model: {
    usage: "x y z",
    toView: (view, point) => view.toView(point as Vec3),
    fromView: (view, point) => view.toModel(point),
  },
  view: {
    usage: "x y z",
    toView: (view, point) => point.map((part) => 2 * part / view.size) as Vec3,
    fromView: (view, point) => point.map((part) => part * view.size / 2),
  },
  grid: { usage: "h v", toView: (view, point) => gridToView(view, point as Vec2), fromView: viewToGrid },
};

function localConversion(from: string, to: string): ViewCommand {
  const { usage, toView } = SPACES[from];
  return {
    name: `${from}2${to}_lu`,
    usage,
    summary: `Converts a point from ${from} to ${to} coordinates, both in the database's units.`,
    run(args, _context, { view, session: { mmPerUnit } }) {
      const point = parseNumbers(args, "the point", usage.split(" ").length).map((part) => part * mmPerUnit);
      return formatNumbers(SPACES[to].fromView(view, toView(view, point)), mmPerUnit);
    },
  };
}

const names = Object.keys(SPACES);

export const conversionCommands: ViewCommand[] = [
  ...names.flatMap((from) => names.filter((to) => to !== from).map((to) => localConversion(from, to))),
  {
    name: "model2view",
    aliases: ["m2v_point"],
    usage: "[x y z]",
    summary: "Converts a point from millimetres of the model to the view's -1 to 1, or gives the matrix that does.",
    run: (args, _context, { view }) =>
      formatNumbers(args.length ? view.toView(readVector(args, "the point")) : view.modelToView),
  },
  {
    name: "view2model",
    aliases: ["v2m_point"],
    usage: "[x y z]",
    summary: "Converts a point from the view's -1 to 1 to millimetres of the model, or gives the matrix that does.",
    run: (args, _context, { view }) =>
      formatNumbers(args.length ? view.toModel(readVector(args, "the point")) : view.viewToModel),
  },
  {
    name: "view2model_vec",
    usage: "x y z",
    summary: "Converts a vector from the view's axes to the model's.",
    run: (args, _context, { view }) => formatNumbers(view.directionToModel(readVector(args, "the vector"))),
  },
];
