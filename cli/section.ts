import { holdInput } from "../api/files/mod.ts";
import type { SectionOptions, Vec3 } from "../api/geometry/mod.ts";
import { checkSectionName } from "../api/geometry/rays/mod.ts";
import { type Command, InvalidValue } from "./support/command.ts";
import { length, number, three } from "./support/numbers.ts";
import { write } from "./support/output.ts";
import { point, type RayFlags, refuse } from "./support/ray_flags.ts";
import { table } from "./support/report.ts";
import { warnAll, withMaterialFlags, withScene, withSceneArguments } from "./support/scene.ts";

/** Each axis's plane is seen so that the other two point right and up. */
const NORMALS: Vec3[] = [[1, 0, 0], [0, -1, 0], [0, 0, 1]];

interface Plane {
  axis: number;
  at?: number;
}

interface Flags extends RayFlags, SectionOptions {
  plane?: Plane;
}

export function define(command: Command): void {
  withMaterialFlags(withSceneArguments(command))
    .option("-o, --output <file>", "a .png or .svg file", undefined, "section.png")
    .option("--plane <axis=value>", "as in z=120, or an axis alone for the middle of the model (default: z)", plane)
    .option("--normal <x,y,z>", "any other plane: the direction from it to the viewer", three(number))
    .option("--point <x,y,z>", "a point of the plane (default: the middle of the model)", point)
    .option("--up <x,y,z>", "what points up in the picture (default: +z, or +y for a level plane)", three(number))
    .option("--span <size>", "show a square this wide about the point (default: all that is cut)", length)
    .option("-s, --size <pixels>", "along the longer side of the cut (default: 1024)", number)
    .flag({ usage: "--color-by <what>", description: "what has a colour of its own", choices: ["material", "region"] })
    .option("--json", "print the legend, the overlaps and the picture's place as JSON")
    .action(run);
}

async function run(file: string, objects: string[], flags: Flags): Promise<void> {
  if (flags.plane) refuse(flags, ["normal"], "with --plane");
  using _densities = holdInput(flags.densities);
  const { grid, legend, overlaps, warnings } = await withScene(file, objects, flags, async (scene) => {
    checkSectionName(flags.output!);
    const { min, max } = scene.extent ?? scene.bounds, { axis = 2, at } = flags.plane ?? {};
    const through = [...flags.point ?? min.map((low, each) => (low + max[each]) / 2)] as Vec3;
    through[axis] = at ?? through[axis];
    const normal = flags.normal ?? NORMALS[axis];
    const section = await scene.section({ ...flags, normal, point: through, densityFile: flags.densities });
    await section.save(flags.output!);
    const legend = section.legend.map((row) => ({ ...row, regions: row.regions.map((it) => scene.regions[it].path) }));
    return { ...section, legend };
  });
  warnAll(warnings);
  if (flags.json) return write(`${JSON.stringify({ grid, legend, overlaps, warnings })}\n`);
  const rounded = (area: number): number => Number(area.toPrecision(3));
  write(table([`in ${flags.output}`, "area mm²"], legend.map(({ name, areaMm2 }) => [name, rounded(areaMm2)])));
  const pairs = overlaps.map(({ regions, areaMm2 }) => [...regions, rounded(areaMm2)]);
  if (pairs.length > 0) write(`\n${table(["region", "overlaps", "area mm²"], pairs)}`);
}

function plane(text: string): Plane {
  const [, axis, at] = /^\s*([xyz])\s*(?:=(.*))?$/i.exec(text) ?? [];
  if (axis) return { axis: "xyz".indexOf(axis.toLowerCase()), at: at === undefined ? undefined : length(at) };
  throw new InvalidValue("It must be x, y or z, with or without a place, as in z=120.");
}
