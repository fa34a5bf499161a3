// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** A view, in model space. */
export type Camera = {
  /** Where the rays start: a point in perspective, else the middle of a plane. */
  eye: [number, number, number];
  /** The unit vector to the right of the picture. */
  right: [number, number, number];
  /** The unit vector to the top of the picture. */
  up: [number, number, number];
  /** The width of the view, in millimetres. */
  size: number;
  /** The angle across the picture in degrees, or 0 for parallel rays. */
  perspective: number;
};

/** Whether outlines, creases and the borders between regions are drawn. */
export type Edges = "over" | "only";

/** How surfaces get their colour. */
export type LightingModel = "full" | "diffuse" | "normals" | "uv";

export type Picture = {
  scene: number;
  /** Absent once the database is closed; then no texture can be found. */
  database: number | null;
  settings: Settings;
  threads: number | null;
};

export type Rows = { width: number; flip: boolean };

/** Everything about a picture but the scene. */
export type Settings = {
  /** Pixels across. */
  width: number;
  /** Pixels down. */
  height: number;
  /** The view. */
  camera: Camera;
  /** Red, green and blue, from 0 to 255. */
  background: [number, number, number];
  /** The strength of the light that comes from the eye. */
  ambient: number;
  /** Rays through every pixel. */
  samples: number;
  /** Whether pixels that differ from a neighbour get 16 rays. */
  smooth: boolean;
  /** How surfaces get their colour. */
  model: LightingModel;
  /** A unit normal N and a distance d: whatever has N·P > d is cut away. */
  cut: [number, number, number, number] | null;
  /** Lines to draw. */
  edges: Edges | null;
};

/** The request and the answer of each call. */
export interface RenderCalls {
  "render.rgb": { request: Rows; value: null };
  "render.run": { request: Picture; value: Array<string> };
}

export const renderCalls: Library<RenderCalls> = new Library("geometry");
