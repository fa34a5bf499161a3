import { invalid } from "../../../ffi/billet_error.ts";
import { writeOutput } from "../../files/mod.ts";
import { oneOf, positive, triple, whole } from "../../support/checks.ts";
import { along, cross, dot, length, scale, subtract } from "../math/vector.ts";
import { showable } from "../notebook/showable.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { Picture } from "../render/picture.ts";
import type { SceneContext } from "../scene/context.ts";
import { extentOf, justAside, justBehind, painted, type Place, raysOver, runsOf } from "./cut.ts";
import { type CutAreas, cutAreas } from "./cut_areas.ts";
import { checkSectionName } from "./file_names.ts";
import { type Cut, sectionPicture, sectionSvg } from "./section_drawing.ts";
import type { SectionEntry, SectionOptions, SectionOverlap } from "./section_types.ts";
import { MAX_CHART } from "./sheet.ts";
import { type ShotRegions, shotRegions } from "./shot_regions.ts";
import type { ViewGrid } from "./shotline_types.ts";
import { shotlines } from "./shotlines.ts";
import { axesOf, cellsOver, centerOf, cornersSeen, reachOf } from "./view_grid.ts";

/** Rays across the whole model, to find what the plane cuts. */
const SEARCH_RAYS = 2048;
/** A fitted picture is this much wider than the cut. */
const MARGIN = 1.02;
/** The first colours. Red is kept for overlaps. */
const COLORS: Vec3[] = [
  [120, 165, 215],
  [240, 185, 95],
  [125, 195, 130],
  [185, 150, 210],
  [170, 170, 170],
  [110, 205, 205],
  [190, 145, 110],
  [228, 225, 120],
  [240, 175, 205],
  [90, 115, 175],
];
const AIR: Vec3 = [228, 243, 252];

/** What a plane cuts of a scene. */
export class Section {
  /** The pixels in the plane. Its `direction` is that of the viewer's gaze. */
  readonly grid: ViewGrid;
  /** At the middle of each pixel, the index of its region in `scene.regions`, or −1. Rows are from the top. */
  readonly regions: Int32Array;
  /** For each pixel, 1 if two regions claim its middle. */
  readonly overlapping: Uint8Array;
  /** What is cut, the largest first. */
  readonly legend: readonly SectionEntry[];
  /** The pairs that overlap, the largest first. */
  readonly overlaps: readonly SectionOverlap[];
  /** Says so if nothing is cut. */
  readonly warnings: readonly string[];
  readonly #cut: Cut;
  readonly #paths: readonly string[];

