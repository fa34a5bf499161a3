/** What the `billet` program needs of the files of rays and their results. `mod.ts` does not export it. */
export { checkNpyOutput, checkSectionName, numberedPaths, radiographPaths } from "./file_names.ts";
export { isNpy, npyArray, npyRecords, npyRows, writeNpy } from "./npy.ts";
