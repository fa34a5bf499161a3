import type { Vec2, Vec3 } from "./vectors.ts";

/** A control point of a pipe. */
export interface PipePoint {
  /** The corner that the bend cuts. */
  position: Vec3;
  /** The bore; 0 is solid. */
  innerDiameter?: number;
  /** The outside diameter. */
  outerDiameter: number;
  /** The radius of the centre line in the bend. */
  bendRadius: number;
}

/** A tube or wire of straight runs and circular bends. */
export interface PipeObject {
  /** The type of object. */
  type: "pipe";
  /** The control points, from one end to the other. */
  points: PipePoint[];
}

/** A sketch swept along a line. */
export interface ExtrudeObject {
  /** The type of object. */
  type: "extrude";
  /** Where the origin of the sketch goes. */
  base: Vec3;
  /** The sweep, which may lean. */
  height: Vec3;
  /** Where a unit of the sketch's x goes. */
  u: Vec3;
  /** Where a unit of the sketch's y goes. */
  v: Vec3;
  /** The name of the sketch. */
  sketch: string;
}

/** A sketch swept about an axis. Its x is the distance from the axis, and its y the distance along it. */
export interface RevolveObject {
  /** The type of object. */
  type: "revolve";
  /** Where the origin of the sketch goes. */
  base: Vec3;
  /** The direction of the axis. */
  axis: Vec3;
  /** The direction from the axis in which the sweep starts. */
  start: Vec3;
  /** The sweep in radians, counter-clockwise about `axis`. */
  angle: number;
  /** The name of the sketch. */
  sketch: string;
}

/** Curves in a plane, with no volume of their own. */
export interface SketchObject {
  /** The type of object. */
  type: "sketch";
  /** Where its origin is drawn. */
  origin: Vec3;
  /** Where a unit of its x is drawn. */
  u: Vec3;
  /** Where a unit of its y is drawn. */
  v: Vec3;
  /** The points that the segments refer to. */
  vertices: Vec2[];
  /** The curves. */
  segments: SketchSegment[];
}

/** An annotation: curves and text that face the viewer, with no volume. */
export interface AnnotObject {
  /** The type of object. */
  type: "annot";
  /** The point of the model that it is attached to. */
  anchor: Vec3;
  /** The points that the segments refer to. */
  vertices: Vec2[];
  /** The curves. */
  segments: SketchSegment[];
}

/** A straight line. */
export interface SketchLine {
  /** The kind of curve. */
  kind: "line";
  /** The index of the first vertex. */
  start: number;
  /** The index of the last vertex. */
  end: number;
  /** Whether it is followed from its end to its start. */
  reversed?: boolean;
}

/** A circular arc, or a full circle. */
export interface SketchArc {
  /** The kind of curve. */
  kind: "arc";
  /** The index of the first vertex. */
  start: number;
  /** The index of the last vertex. */
  end: number;
  /** The radius. Zero or less makes a full circle about `end`, through `start`. */
  radius: number;
  /** Whether the centre is on the left, going from `start` to `end`. */
  centerIsLeft?: boolean;
  /** Whether it runs clockwise. */
  clockwise?: boolean;
  /** Whether it is followed from its end to its start. */
  reversed?: boolean;
}

/** A Bézier curve. */
export interface SketchBezier {
  /** The kind of curve. */
  kind: "bezier";
  /** The indices of the control points; one more than the degree. */
  points: number[];
  /** Whether it is followed from its end to its start. */
  reversed?: boolean;
}

/** A NURBS curve. */
export interface SketchNurbs {
  /** The kind of curve. */
  kind: "nurbs";
  /** One more than the degree. */
  order: number;
  /** BRL-CAD's code for the kind of control point; odd if there are weights. */
  pointType: number;
  /** The knots. */
  knots: number[];
  /** The indices of the control points. */
  points: number[];
  /** One for each control point of a rational curve. */
  weights?: number[];
  /** Whether it is followed from its end to its start. */
  reversed?: boolean;
}

/** A label, in annotations only. */
export interface SketchText {
  /** The kind of curve. */
  kind: "text";
  /** The index of the vertex where it is placed. */
  vertex: number;
  /** 1 to 9: the bottom, middle and top rows, each left, centre, right. */
  placement: number;
  /** The words. */
  text: string;
  /** The height of the letters. */
  size: number;
  /** The angle of the text in degrees. */
  rotation?: number;
  /** Whether it is followed from its end to its start. */
  reversed?: boolean;
}

/** One curve of a sketch or an annotation. Vertices are counted from 0. */
export type SketchSegment = SketchLine | SketchArc | SketchBezier | SketchNurbs | SketchText;
