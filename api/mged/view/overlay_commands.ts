/** What is laid over the objects on display, or behind them: plots, pictures and labels. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { DisplayImage } from "../../../webgpu/frame.ts";
import type { Database } from "../../geometry/database.ts";
import { arbCorners, arbFaces } from "../../geometry/edit/arb.ts";
import { pathMatrix, splitPath } from "../../geometry/edit/paths.ts";
import { polygonsOf } from "../../geometry/edit/polyhedron.ts";
import { solidNamed } from "../../geometry/edit/transform.ts";
import { transformPoint } from "../../geometry/math/matrix.ts";
import { length, mean, pointAt, scale } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/mod.ts";
import { LARGE_MIB, readSavedFile } from "../../support/saved_text.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { formatList, parseList } from "../../tcl/list.ts";
import { tidy } from "../../tcl/numbers.ts";
import type { DrawnSolid } from "../../view/display_list.ts";
import type { MarkLabel } from "../../view/marks.ts";
import { readPlot } from "../../view/plot_file.ts";
import { polygonsIn } from "../database/nmg_form.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

const WHITE: Vec3 = [255, 255, 255];
/** The side of the framebuffer when no display is attached. */
const USUAL_SIDE = 512;

const OVERLAY =
  "[-N name] [-F] [-c] [-i] [-z] [-X x:integer] [-Y y:integer] [-w width:1..] [-n height:1..] [-S size:1..] [--format type] file [name]";
type OverlayFlags = Arguments<typeof OVERLAY>[0];

/** BRL-CAD's `pix` and `bw` files are bare bytes, bottom row first, and do not say their size. */
function bareImage(bytes: Uint8Array, channels: number, { w, n, S }: OverlayFlags, file: string): DisplayImage {
  const count = bytes.length / channels;
  const width = w ?? S ?? (n ? count / n : Math.sqrt(count)), height = n ?? S ?? count / width;
  if (!Number.isInteger(width) || !Number.isInteger(height) || count === 0 || width * height > count) {
    throw new BilletError("format", `${file} has ${bytes.length} bytes; give a size that fits, with -w and -n`);
  }
  const pixels = new Uint8Array(4 * width * height).map((_, at) => {
    const [pixel, part] = [at >> 2, at & 3], row = height - 1 - Math.floor(pixel / width);
    return part === 3 ? 255 : bytes[channels * (row * width + pixel % width) + part % channels];
  });
  return { width, height, pixels };
}

async function readImage(file: string, flags: OverlayFlags): Promise<DisplayImage> {
  const bytes = readSavedFile(file, "picture"), format = (flags.format ?? file.split(".").pop()!).toLowerCase();
  if (format === "pix" || format === "bw") return bareImage(bytes, format === "pix" ? 3 : 1, flags, file);
  const { colorPhoto, decodePhoto } = await import("../../tcl3d/photo.ts");
  const { width, height, pixels } = colorPhoto(await decodePhoto(bytes, file), 4);
  return { width, height, pixels: Uint8Array.from(pixels) };
}

/** Puts an image into the current display's framebuffer, counting from the bottom left. */
function paste(image: DisplayImage, flags: OverlayFlags, { pane }: ViewSession): void {
  const { width = USUAL_SIDE, height = USUAL_SIDE } = pane.display ?? {}, former = pane.picture;
  const kept = !flags.c && former?.width === width && former.height === height;
  const pixels = kept ? former.pixels.slice() : new Uint8Array(4 * width * height).map((_, at) => at % 4 < 3 ? 0 : 255);
  const zoom = flags.z ? Math.min(width / image.width, height / image.height) : 1;
  for (let y = 0; y < height; y++) {
    const up = Math.floor((y + 0.5 - (flags.Y ?? 0)) / zoom), row = flags.i ? up : image.height - 1 - up;
    for (let x = 0; x < width && row >= 0 && row < image.height; x++) {
      const column = Math.floor((x + 0.5 - (flags.X ?? 0)) / zoom), from = 4 * (row * image.width + column);
      if (column < 0 || column >= image.width) continue;
      pixels.set(image.pixels.subarray(from, from + 3), 4 * ((height - 1 - y) * width + x));
    }
  }
  pane.picture = { width, height, pixels };
  pane.resources.variables.fb = 1;
}

