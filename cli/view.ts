import { openViewer, type ViewerOptions } from "../api/display/mod.ts";
import { checkOutput, holdInput, writeOutput } from "../api/files/mod.ts";
import { BilletError } from "../api/mod.ts";
import { type Command, InvalidValue } from "./support/command.ts";
import { modelFiles } from "./support/model_words.ts";
import { length, number } from "./support/numbers.ts";
import { warn, write } from "./support/output.ts";
import { reading, withReadFlags } from "./support/reading.ts";
import { givenMaterials, type SceneFlags, withMaterialFlags } from "./support/scene.ts";

/** A file of BRL-CAD's starts as a wireframe, as it does in MGED, and any other shaded. */
const NATIVE = /\.(g|asc)$/i;
/** The grids that may follow a model with no flag. */
const GRID = /\.(np[yz]|mh[da]|vt[ir]|nrrd|zarr)[\\/]*$/i;

interface Flags extends SceneFlags, Pick<ViewerOptions, "view" | "shaded" | "traced" | "perspective" | "cut" | "bare"> {
  wireframe?: boolean;
  select?: string;
  voxels?: string;
  densities?: string;
  size?: [number, number];
  screenshot?: string;
  watch: boolean;
}

/** `billet view`: the interactive viewer. */
export function define(command: Command): void {
  withMaterialFlags(withReadFlags(command))
    .argument("<file>", "a database, a mesh, or a voxel grid (.npy, .vti, .zarr and the other arrays)")
    .argument(
      "[object...]",
      "what to show of a database; by default its top objects. Further files, or a grid, may follow",
    )
    .option("--view <view>", "iso, front, left, top, rear, right, bottom, or AZIMUTH,ELEVATION in degrees", view)
    .option("--shaded", "start with shaded surfaces (the default, but for .g and .asc files)")
    .option("--wireframe", "start with the wireframe")
    .option("--traced", "start with the exact, ray-traced picture")
    .option("--select <name>", "start with a region or a group selected")
    .option("--voxels <grid>", "lay a voxel grid over the model")
    .option("--perspective", "start in perspective")
    .option("--cut <axis[=position]>", "cut across x, y or z, through the middle or at a length such as y=2in", cut)
    .option("--size <widthxheight>", "the size in pixels (default: 1100x750)", size)
    .option("--bare", "no toolbar, sidebar, status line, grid or axes")
    .option("--screenshot <file.png>", "save the picture and exit, without opening a window", pngPath)
    .option("--no-watch", "do not reload the file when it changes")
    .helpText("\nIn the window, h lists the keys. The path of each picked region is printed.")
    .action(async (first: string, words: string[], { size, screenshot, watch, ...flags }: Flags) => {
      const beside = flags.voxels === undefined ? words.find((word) => isGrid(word)) : undefined;
      const [{ path: file, objects, material }, ...files] = await modelFiles(
        first,
        words.filter((it) => it !== beside),
      );
      const voxels = flags.voxels ?? beside;
      if (flags.wireframe && (flags.shaded || flags.traced || voxels)) {
        throw new BilletError("invalid-argument", "--wireframe does not go with --shaded, --traced or a grid");
      }
      using _input = holdInput(file), _grid = holdInput(voxels);
      if (screenshot !== undefined) checkOutput(screenshot);
      using viewer = await reading(flags, (options) =>
        openViewer(file, {
          ...flags,
          ...options,
          objects,
          files,
          voxels,
          shaded: flags.shaded ?? !(flags.wireframe || NATIVE.test(file)),
          material,
          materials: givenMaterials(flags),
          densityFile: flags.densities,
          width: size?.[0],
          height: size?.[1],
          offscreen: screenshot !== undefined,
          watch: watch && screenshot === undefined,
          onWarning: warn,
          onPick: (name) => write(`${name}\n`),
        })).catch(suggestScreenshot);
      if (screenshot === undefined) await viewer.closed;
      else writeOutput(screenshot, await viewer.screenshot());
    });
}

/** An object may be named like a grid, so such a word is one only if it is on the disk. */
function isGrid(word: string): boolean {
  try {
    return GRID.test(word) && Boolean(Deno.statSync(word));
  } catch {
    return false;
  }
}

function suggestScreenshot(error: unknown): never {
  if (!(error instanceof BilletError && error.message.endsWith("draw off screen"))) throw error;
  throw new BilletError(error.code, `${error.message} with --screenshot FILE.png`, { cause: error });
}

/** The viewer checks a name. */
function view(text: string): ViewerOptions["view"] {
  const angles = text.split(",");
  return angles.length === 2 ? [number(angles[0]), number(angles[1])] : text as ViewerOptions["view"];
}

function cut(text: string): ViewerOptions["cut"] {
  const [, axis, position] = /^([xyz])(?:=(.+))?$/.exec(text.toLowerCase()) ?? [];
  if (!axis) throw new InvalidValue("Give x, y or z, and perhaps a position, as in z=100.");
  return { axis: axis as "x" | "y" | "z", position: position === undefined ? undefined : length(position) };
}

function size(text: string): [number, number] {
  const [, width, height = width] = /^(\d+)(?:[x,](\d+))?$/i.exec(text) ?? [];
  if (!width) throw new InvalidValue("Give a width and a height, as in 1600x900.");
  return [Number(width), Number(height)];
}

/** Keeps a slip in the order of the arguments from overwriting a model. */
function pngPath(path: string): string {
  if (!/\.png$/i.test(path)) throw new InvalidValue("A screenshot's name ends in .png.");
  return path;
}
