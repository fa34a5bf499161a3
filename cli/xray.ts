import { holdInput } from "../api/files/mod.ts";
import type { Attenuation, XrayOptions, XrayQuantity } from "../api/geometry/mod.ts";
import { radiographPaths } from "../api/geometry/rays/mod.ts";
import { attenuation, readAttenuations } from "./support/attenuation.ts";
import { type Command, InvalidValue } from "./support/command.ts";
import { length, number } from "./support/numbers.ts";
import { warn, write } from "./support/output.ts";
import { watchedJob } from "./support/progress.ts";
import { point, type RayFlags, refuse, withViewpointFlags } from "./support/ray_flags.ts";
import { short } from "./support/report.ts";
import { warnAll, withMaterialFlags, withScene, withSceneArguments } from "./support/scene.ts";

const QUANTITIES = new Map<string, XrayQuantity>([
  ["areal-density", "arealDensity"],
  ["thickness", "thickness"],
  ["transmission", "transmission"],
  ["optical-depth", "opticalDepth"],
]);

interface Flags extends RayFlags, XrayOptions {
  attenuation?: Attenuation[];
  attenuations?: string;
  size?: number;
  white?: number;
}

export function define(command: Command): void {
  withMaterialFlags(withSceneArguments(command))
    .option("-o, --output <file>", "a 16-bit .png, or .npy; a sweep's PNGs are numbered at %d", undefined, "xray.png")
    .option(
      "--quantity <name>",
      "areal-density in g/cm² (the default), thickness in mm, transmission or optical-depth",
      quantity,
    )
    .flag({
      usage: "--attenuation <material=mu>",
      description:
        "for transmission, as Steel=2.9/cm or Steel=0.37cm2/g; with no material, for all others; may be repeated",
      parse: attenuation,
      repeats: true,
    })
    .option("--attenuations <file>", "a file with a material and its coefficient on each line");
  withViewpointFlags(command)
    .option("-s, --size <pixels>", "width and height (default: 1024 along the longer side)", number)
    .option("-w, --width <pixels>", "the picture's width", number)
    .option("-n, --height <pixels>", "the picture's height", number)
    .option("--pixel <size>", "the side of a pixel on the detector (default: the model fills the picture)", length)
    .option("--detail <n>", "n × n rays through each pixel (default: 1)", number)
    .option("--source-distance <d>", "a point source, this far from the center (default: parallel rays)", length)
    .option("--source <x,y,z>", "a point source here, in place of its distance and the angles", point)
    .option("--detector-distance <d>", "from the center to its detector (default: just clear of the model)", length)
    .option("--views <n>", "a sweep of n pictures about the z axis", number)
    .option("--arc <degrees>", "the turn that they share (default: 180, or 360 for a point source)", number)
    .option(
      "--white <value>",
      "what 65535 stands for in a PNG (default: the greatest value, or 1 for transmission)",
      number,
    )
    .option("--json", "print the range and the geometry as JSON")
    .action(run);
}

async function run(file: string, objects: string[], flags: Flags): Promise<void> {
  const { output, attenuations, size, width = size, height = size, white } = flags;
  if (/\.npy$/i.test(output!)) refuse(flags, ["white"], "with .npy, which holds the values themselves");
  if (flags.views === undefined) refuse(flags, ["arc"], "without --views");
  using _densities = holdInput(flags.densities), _attenuations = holdInput(attenuations);
  const given = [...attenuations === undefined ? [] : readAttenuations(attenuations), ...flags.attenuation ?? []];
  const options = {
    ...flags,
    width,
    height,
    densityFile: flags.densities,
    attenuation: given.length > 0 ? given : undefined,
  };
  const taken = await withScene(file, objects, flags, async (scene) => {
    radiographPaths(output!, flags.views ?? 1);
    using job = watchedJob("exposing");
    const taken = await scene.xray({ ...options, ...job });
    await taken.save(output!, { white });
    return taken;
  });
  const { views, min, max, unit } = taken, scale = white ?? (taken.quantity === "transmission" ? 1 : max || 1);
  const [isPng, name] = [/\.png$/i.test(output!), [...QUANTITIES].find(([, each]) => each === taken.quantity)![0]];
  warnAll(taken.warnings);
  if (max > scale) warn(`values up to ${short(max)} pass --white, and are cut off`);
  if (flags.json) return write(`${JSON.stringify({ ...taken.toJSON(), white: isPng ? scale : null })}\n`);
  const pixels = `${views.length > 1 ? `${views.length} views of ` : ""}${taken.width} × ${taken.height} pixels`;
  const range = `${name.replace("-", " ")} from ${short(min)} to ${short(max)} ${unit.replace("2", "²")}`.trim();
  write(
    `${output}: ${pixels} of ${short(views[0].spacing)} mm; ${range}${isPng ? `; 65535 is ${short(scale)}` : ""}\n`,
  );
}

function quantity(text: string): XrayQuantity {
  if (QUANTITIES.has(text)) return QUANTITIES.get(text)!;
  throw new InvalidValue(`It must be one of ${[...QUANTITIES.keys()].join(", ")}.`);
}