async function overlay(
  [flags, file, name]: Arguments<typeof OVERLAY>,
  context: CommandContext,
  viewing: ViewSession,
): Promise<void> {
  if (flags.F) return paste(await readImage(file, flags), flags, viewing);
  const isPattern = /[*?[]/.test(file) && !await Deno.stat(file).catch(() => undefined);
  const matches = isPattern ? parseList(await context.evaluate(formatList(["::glob", "-nocomplain", "--", file]))) : [];
  const marks = (matches.length > 0 ? matches.sort() : [file]).flatMap((path) =>
    readPlot(readSavedFile(path, "plot file", LARGE_MIB), path)
  );
  viewing.marks.show(name ?? flags.N ?? "_PLOT_OVERLAY_", marks);
}

/** The solids on display that have one of these objects on their path. */
function solidsWithin(names: string[], { list }: ViewSession): DrawnSolid[] {
  const { solids } = list;
  return [
    ...new Set(names.flatMap((name) => {
      const wanted = `/${list.check(name)}/`, found = solids.filter(({ path }) => `${path}/`.includes(wanted));
      if (found.length === 0) throw new BilletError("state", `${name} is not on display; draw it first`);
      return found;
    })),
  ];
}

function vertexLabels({ lines }: DrawnSolid, { unit }: ViewSession): MarkLabel[] {
  return Array.from({ length: lines.length / 3 }, (_, end) => {
    const at = pointAt(lines, end);
    return { text: ` ${at.map((part) => tidy(unit.fromMm(part))).join(", ")}`, at };
  });
}

/** The name and the corners of each face, if it is of a type that has flat faces. */
function facesOf(db: Database, name: string): [name: string, corners: Vec3[]][] {
  const solid = solidNamed(db, name);
  if (solid.type === "nmg") {
    const { vertices, faces } = polygonsIn(db, name);
    return faces.map(([outline = []], index) => [String(index), outline.map((vertex) => vertices[vertex])]);
  }
  if (solid.type === "arb8") {
    const points = arbCorners(solid);
    return arbFaces(solid).map(({ corners }) => [corners.join(""), corners.map((number) => points[number - 1])]);
  }
  if (solid.type === "arbn") {
    const planes = solid.planes.map(({ normal, distance }) => (
      { normal: scale(normal, 1 / length(normal)), distance: distance / length(normal) }
    ));
    return polygonsOf(planes).map((corners, index) => [String(index), corners]);
  }
  if (solid.type !== "bot") return [];
  return Array.from({ length: solid.faces.length / 3 }, (_, face) => [
    String(face),
    pointAt(solid.faces, face).map((vertex) => pointAt(solid.vertices, vertex)),
  ]);
}

function faceLabels({ path }: DrawnSolid, { session: { db } }: ViewSession): MarkLabel[] {
  const matrix = pathMatrix(db, path);
  return facesOf(db, splitPath(path).at(-1)!).filter(([, corners]) => corners.length > 0)
    .map(([text, corners]) => ({ text, at: transformPoint(matrix, mean(corners)) }));
}

export const overlayCommands: ViewCommand[] = [
  command(`overlay ${OVERLAY}`, {
    usage:
      "[-N name] plot_file [name]\n-F [-c] [-i] [-z] [-X x] [-Y y] [-w width] [-n height] [-S size] [--format type] picture",
    ignores: "[-s size] [-v]",
    anywhere: true,
    spellings: { "--fb": "F", "--view-obj": "N", "--clear": "c", "--inverse": "i", "--zoom": "z" },
    summary: "Displays the plot3 files that match a pattern; with `-F`, puts a picture behind the lines.",
    differences: "Labels are in the display's font, so `-s` has no effect.",
    run: overlay,
  }),
  command("labelvert object…", {
    summary: "Labels the ends of the lines of objects on display with their coordinates.",
    run(names, _context, viewing) {
      const labels = solidsWithin(names, viewing).flatMap((solid) => vertexLabels(solid, viewing));
      const distinct = new Map(labels.map((label) => [label.text, label]));
      viewing.marks.show("_LABELVERT_", [{ color: WHITE, labels: [...distinct.values()] }]);
    },
  }),
  command("labelface object…", {
    summary:
      "Labels the faces of objects on display: an arb's by its corners, and those of an nmg, arbn or bot by number.",
    differences: "MGED labels only an nmg. The numbers count from 0, in the order that `get` lists the faces.",
    run(names, _context, viewing) {
      const labels = solidsWithin(names, viewing).flatMap((solid) => faceLabels(solid, viewing));
      if (labels.length === 0) {
        throw new BilletError("invalid-argument", `${names.join(" ")} has no arb, arbn, bot or nmg`);
      }
      viewing.marks.show("_LABELFACE_", [{ color: WHITE, labels }]);
    },
  }),
];
