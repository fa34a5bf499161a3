/** A NURBS boundary representation, kept as bytes. It cannot be traced. */
export interface BrepObject {
  /** The type of object. */
  type: "brep";
  /** An openNURBS archive. */
  data: Uint8Array;
}

/** An untrimmed NURBS patch. */
export interface BsplineSurface {
  /** Numbers in a control point: 3, or 4 for (wx, wy, wz, w). */
  dimension: number;
  /** The order along a row. */
  uOrder: number;
  /** The order along a column. */
  vOrder: number;
  /** The knots along a row. */
  uKnots: number[];
  /** The knots along a column. */
  vKnots: number[];
  /** The number of rows of control points. */
  rows: number;
  /** The number of control points in a row. */
  columns: number;
  /** The control points, row by row, as one flat list. */
  points: number[];
}

/** NURBS patches that together enclose a solid. It cannot be traced. */
export interface BsplineObject {
  /** The type of object. */
  type: "bspline";
  /** The patches. */
  surfaces: BsplineSurface[];
}