  /** Sections come from `scene.section`. */
  private constructor(
    grid: ViewGrid,
    cut: Cut & { areas: CutAreas },
    regions: ShotRegions["regions"],
    colorBy: SectionOptions["colorBy"],
  ) {
    [this.grid, this.#cut, this.#paths] = [grid, cut, regions.map(({ path }) => path)];
    this.regions = painted(grid, cut.regions);
    this.overlapping = new Uint8Array(painted(grid, cut.overlaps).map((label) => label < 0 ? 0 : 1));
    // What only the picture's own rays meet is too small to have an area, but is still named.
    const unmeasured = cut.regions.flat(2).map(({ label }) => [label, 0] as const);
    this.legend = legendOf(regions, new Map([...unmeasured, ...cut.areas.regions]), colorBy);
    this.overlaps = Array.from(cut.areas.pairs, ([pair, areaMm2]): SectionOverlap => {
      return { regions: [this.#paths[Math.floor(pair / regions.length)], this.#paths[pair % regions.length]], areaMm2 };
    }).sort((a, b) => b.areaMm2 - a.areaMm2);
    this.warnings = this.legend.length > 0 ? [] : ["the plane cuts nothing in the picture"];
  }

  /** The cut with its borders, its overlaps in red, a legend and a scale bar. */
  picture(): Picture {
    return sectionPicture(this, this.#cut);
  }

  /** The same as SVG, in which each region is one path with its name as the title. */
  svg(): string {
    return sectionSvg(this, this.#cut, this.#paths);
  }

  /** Writes `.svg`, or a picture in the format that the extension names. */
  async save(path: string): Promise<void> {
    checkSectionName(path);
    if (/\.svg$/i.test(path)) writeOutput(path, this.svg());
    else await this.picture().save(path);
  }
}

showable("section", Section.prototype);

function legendOf(
  regions: ShotRegions["regions"],
  areas: Map<number, number>,
  colorBy: SectionOptions["colorBy"],
): SectionEntry[] {
  const materials = regions.map(({ airCode, materialId, material }) =>
    airCode
      ? `air ${airCode}`
      : material
      ? `${material}${materialId ? ` (${materialId})` : ""}`
      : `material ${materialId}`
  );
  const byMaterial = (colorBy ?? (new Set(materials).size > 1 ? "material" : "region")) === "material";
  const names = byMaterial ? materials : regions.map(({ path }) => path);
  const ranks = new Map([...new Set(names)].map((name, rank) => [name, rank]));
  return Array.from(Map.groupBy(areas.keys(), (region) => names[region]), ([name, own]): SectionEntry => ({
    name,
    color: regions[own[0]].airCode ? [...AIR] : colorOf(ranks.get(name)!),
    areaMm2: own.reduce((sum, region) => sum + areas.get(region)!, 0),
    regions: own.sort((a, b) => a - b),
  })).sort((a, b) => b.areaMm2 - a.areaMm2);
}

function colorOf(rank: number): Vec3 {
  if (rank < COLORS.length) return [...COLORS[rank]];
  // Steps of the golden ratio keep neighbours apart, among the hues from orange to purple.
  const [hue, grey] = [0.6 + 4.8 * (rank * 0.618034 % 1), 125 + 30 * (rank % 3)];
  return [0, 1, 2].map((part) => Math.round(grey + 65 * Math.cos(hue - part * 2 * Math.PI / 3))) as Vec3;
}

/** See `Scene.section`. */
export async function section(context: SceneContext, options: SectionOptions): Promise<Section> {
  const { scene } = context, normal = triple("the normal", options.normal ?? [0, 0, 1]);
  if (length(normal) === 0) throw invalid("the plane's normal has no length");
  if (options.up && length(cross(triple("up", options.up), normal)) === 0) {
    throw invalid("up must lie across the normal");
  }
  if (options.colorBy) oneOf("colorBy", options.colorBy, ["material", "region"]);
  const axes = axesOf(scene, { camera: { direction: scale(normal, -1), up: options.up && [...options.up] } });
  const point = options.point ? triple("the point", options.point) : centerOf(scene);
  const size = whole("size", options.size ?? 1024, 2, MAX_CHART);
  const cutOf = async (grid: ViewGrid): Promise<Cut> =>
    runsOf(grid, await shotlines(context, raysOver(justAside(justBehind(grid))), options));
  const gridOver = (center: Vec3, sides: Place, pixels: number): ViewGrid => {
    const spacing = Math.max(...sides) / pixels || 1;
    const [width, height] = sides.map((side) => Math.min(pixels, cellsOver(side / 2, spacing)));
    return { width, height, spacing, center, ...axes };
  };
  const fitted = async (): Promise<ViewGrid> => {
    const middle = centerOf(scene),
      center = along(middle, axes.direction, dot(subtract(point, middle), axes.direction));
    const [across, up] = reachOf(cornersSeen(scene, center, axes)), whole: Place = [2 * across, 2 * up];
    const search = gridOver(center, whole, SEARCH_RAYS);
    const found = extentOf(search, (await cutOf(search)).regions) ?? { center, sides: whole };
    const border = (MARGIN - 1) * Math.max(...found.sides) + 2 * search.spacing;
    return gridOver(found.center, [found.sides[0] + border, found.sides[1] + border], size);
  };
  const span = options.span === undefined ? undefined : positive("the span", options.span);
  const grid = span ? gridOver(point, [span, span], size) : await fitted();
  const { regions } = shotRegions(context, options.densityFile);
  const cut = { ...await cutOf(grid), areas: await cutAreas(context, justBehind(grid), options) };
  return Reflect.construct(Section, [grid, cut, regions, options.colorBy]);
}
