import { checkOutput, holdInput, lineBatches } from "../api/files/mod.ts";
import { parseViewScript, Picture, type RenderOptions, type Vec3, type ViewScriptFrame } from "../api/geometry/mod.ts";
import { collect, type Command, InvalidValue } from "./support/command.ts";
import { number } from "./support/numbers.ts";
import { warn, write } from "./support/output.ts";
import { watchedJob } from "./support/progress.ts";
import { type SceneFlags, warnAll, withScene, withSceneArguments } from "./support/scene.ts";

const MODELS = new Map<string, RenderOptions["model"]>([["0", "full"], ["1", "diffuse"], ["2", "normals"], [
  "3",
  "diffuse",
], ["6", "uv"]]);
/** rt's flags that only affect its own logs, buffering or sampling pattern. */
const WITHOUT_EFFECT = ["-R", "-r", "-i", "-t", "-J <n>", "-v <n>", "-x <n>", "-X <n>", "-N <n>"];
/** rt's flags that would change the picture, and that Billet does without. */
const IGNORED = ["-c <command>", "-T <tolerance>", "-E <distance>", "-m <haze>", "-z <n>"];

interface Flags extends
  SceneFlags,
  Pick<
    RenderOptions,
    "width" | "height" | "azimuth" | "elevation" | "perspective" | "ambient" | "background" | "cut" | "model"
  > {
  size?: number;
  output?: string;
  script?: boolean;
  benchmark?: boolean;
  white?: boolean;
  hypersample?: number;
  processors?: number;
  useAir?: number;
  aspect?: number;
  fit?: boolean;
  edges?: boolean;
  edgesOnly?: boolean;
}

export function define(command: Command): void {
  withSceneArguments(command)
    .option("-o, --output <file>", "a .png, .jpg or .pix file (default: .pix on stdout, or OBJECT.png at a terminal)")
    .option("-s, --size <pixels>", "width and height (default: 512)", number)
    .option("-w, --width <pixels>", "the picture's width", number)
    .option("-n, --height <pixels>", "the picture's height", number)
    .option("-a, --azimuth <degrees>", "the eye's azimuth (default: 35)", number)
    .option("-e, --elevation <degrees>", "the eye's elevation (default: 25)", number)
    .option("-p, --perspective <degrees>", "the angle across the picture (default: parallel rays)", number)
    .option("-M, --script", "read the view from standard input, as saveview writes it")
    .option("-B, --benchmark", "one ray a pixel, with no smoothing")
    .option("-H, --hypersample <n>", "n more rays through every pixel, in place of smoothing", number)
    .option("-C, --background <r/g/b>", "the background, each from 0 to 255, or #rrggbb (default: black)", color)
    .option("-W, --white", "a white background")
    .option("-A, --ambient <strength>", "the ambient light (default: 0.4)", number)
    .option("-P, --processors <n>", "threads; 0 for all, or below 0 for all but so many", number)
    .option("-U, --use-air <0|1>", "whether air regions are drawn", number)
    .option("-l, --model <n>", "0 full, 1 or 3 diffuse, 2 normals, 6 texture coordinates", model)
    .option("-k, --cut <x,y,z,d>", "keep only the side of this plane that its normal points to", plane)
    .option("-V, --aspect <w:h>", "accepted if it matches the picture, as pixels are always square", ratio)
    .option("--edges", "draw outlines, creases and region borders over the picture")
    .option("--edges-only", "draw only those lines")
    .option("--fit", "fill the picture with the model (the default, unless one of -s -w -n -a -e -p -B is given)");
  for (const flag of WITHOUT_EFFECT) command.option(flag, "");
  for (const flag of IGNORED) command.option(flag, "", collect);
  command.action(async (file: string, objects: string[], flags: Flags & Record<string, string[] | undefined>) => {
    for (const [, letter] of IGNORED) flags[letter]?.forEach((value) => warn(`-${letter} ${value} is ignored`));
    // As in rt, a name with no known extension is a .pix file.
    const format = /\.[a-z]\w*$/i.test(flags.output ?? "") ? Picture.formatOf(flags.output!) : "pix";
    const script = flags.script && (await Array.fromAsync(lineBatches(Deno.stdin.readable))).flat().join("\n");
    const frames: ViewScriptFrame[] = typeof script === "string"
      ? parseViewScript(script)
      : [{ number: 0, camera: {} }];
    using _model = holdInput(file);
    if (flags.output) frames.forEach((frame) => checkOutput(numbered(flags.output!, frame.number)));
    const sceneFlags = { ...flags, air: flags.air || !!flags.useAir };
    for (const [names, alike] of Map.groupBy(frames, (frame) => JSON.stringify(frame.objects ?? objects))) {
      await withScene(file, JSON.parse(names), sceneFlags, async (scene, db) => {
        for (const frame of alike) {
          using job = watchedJob("tracing");
          const picture = await scene.render({ ...optionsOf(flags, frame), ...job });
          if (frame === alike[0]) warnAll([...picture.warnings, ...aspectWarnings(picture, flags)]);
          if (flags.output) await picture.save(numbered(flags.output, frame.number), format);
          else if (!Deno.stdout.isTerminal()) write(await picture.encode("pix"));
          else await saveUnderFreeName(picture, scene.objects[0]);
        }
        if (alike.at(-1) !== frames.at(-1)) [scene, db].forEach((each) => each.close());
      });
    }
  });
}

