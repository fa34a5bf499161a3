/** Every kind of value that shows itself in a notebook. This loads when the first one is shown. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Picture } from "../render/picture.ts";
import { gridSheet, summarySheet } from "./grid_sheets.ts";
import { databaseSheet, sceneSheet } from "./model_sheets.ts";
import * as rays from "./ray_sheets.ts";
import * as reports from "./report_sheets.ts";
import { mediaOf, type Sheet } from "./sheet.ts";

const SHEETS = {
  database: databaseSheet,
  scene: sceneSheet,
  picture: (picture: Picture): Sheet => ({
    title: `Picture of ${picture.width} × ${picture.height} pixels`,
    figures: [{ picture }],
    warnings: picture.warnings,
  }),
  grid: gridSheet,
  summary: summarySheet,
  ...reports,
  ...rays,
};

/** The type of each kind. */
export type Shown = { [Kind in keyof typeof SHEETS]: Parameters<typeof SHEETS[Kind]>[0] };

/** What the kernel sends for a value. One that has been closed says so. */
export async function bundleOf<Kind extends keyof Shown>(
  kind: Kind,
  value: Shown[Kind],
): Promise<Record<string, string>> {
  const sheets: { [Each in keyof Shown]: (value: Shown[Each]) => Sheet | Promise<Sheet> } = SHEETS;
  try {
    const sheet = await sheets[kind](value), media = await mediaOf(sheet);
    if (kind !== "picture" || sheet.warnings?.length) return media;
    // A bare image can be copied and saved from the page.
    return { "image/png": (await sheet.figures![0].picture.encode()).toBase64(), "text/plain": media["text/plain"] };
  } catch (error) {
    if (error instanceof BilletError && error.code === "closed") return mediaOf({ title: error.message });
    throw error;
  }
}
