import assert from "node:assert/strict";
import { Database, openViewer, type Vec3, type Viewer, type ViewerOptions } from "../../mod.ts";
import { scratch } from "../support/scratch.ts";

export const reddish = (red: number, green: number, blue: number) => red > 20 + Math.max(green, blue) && green <= blue;
export const greenish = (red: number, green: number, blue: number) => green > 20 + Math.max(red, blue);
export const near = (actual: number, expected: number, within = 1e-6) =>
  assert.ok(Math.abs(actual - expected) <= within, `${actual} is not ${expected}`);

export function sphere(radius: number, center: Vec3 = [0, 0, 0]) {
  return {
    type: "ell" as const,
    center,
    a: [radius, 0, 0] as Vec3,
    b: [0, radius, 0] as Vec3,
    c: [0, 0, radius] as Vec3,
  };
}

/** A red shell of radii 100 and 60, with a green core of radius 30. */
export async function model() {
  const folder = scratch(), path = folder.path("balls.g");
  using db = await Database.create(path);
  db.transaction(() => {
    for (const radius of [100, 60, 30]) db.put(`ball${radius}`, sphere(radius));
    const members = [{ name: "ball100" }, { name: "ball60", op: "subtract" as const }];
    db.put("shell.r", { type: "comb", region: true, color: [255, 0, 0], members });
    db.put("core.r", { type: "comb", region: true, color: [0, 255, 0], members: [{ name: "ball30" }] });
    db.put("all", { type: "comb", members: [{ name: "shell.r" }, { name: "core.r" }] });
  });
  return { ...folder, file: path };
}

/** 260 pixels across 260 mm, looking down x. */
export function open(source: Parameters<typeof openViewer>[0], options: ViewerOptions = {}): Promise<Viewer> {
  return openViewer(source, { offscreen: true, bare: true, width: 260, height: 260, view: "front", ...options });
}

export function press({ display }: Viewer, ...keys: string[]): void {
  for (const key of keys) display.inject({ type: "keydown", key });
}

export function click({ display }: Viewer, x: number, y: number): void {
  for (const type of ["press", "release"] as const) display.inject({ type, button: "left", x, y });
}

export async function picture(viewer: Viewer) {
  await viewer.settled();
  return viewer.display.readPixels();
}

export function box([x0, y0, z0]: Vec3, [x1, y1, z1]: Vec3) {
  const face = (z: number): Vec3[] => [[x0, y0, z], [x1, y0, z], [x1, y1, z], [x0, y1, z]];
  return { type: "arb8" as const, points: [...face(z0), ...face(z1)] };
}

/** Scales about the origin, and then moves. */
export function placing([x, y, z]: Vec3, [a, b, c]: Vec3 = [1, 1, 1]): number[] {
  return [a, 0, 0, x, 0, b, 0, y, 0, 0, c, z, 0, 0, 0, 1];
}
