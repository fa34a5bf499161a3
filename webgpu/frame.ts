/** What a display manager has been asked to draw: the input of the renderer and of the vector record. */
import type { Drawable } from "./drawable.ts";

/** Red, green and blue, each a whole number from 0 to 255. */
export type DisplayColor = readonly [red: number, green: number, blue: number];

/** A picture of 4 bytes a pixel (r, g, b, alpha), top row first. */
export interface DisplayImage {
  /** Pixels across. */
  width: number;
  /** Pixels down. */
  height: number;
  /** The bytes. */
  pixels: Uint8Array;
}

/** A rectangle in pixels from the top left of a display. */
export interface DisplayRectangle {
  /** The left edge. */
  x: number;
  /** The top edge. */
  y: number;
  /** Pixels across. */
  width: number;
  /** Pixels down. */
  height: number;
}

/** The heights in pixels that a line of text can have. */
export type DisplayTextSize = 16 | 24 | 32;

/** A user's shaders, compiled on the device of `openGpu`. `DRAW_WGSL` declares what they receive. */
export interface DisplayProgram {
  /** The vertex stage. */
  vertex: GPUProgrammableStage;
  /** The fragment stage, which returns a colour at location 0. */
  fragment: GPUProgrammableStage;
}

/** A drawable, with the state that it was drawn in. */
export interface GeometryItem {
  type: "geometry";
  drawable: Drawable;
  /** Model to view. Without it, positions are screen coordinates from -1 to 1. */
  matrix?: readonly number[];
  color: DisplayColor;
  /** Whether `color` replaces the drawable's own colours. */
  recolored: boolean;
  lineWidth: number;
  dashed: boolean;
  light?: boolean;
  /** Whether its triangles are the outside of closed solids. */
  solid?: boolean;
  /** From 0 to 1; 1 if it is absent. */
  opacity?: number;
  depthTest?: boolean;
  perspective?: boolean;
  /** The box of view coordinates to clip to, in the order and units of `bounds`. */
  bounds?: readonly number[];
  clipPlane?: readonly number[];
  program?: DisplayProgram;
}

/** One line of text. */
export interface FrameText {
  /** The kind of shape. */
  type: "text";
  /** The characters. */
  text: string;
  /** The left end of the baseline, in pixels from the left. */
  x: number;
  /** The baseline, in pixels from the top. */
  y: number;
  /** The height of the line in pixels. */
  size: DisplayTextSize;
  /** The colour. */
  color: DisplayColor;
}

/** A filled rectangle. */
export interface FrameRectangle extends DisplayRectangle {
  /** The kind of shape. */
  type: "rectangle";
  /** The colour. */
  color: DisplayColor;
  /** From 0 (invisible) to 1. */
  opacity: number;
}

/** A picture, stretched over a rectangle. */
export interface FrameImage extends DisplayRectangle {
  /** The kind of shape. */
  type: "image";
  /** The picture. */
  image: DisplayImage;
}

/** What is laid over the frame in pixel coordinates, with no depth. */
export type OverlayItem = FrameText | FrameRectangle | FrameImage;

export type Item = GeometryItem | OverlayItem;

export interface Frame {
  width: number;
  height: number;
  background: DisplayColor;
  items: readonly Item[];
}