function optionsOf(flags: Flags, { camera, azimuth, elevation }: ViewScriptFrame): RenderOptions {
  const { size, width, height, processors, perspective, ambient, model, cut } = flags;
  const asRt = [size, width, height, flags.azimuth, flags.elevation, perspective, flags.benchmark, flags.script].some((
    flag,
  ) => flag !== undefined);
  return {
    width: width ?? size ?? 512,
    height: height ?? size ?? 512,
    azimuth: azimuth ?? flags.azimuth,
    elevation: elevation ?? flags.elevation,
    camera,
    framing: asRt && !flags.fit ? "diagonal" : "tight",
    // rt's own background is a blue too dark to see, which tells it from black parts of the model.
    background: flags.background ?? (flags.white ? [255, 255, 255] : [0, 0, 1]),
    samples: flags.hypersample === undefined ? (flags.benchmark ? 1 : undefined) : flags.hypersample + 1,
    edges: flags.edgesOnly ? "only" : flags.edges ? "over" : undefined,
    threads: processors === undefined
      ? flags.threads
      : processors > 0
      ? processors
      : Math.max(1, navigator.hardwareConcurrency + processors),
    ...{ perspective, ambient, model, cut },
  };
}

function aspectWarnings({ width, height }: Picture, { aspect = width / height }: Flags): string[] {
  return Math.abs(aspect * height / width - 1) < 0.01 ? [] : [`-V is ignored: pixels are always square`];
}

/** As in rt, frames after the first get their number after the name. */
function numbered(path: string, frame: number): string {
  return frame === 0 ? path : `${path}.${frame}`;
}

async function saveUnderFreeName(picture: Picture, object: string): Promise<void> {
  const stem = object.replaceAll(/[^\w.-]+/g, "_");
  let path = `${stem}.png`;
  for (let copy = 2; await Deno.lstat(path).catch(() => undefined); copy++) path = `${stem}-${copy}.png`;
  await picture.save(path);
  write(`${path}\n`);
}

function color(text: string): Vec3 {
  const hex = /^#(\p{AHex}{2})(\p{AHex}{2})(\p{AHex}{2})$/u.exec(text.trim())?.slice(1).map((part) =>
    parseInt(part, 16)
  );
  const given = hex ?? text.trim().split(/[\s/,]+/).map(number);
  // As in rt, a decimal point makes the channels run from 0 to 1.
  const parts = text.includes(".") && Math.max(...given) <= 1 ? given.map((part) => Math.round(255 * part)) : given;
  if (parts.length !== 3 && parts.length !== 1) throw new InvalidValue("It must be r/g/b, as in 255/255/255.");
  return [parts[0], parts[1] ?? parts[0], parts[2] ?? parts[0]];
}

function ratio(text: string): number {
  const [width, height = 1] = text.split(/[:/]/).map(number);
  return width / height;
}

function plane(text: string): RenderOptions["cut"] {
  const [x, y, z, distance, ...rest] = text.trim().split(/[\s,]+/).map(number);
  if (distance === undefined || rest.length > 0) {
    throw new InvalidValue("It must be four numbers, as in 0,1,0,25.");
  }
  // rt's normal points into what is kept, and the API's into what is cut away.
  return { normal: [-x, -y, -z], distance: -distance };
}

function model(text: string): RenderOptions["model"] {
  if (!MODELS.has(text)) throw new InvalidValue(`It must be one of ${[...MODELS.keys()].join(", ")}.`);
  return MODELS.get(text);
}
