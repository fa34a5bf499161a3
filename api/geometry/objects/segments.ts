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
