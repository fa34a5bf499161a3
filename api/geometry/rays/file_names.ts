/** Checks the names of files before the work that fills them. Each throws if a file cannot be written. */
import { invalid } from "../../../ffi/billet_error.ts";
import { checkOutput } from "../../files/mod.ts";
import { whole } from "../../support/checks.ts";
import { MAX_VIEWS } from "./view_grid.ts";

const NUMBER = /%(0\d)?d/;

/** A `.npy` file, along with its side file. */
export function checkNpyOutput(path: string): void {
  if (!/\.npy$/i.test(path)) throw invalid(`${path}: the name must end in .npy`);
  [path, `${path}.json`].forEach((each) => checkOutput(each));
}

export function checkSectionName(path: string): void {
  if (!/\.(svg|png|jpe?g)$/i.test(path)) throw invalid(`${path}: a section's name must end in .png, .svg or .jpg`);
  checkOutput(path);
}

/** The names of `count` PNG or `.npy` files, one for each of some `item`, numbered from 0 at `%d` or `%04d`. */
export function numberedPaths(path: string, count: number, item: string): string[] {
  if (!/\.(npy|png)$/i.test(path)) throw invalid(`${path}: the name must end in .png or .npy`);
  if (count > 1 && !NUMBER.test(path)) {
    throw invalid(`${path}: the name needs %d or %04d for the number of each ${item}`);
  }
  return Array.from({ length: count }, (_, index) => {
    const own = path.replace(NUMBER, (_, digits = "0") => `${index}`.padStart(Number(digits), "0"));
    (/\.npy$/i.test(own) ? checkNpyOutput : checkOutput)(own);
    return own;
  });
}

/** The files that a radiograph of so many views is saved as: one `.npy`, or a PNG for each. */
export function radiographPaths(path: string, views: number): string[] {
  if (!/\.npy$/i.test(path)) return numberedPaths(path, whole("views", views, 1, MAX_VIEWS), "view");
  checkNpyOutput(path);
  return [path];
}
