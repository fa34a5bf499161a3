/** The commands with which MGED starts BRL-CAD's ray-tracing programs. Here they trace in the same process. */
import { checkOutput, holdInput, writeOutput } from "../../files/mod.ts";
import { densityFileOf } from "../../geometry/materials/density_table.ts";
import { Picture } from "../../geometry/render/picture.ts";
import type { RenderOptions } from "../../geometry/render/types.ts";
import { unitName } from "../../geometry/units.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { cameraOf } from "../../view/camera.ts";
import { general, parseBoolean, parseColor, parseInteger, parseNumber } from "../numbers.ts";
import { readOptions } from "../options.ts";
import { framebufferAddress, sendPicture } from "./framebuffer_client.ts";
import { sceneOf } from "./ray_commands.ts";
import type { Studio } from "./studio.ts";
import type { ViewCommand } from "./view_command.ts";

/** rt's flags that only affect its logs, its buffering or its pattern of samples. */
const WITHOUT_EFFECT = "RritJ:v:x:X:N:";

/** The grams in the unit of mass that rtweight uses with each unit of length. With any other it uses grams. */
const MASS_UNITS: Record<string, [number, string]> = { mm: [1e3, "kg"], m: [1e3, "kg"], in: [453.59237, "lbs."] };

function renderOptions(flags: Map<string, string>, { pane }: Studio): RenderOptions {
  const number = (letter: string): number | undefined =>
    flags.has(letter) ? parseNumber(flags.get(letter)!, `-${letter}`) : undefined;
  const [extraRays, threads = 0] = [number("H"), number("P")];
  const shown = flags.has("o") || flags.has("F") || flags.has("s") ? undefined : pane.display;
  return {
    width: number("w") ?? number("s") ?? shown?.width ?? 512,
    height: number("n") ?? number("s") ?? shown?.height ?? 512,
    perspective: number("p") ?? Math.max(0, pane.resources.variables.perspective),
    ambient: number("A"),
    background: flags.has("C") ? parseColor(flags.get("C")!) : flags.has("W") ? [255, 255, 255] : undefined,
    samples: extraRays === undefined ? (flags.has("B") ? 1 : undefined) : extraRays + 1,
    threads: threads > 0 ? threads : undefined,
  };
}

async function freeName(stem: string): Promise<string> {
  for (let copy = 1;; copy++) {
    const path = `${stem}${copy > 1 ? `-${copy}` : ""}.png`;
    if (!await Deno.lstat(path).catch(() => undefined)) return path;
  }
}

async function rt(args: string[], context: CommandContext, studio: Studio): Promise<void> {
  const { flags, operands } = readOptions(args, context, `s:w:n:o:F:p:A:C:WH:BP:U:${WITHOUT_EFFECT}`);
  const { pane, view } = studio;
  const address = flags.has("F") ? framebufferAddress(flags.get("F")!) : undefined;
  const device = flags.get("F")?.startsWith("/dev/");
  const file = flags.get("o") ?? (address || device ? undefined : flags.get("F"));
  const format = file !== undefined && /\.[a-z]\w*$/i.test(file) ? Picture.formatOf(file) : "pix";
  if (file !== undefined) checkOutput(file);
  const air = flags.has("U") ? parseBoolean(flags.get("U")!, "-U") : undefined;
  using scene = sceneOf(studio, context, operands.length > 0 ? operands : undefined, air);
  const options = renderOptions(flags, studio);
  const camera = cameraOf(view, options.perspective ? undefined : scene.bounds);
  const edges = context.name === "rtedge" ? "only" : undefined;
  const picture = await scene.render({ ...options, camera, edges, signal: context.signal });
  for (const warning of picture.warnings) context.warn(warning);
  if (file !== undefined) await picture.save(file, format);
  if (address) await sendPicture(picture, address, context.signal);
  if (file !== undefined || address) return;
  if (pane.display) {
    pane.picture = {
      width: picture.width,
      height: picture.height,
      pixels: picture.pixels.map((part, at) => at % 4 < 3 ? part : 255),
    };
    pane.resources.variables.fb = 1;
  } else {
    const path = await freeName("rt");
    await picture.save(path);
    context.warn(`no display is attached, so the picture is in ${path}`);
  }
}

