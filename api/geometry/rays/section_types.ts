import type { Vec3 } from "../objects/vectors.ts";
import type { ShotlineOptions } from "./shotline_types.ts";

/** What `scene.section` takes. */
export interface SectionOptions extends ShotlineOptions {
  /** Square to the plane, and towards the viewer; +z by default. */
  normal?: Readonly<Vec3>;
  /** A point of the plane; by default, the middle of the scene's extent. */
  point?: Readonly<Vec3>;
  /** What is to point up in the picture: by default +z, or +y for a level plane. */
  up?: Readonly<Vec3>;
  /** Shows a square so many millimetres wide about `point`. By default the picture fits what is cut. */
  span?: number;
  /** Pixels along the longer side of the cut; 1,024 by default. */
  size?: number;
  /** What has a colour of its own: by default each material, or each region if all are of one material. */
  colorBy?: "material" | "region";
}

/** A material or a region that a section cuts. */
export interface SectionEntry {
  /** The material's name or id, or the region's path. */
  name: string;
  /** Red, green and blue, from 0 to 255. It is the same in every section of a scene. */
  color: Vec3;
  /** What it has of the cut. */
  areaMm2: number;
  /** The indices in `scene.regions` of its regions that are cut. */
  regions: number[];
}

/** Two regions that overlap in a section. */
export interface SectionOverlap {
  /** The path of the one that keeps the overlap, and then the other's. */
  regions: [string, string];
  /** What both claim of the cut. */
  areaMm2: number;
}
