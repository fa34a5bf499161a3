/** The commands with which MGED starts BRL-CAD's ray-tracing programs. Here they trace in the same process. */
import { checkOutput, holdInput, writeOutput } from "../../files/mod.ts";
import { densityFileOf } from "../../geometry/materials/density_table.ts";
import { Picture } from "../../geometry/render/picture.ts";
import type { RenderOptions } from "../../geometry/render/types.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { general } from "../../tcl/numbers.ts";
import { counted } from "../../text/mod.ts";
import { cameraOf } from "../../view/camera.ts";
import { framebufferAddress, sendPicture } from "./framebuffer_client.ts";
import { sceneOf } from "./ray_commands.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

const RT =
  "[-s size:number] [-w width:number] [-n height:number] [-o file] [-F port|file] [-p degrees:angle] [-A ambient:number] [-C rgb] [-W] [-B] [-H rays:number] [-P threads:number] [-U 0|1:boolean] [object…]";
const RTCHECK = "[-s rays:1..] [-g spacing:length] [-o file] [object…]";
const RTWEIGHT = `[-d densities:file] ${RTCHECK}` as const;

/** The grams in the unit of mass that rtweight uses with each unit of length. With any other it uses grams. */
const MASS_UNITS: Record<string, [number, string]> = { mm: [1e3, "kg"], m: [1e3, "kg"], in: [453.59237, "lbs."] };

function renderOptions(flags: Arguments<typeof RT>[0], { pane }: ViewSession): RenderOptions {
  const { s: size, H: extraRays, P: threads = 0 } = flags;
  const shown = (flags.o ?? flags.F ?? size) === undefined ? pane.display : undefined;
  return {
    width: flags.w ?? size ?? shown?.width ?? 512,
    height: flags.n ?? size ?? shown?.height ?? 512,
    perspective: flags.p ?? Math.max(0, pane.resources.variables.perspective),
    ambient: flags.A,
    background: flags.C ?? (flags.W && [255, 255, 255]),
    samples: extraRays === undefined ? (flags.B && 1) : extraRays + 1,
    threads: threads > 0 ? threads : undefined,
  };
}

async function freeName(stem: string): Promise<string> {
  for (let copy = 1;; copy++) {
    const path = `${stem}${copy > 1 ? `-${copy}` : ""}.png`;
    if (!await Deno.lstat(path).catch(() => undefined)) return path;
  }
}

async function rt(
  [flags, ...operands]: Arguments<typeof RT>,
  context: CommandContext,
  viewing: ViewSession,
): Promise<void> {
  const { pane, view } = viewing;
  const address = flags.F !== undefined ? framebufferAddress(flags.F) : undefined;
  const device = flags.F?.startsWith("/dev/");
  const file = flags.o ?? (address || device ? undefined : flags.F);
  const format = file !== undefined && /\.[a-z]\w*$/i.test(file) ? Picture.formatOf(file) : "pix";
  if (file !== undefined) checkOutput(file);

  using scene = sceneOf(viewing, context, operands.length > 0 ? operands : undefined, flags.U);
  const options = renderOptions(flags, viewing);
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
function deliver(lines: string[], { o: file }: { o?: string }): string | void {
  if (file === undefined) return lines.join("\n");
  writeOutput(file, `${lines.join("\n")}\n`);
}

/** `-s` asks for that many rays across the view, and `-g` for rays that far apart. */
function spacingOf({ s, g }: { s?: number; g?: number }, { view }: ViewSession): number | undefined {
  return g ?? (s && view.size / s);
}

async function rtweight(
  [flags, ...operands]: Arguments<typeof RTWEIGHT>,
  context: CommandContext,
  viewing: ViewSession,
): Promise<string | void> {
  using _table = holdInput(densityFileOf(viewing.session.db, flags.d));
  if (flags.o) checkOutput(flags.o);
  const { unit } = viewing;
  using scene = sceneOf(viewing, context, operands.length > 0 ? operands : undefined);
  const report = await scene.mass({
    densityFile: flags.d,
    spacing: spacingOf(flags, viewing),
    signal: context.signal,
  });
  for (const warning of report.warnings) context.warn(warning);
  const [grams, massUnit] = MASS_UNITS[unit.name] ?? [1, "grams"];
  const weight = (mass: number | null): string => mass === null ? "unknown" : general(mass / grams);
  return deliver([
    `Weight by region name (in ${massUnit}):`,
    ...report.regions.map(({ massG, path }) => `${weight(massG).padStart(12)} ${path}`),
    `Total volume = ${general(unit.fromMm(report.volumeMm3, 3))} ${unit.name}^3`,
    ...(report.centroid ?? []).map((part, axis) =>
      `${(axis ? "" : "Centroid:").padEnd(9)} ${"XYZ"[axis]} = ${general(unit.fromMm(part))} ${unit.name}`
    ),
    `Total mass = ${weight(report.massG)} ${massUnit}`,
  ], flags);
}

async function rtcheck(
  [flags, ...operands]: Arguments<typeof RTCHECK>,
  context: CommandContext,
  viewing: ViewSession,
): Promise<string | void> {
  if (flags.o) checkOutput(flags.o);
  const { unit } = viewing;
  using scene = sceneOf(viewing, context, operands.length > 0 ? operands : undefined);
  const overlaps = await scene.overlaps({ spacing: spacingOf(flags, viewing), signal: context.signal });
  const rows = overlaps.map(({ regions, depth, point }) =>
    `OVERLAP <${regions.join(", ")}>: maximum depth is ${general(unit.fromMm(depth))} ${unit.name}, ` +
    `at (${point.map((part) => general(unit.fromMm(part))).join(" ")})`
  );
  return deliver([...rows, `${counted(overlaps.length, "overlap")} detected`], flags);
}

export const traceCommands: ViewCommand[] = [
  command(`rt ${RT}`, {
    aliases: ["rtedge", "art"],
    // These affect only the logs, the buffering or the pattern of samples.
    ignores: "[-R|-r|-i|-t] [-J|-v|-x|-X|-N value]",
    summary: "Ray-traces the view into a file, to a framebuffer server, or behind the current display's lines. " +
      "As `rtedge` it draws only outlines.",
    differences:
      "It returns when the picture is done. The default size is the display's, or 512, and not the manual's 50. " +
      "With nowhere else to go the picture is `rt.png`. `art` is this ray tracer too, and not Appleseed.",
    run: rt,
  }),
  command(`rtweight ${RTWEIGHT}`, {
    summary:
      "Gives the mass, volume and centroid of what is on display. Mass is in kg with mm or m, pounds with inches, and " +
      "otherwise grams.",
    differences: "It measures the whole of each object, whatever the view, and refines until the error is about 0.1%.",
    run: rtweight,
  }),
  command(`rtcheck ${RTCHECK}`, {
    summary: "Lists the pairs of regions on display that overlap.",
    differences: "It checks the whole of each object, whatever the view, and does not draw the overlaps.",
    run: rtcheck,
  }),
];