/** Gives a report back or, with `-o`, writes it to a file. */
function deliver(lines: string[], flags: Map<string, string>): string | void {
  if (!flags.has("o")) return lines.join("\n");
  writeOutput(flags.get("o")!, `${lines.join("\n")}\n`);
}

/** `-s` asks for that many rays across the view, and `-g` for rays that far apart. */
function spacingOf(flags: Map<string, string>, { view, session }: Studio): number | undefined {
  if (flags.has("g")) return parseNumber(flags.get("g")!, "-g") * session.mmPerUnit;
  return flags.has("s") ? view.size / parseInteger(flags.get("s")!, "-s", 1) : undefined;
}

async function rtweight(args: string[], context: CommandContext, studio: Studio): Promise<string | void> {
  const { flags, operands } = readOptions(args, context, "s:g:d:o:");
  using _table = holdInput(densityFileOf(studio.session.db, flags.get("d")));
  if (flags.has("o")) checkOutput(flags.get("o")!);
  const { mmPerUnit } = studio.session, unit = unitName(mmPerUnit);
  using scene = sceneOf(studio, context, operands.length > 0 ? operands : undefined);
  const report = await scene.mass({
    densityFile: flags.get("d"),
    spacing: spacingOf(flags, studio),
    signal: context.signal,
  });
  for (const warning of report.warnings) context.warn(warning);
  const [grams, massUnit] = MASS_UNITS[unit] ?? [1, "grams"];
  const weight = (mass: number | null): string => mass === null ? "unknown" : general(mass / grams);
  return deliver([
    `Weight by region name (in ${massUnit}):`,
    ...report.regions.map(({ massG, path }) => `${weight(massG).padStart(12)} ${path}`),
    `Total volume = ${general(report.volumeMm3 / mmPerUnit ** 3)} ${unit}^3`,
    ...(report.centroid ?? []).map((part, axis) =>
      `${(axis ? "" : "Centroid:").padEnd(9)} ${"XYZ"[axis]} = ${general(part / mmPerUnit)} ${unit}`
    ),
    `Total mass = ${weight(report.massG)} ${massUnit}`,
  ], flags);
}

async function rtcheck(args: string[], context: CommandContext, studio: Studio): Promise<string | void> {
  const { flags, operands } = readOptions(args, context, "s:g:o:");
  if (flags.has("o")) checkOutput(flags.get("o")!);
  const { mmPerUnit } = studio.session, unit = unitName(mmPerUnit);
  using scene = sceneOf(studio, context, operands.length > 0 ? operands : undefined);
  const overlaps = await scene.overlaps({ spacing: spacingOf(flags, studio), signal: context.signal });
  const rows = overlaps.map(({ regions, depth, point }) =>
    `OVERLAP <${regions.join(", ")}>: maximum depth is ${general(depth / mmPerUnit)} ${unit}, ` +
    `at (${point.map((part) => general(part / mmPerUnit)).join(" ")})`
  );
  return deliver([...rows, `${overlaps.length} overlap${overlaps.length === 1 ? "" : "s"} detected`], flags);
}

export const traceCommands: ViewCommand[] = [{
  name: "rt",
  aliases: ["rtedge"],
  usage: "[-s size] [-w width] [-n height] [-o file] [-F port|file] [-p degrees] [-A ambient] [-C r/g/b] [-W] [-B] " +
    "[-H rays] [-P threads] [-U 0|1] [object…]",
  summary: "Ray-traces the view into a file, to a framebuffer server, or behind the current display's lines. " +
    "As `rtedge` it draws only outlines.",
  differences:
    "It returns when the picture is done. The default size is the display's, or 512, and not the manual's 50. " +
    "With nowhere else to go the picture is `rt.png`.",
  run: rt,
}, {
  name: "rtweight",
  usage: "[-d densities] [-s rays|-g spacing] [-o file] [object…]",
  summary:
    "Gives the mass, volume and centroid of what is on display. Mass is in kg with mm or m, pounds with inches, and " +
    "otherwise grams.",
  differences: "It measures the whole of each object, whatever the view, and refines until the error is about 0.1%.",
  run: rtweight,
}, {
  name: "rtcheck",
  usage: "[-s rays|-g spacing] [-o file] [object…]",
  summary: "Lists the pairs of regions on display that overlap.",
  differences: "It checks the whole of each object, whatever the view, and does not draw the overlaps.",
  run: rtcheck,
}];
