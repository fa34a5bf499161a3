/** The view as a picture in a file. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { DisplayImage } from "../../../webgpu/frame.ts";
import type { FrameRecord } from "../../../webgpu/frame_record.ts";
import { checkOutput, holdInput, writeOutput } from "../../files/mod.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import { Picture } from "../../geometry/render/picture.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { Answers } from "../answers.ts";
import { paintPane } from "./paint.ts";
import { Pane } from "./pane.ts";
import { rasterize } from "./rasterize.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

const WHITE: Vec3 = [255, 255, 255];
const POINTS_PER_INCH = 72;
/** A line's width in `postscript` is in these parts of the page's side. */
const WIDTH_UNITS = 4096;

/** The lines and labels of the view on a square of paper. What would be lost in the paper's colour takes its opposite. */
async function onPaper(viewing: ViewSession, side: number, background: Vec3): Promise<FrameRecord> {
  using display = await DisplayManager.open({ type: "null", width: side, height: side });
  const pane = new Pane("paper", display, viewing.pane);
  Object.assign(pane.resources.variables, { faceplate: 0, fb: 0 });
  paintPane(viewing, pane, viewing.layers, false);
  const opposite = background.map((part) => part < 128 ? 255 : 0) as Vec3;
  const shapes = display.record().shapes.flatMap((shape) =>
    shape.type === "image" ? [] : shape.color.join() === background.join() ? { ...shape, color: opposite } : shape
  );
  return { width: side, height: side, background, shapes };
}

const POSTSCRIPT = "[-t title] [-c creator] [-s inches:number] [-l line_width:number]";

async function postscript(
  [flags, file]: Arguments<`${typeof POSTSCRIPT} file`>,
  context: CommandContext,
  viewing: ViewSession,
): Promise<void> {
  const { t: title = "No Title", c: producer = "Billet", s: inches = 4.5, l: thickness = 4 } = flags;
  if (!(inches >= 0.1 && inches <= 100)) throw context.usageError("the size must be from 0.1 to 100 inches");
  if (!(thickness > 0)) throw context.usageError("the width of a line must be above zero");
  const side = Math.round(inches * POINTS_PER_INCH), record = await onPaper(viewing, side, WHITE);
  const width = thickness * side / WIDTH_UNITS;
  record.shapes = record.shapes.map((shape) => shape.type === "line" ? { ...shape, width } : shape);
  const { writeDrawing } = await import("../../tcl3d/vector_export/write_drawing.ts");
  const format = /\.(eps|pdf|svg)$/i.exec(file)?.[1].toLowerCase() as "eps" | "pdf" | "svg" | undefined;
  await writeDrawing(record, file, { format: format ?? "ps", title, producer });
}

async function framebufferOf(viewing: ViewSession): Promise<DisplayImage> {
  const { picture, display } = viewing.pane;
  if (picture) return picture;
  if (!display?.gpu) throw new BilletError("state", "the framebuffer is empty; fill it with `rt` or `overlay -F`");
  display.drawBegin();
  display.drawFramebuffer();
  display.drawEnd();
  return await display.readPixels();
}

async function screenOf(viewing: ViewSession, signal: AbortSignal): Promise<DisplayImage> {
  const { pane, shading, windows } = viewing;
  using held = new DisposableStack();
  if (!pane.display?.gpu) {
    held.defer(() => windows.selectPane(pane));
    const standIn = held.use(await DisplayManager.open({ width: pane.display?.width, height: pane.display?.height }));
    held.use(viewing.attach("screengrab", standIn)).pane.picture = pane.picture;
  }
  viewing.refresh();
  if (shading.active) await shading.ready(signal).then(() => viewing.refresh());
  return await viewing.pane.display!.readPixels();
}

const SCREENGRAB = "[-F] [--format type] file";

async function screengrab(
  [flags, file]: Arguments<typeof SCREENGRAB>,
  { signal }: CommandContext,
  viewing: ViewSession,
): Promise<void> {
  const format = Picture.formatOf(flags.format === undefined ? file : `.${flags.format}`);
  checkOutput(file);
  const { width, height, pixels } = await (flags.F ? framebufferOf(viewing) : screenOf(viewing, signal));
  await new Picture(width, height, new Uint8Array(pixels)).save(file, format);
}

const PRJ_ADD = "[-t] [-b] [-n] shader_file:file [image:file] [width] [height]";

async function addProjection(
  [flags, file, ...rest]: Arguments<typeof PRJ_ADD>,
  context: CommandContext,
  { view }: ViewSession,
): Promise<void> {
  const answers = new Answers(rest.filter((word) => word !== undefined), context);
  const image = await answers.word("the image's file");
  const [w, n] = [await answers.integer("its width", 1), await answers.integer("its height", 1)];
  if (/["\r\n]/.test(image)) {
    throw context.usageError("a shader's file cannot name an image with a quote or line break");
  }
  if (!await Deno.stat(image).catch(() => undefined)) throw new BilletError("not-found", `there is no image ${image}`);
  using _image = holdInput(image);
  const settings = {
    image: `"${image}"`,
    w,
    n,
    through: flags.t ? 1 : 0,
    antialias: flags.n ? 0 : 1,
    behind: flags.b ? 1 : 0,
    viewsize: view.size,
    eye_pt: view.eye.join(),
    orientation: view.quaternion.join(),
  };
  writeOutput(file, Object.entries(settings).map(([key, value]) => `${key}=${value}\n`).join(""), { append: true });
}

export const pictureCommands: ViewCommand[] = [
  command("png [-c rgb] [-s size:1..8192] file", {
    summary: "Writes the lines of the view as a square PNG file, on white or another colour. It needs no display.",
    async run([{ c: background = WHITE, s: side = 512 }, file], _context, viewing) {
      checkOutput(file);
      await new Picture(side, side, rasterize(await onPaper(viewing, side, background))).save(file, "png");
    },
  }),
  command(`postscript ${POSTSCRIPT} file`, {
    ignores: "[-f font]",
    summary: "Writes the view as PostScript, 4.5 inches square unless `-s`. A line is 4 of the page's 4096 units wide.",
    differences:
      "The font is Courier, and there is no faceplate. A name that ends in `.eps`, `.pdf` or `.svg` gives that format.",
    run: postscript,
  }),
  command(`ps ${POSTSCRIPT} [file]`, {
    ignores: "[-f font]",
    summary: "With a file, does as `postscript`. With none, lists the programs that commands have left running.",
    differences:
      "MGED 7.38 has only the list, and earlier ones only the file. The list is always empty; see `rtabort`.",
    run: ([flags, file], context, viewing) =>
      file === undefined ? "No currently running GED subprocesses." : postscript([flags, file], context, viewing),
  }),
  command(`screengrab ${SCREENGRAB}`, {
    summary: "Writes what the current display shows, or with `-F` its framebuffer, as a PNG, JPEG or pix file.",
    differences: "With no display it draws the view off screen.",
    run: screengrab,
  }),
  command(`prj_add ${PRJ_ADD}`, {
    summary:
      "Appends an image and the view to a file for the `prj` shader: `-t` projects it through the object, `-b` " +
      "behind the eye too, and `-n` without smoothing.",
    run: addProjection,
  }),
];
