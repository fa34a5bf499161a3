/**
 * Writes 8192 cells on the longest side of a model to a Zarr store, and reports the time and the peak memory.
 * The arguments are the model and its objects; the default is `m35.g` in the folder of sample models.
 */
import { resourceUsage } from "node:process";
import { Database, VoxelGrid } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { MODELS } from "./process_timing.ts";

const [model = `${MODELS}/m35.g`, ...objects] = Deno.args;
using files = scratch();
using db = await Database.open(model, { readOnly: true });
using scene = db.scene(Deno.args.length > 0 ? objects : "component");
const start = performance.now();
const { shape } = await scene.voxelizeTo(files.path("grid.zarr"), { cells: 8192 });
const [seconds, megabytes] = [(performance.now() - start) / 1000, resourceUsage().maxRSS / 1024];
const { chunks, missing, damaged } = await VoxelGrid.checkStore(files.path("grid.zarr"));
if (missing.length + damaged.length > 0) throw new Error("the store is not whole");
console.log("| Grid | Chunks | Time | Peak memory |\n|---|---|---|---|");
console.log(`| ${shape.join(" × ")} | ${chunks} | ${seconds.toFixed(1)} s | ${megabytes.toFixed(0)} MB |`);
