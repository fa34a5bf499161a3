/** A section as a picture and as SVG, with its caption, legend and scale bar. */
import { escapeXml } from "../../support/escape_xml.ts";
import { dot } from "../math/vector.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { Picture } from "../render/picture.ts";
import { painted, type Place, type Runs, thinRuns } from "./cut.ts";
import { outlines } from "./outlines.ts";
import type { Section } from "./section.ts";
import { brief, CHARACTER, INK, LINE, PixelSheet, type Sheet } from "./sheet.ts";

const OVERLAP: Vec3 = [230, 0, 30];
const [MARGIN, TOP, BOTTOM, ROW] = [12, 36, 40, 20];
const LONGEST_NAME = 44;

/** The runs of a section's regions and of its overlaps. */
export interface Cut {
  regions: Runs;
  overlaps: Runs;
}

/** The size of the whole sheet, and the means to draw all of it but the cut. */
function layOut({ grid, legend }: Section, cut: Cut): { width: number; height: number; draw(sheet: Sheet): void } {
  const height = TOP + Math.max(grid.height, Math.min(legend.length + 1, 16) * ROW) + BOTTOM;
  const marked = cut.overlaps.flat(2).length > 0 ? [{ name: "overlap", color: OVERLAP }] : [];
  const room = Math.floor((height - TOP) / ROW) - 1 - marked.length;
  const rows = [...marked, ...legend.slice(0, room)].map(({ name, color }) => ({ name: shortened(name), color }));
  const more = legend.length > room ? `and ${legend.length - room} smaller` : "";
  const caption = captionOf(grid), left = 2 * MARGIN + Math.max(grid.width, 160);
  const longest = rows.reduce((most, { name }) => Math.max(most, name.length), more.length);
  const width = Math.max(left + ROW + longest * CHARACTER, MARGIN + caption.length * CHARACTER) + MARGIN;
  const draw = (sheet: Sheet): void => {
    sheet.text(MARGIN, 10, caption);
    rows.forEach(({ name, color }, row) => {
      sheet.rectangle(left, TOP + row * ROW + 1, 14, 14, INK);
      sheet.rectangle(left + 1, TOP + row * ROW + 2, 12, 12, color);
      sheet.text(left + ROW, TOP + row * ROW, name);
    });
    if (more) sheet.text(left + ROW, TOP + rows.length * ROW, more);
    const most = Math.max(grid.width / 4, 60) * grid.spacing, decade = 10 ** Math.floor(Math.log10(most));
    const length = decade * ([5, 2].find((step) => step * decade <= most) ?? 1), top = height - BOTTOM + MARGIN;
    sheet.rectangle(MARGIN, top + 6, length / grid.spacing, 4, INK);
    sheet.text(MARGIN + length / grid.spacing + 8, top, `${brief(length)} mm`);
  };
  return { width, height, draw };
}

function shortened(name: string): string {
  const characters = [...name];
  return characters.length > LONGEST_NAME ? `...${characters.slice(3 - LONGEST_NAME).join("")}` : name;
}

function captionOf({ center, right, up, direction }: Section["grid"]): string {
  const axisOf = (vector: Vec3): number => vector.findIndex((part) => Math.abs(part) === 1);
  const named = (vector: Vec3, axis = axisOf(vector)): string =>
    axis < 0 ? `(${vector.map((part) => brief(part, 3)).join(", ")})` : `${vector[axis] < 0 ? "-" : "+"}${"xyz"[axis]}`;
  const [axis, normal] = [axisOf(direction), direction.map((part) => -part) as Vec3];
  const plane = axis < 0
    ? `${brief(dot(center, normal) + 1e9 - 1e9)} mm along ${named(normal)}`
    : `${"xyz"[axis]} = ${brief(center[axis])} mm`;
  return `${plane}; right is ${named(right)}, up is ${named(up)}`;
}

function colorsOf({ legend }: Section): Map<number, Vec3> {
  return new Map(legend.flatMap(({ regions, color }) => regions.map((region) => [region, color])));
}

/** See `Section.picture`. */
export function sectionPicture(section: Section, cut: Cut): Picture {
  const { regions, overlapping, grid: { width, height } } = section, layout = layOut(section, cut);
  const [sheet, colors] = [new PixelSheet(layout.width, layout.height), colorsOf(section)];
  const paint = (x: number, y: number, color: Vec3): void => sheet.dot(MARGIN + x, TOP + y, color);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const own = regions[at];
      const isBorder = x + 1 < width && regions[at + 1] !== own || y + 1 < height && regions[at + width] !== own;
      if (overlapping[at]) paint(x, y, OVERLAP);
      else if (isBorder || own >= 0) paint(x, y, isBorder ? INK : colors.get(own)!);
    }
  }
  for (const [runs, color] of [[cut.regions, INK], [cut.overlaps, OVERLAP]] as const) {
    for (const { place: [x, y] } of thinRuns(runs)) paint(Math.floor(x), Math.floor(y), color);
  }
  layout.draw(sheet);
  return sheet.picture;
}

/** See `Section.svg`. */
export function sectionSvg(section: Section, cut: Cut, paths: readonly string[]): string {
  const { grid } = section, { width, height, draw } = layOut(section, cut), colors = colorsOf(section);
  const hex = (color: Vec3): string => `#${Uint8Array.from(color).toHex()}`;
  const spelt = (place: Place): string => place.map((part) => Math.round(100 * part) / 100).join(" ");
  const shape = (loops: Place[][], color: Vec3, name: string, more = ""): string =>
    `<path fill="${hex(color)}"${more} d="${loops.map((loop) => `M${loop.map(spelt).join(" ")}Z`).join("")}">` +
    `<title>${escapeXml(name)}</title></path>`;
  // What is thinner than a pixel is a short stroke across each ray that meets it.
  const strokes = (runs: Runs, color: Vec3): string[] => {
    const steps = Array.from(
      thinRuns(runs),
      ({ place: [x, y], axis }) => axis ? `M${spelt([x - 0.5, y])}h1` : `M${spelt([x, y - 0.5])}v1`,
    );
    return steps.length > 0 ? [`<path fill="none" stroke="${hex(color)}" d="${steps.join("")}"/>`] : [];
  };
  const disputed = outlines(painted(grid, cut.overlaps), grid.width, cut.overlaps);
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
    `font-family="monospace" font-size="13" fill="${hex(INK)}">`,
    `<desc>${escapeXml(JSON.stringify(grid))}</desc>`,
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    `<g transform="translate(${MARGIN} ${TOP})" fill-rule="evenodd" stroke="${
      hex(INK)
    }" stroke-width="0.8" stroke-linejoin="round">`,
    ...Array.from(
      outlines(section.regions, grid.width, cut.regions),
      ([region, loops]) => shape(loops, colors.get(region)!, paths[region]),
    ),
    ...strokes(cut.regions, INK),
    ...Array.from(
      disputed,
      ([region, loops]) => shape(loops, OVERLAP, `overlap in ${paths[region]}`, ` stroke="${hex(OVERLAP)}"`),
    ),
    ...strokes(cut.overlaps, OVERLAP),
    "</g>",
  ];
  draw({
    rectangle: (x, y, across, down, color) =>
      parts.push(`<rect x="${x}" y="${y}" width="${brief(across)}" height="${down}" fill="${hex(color)}"/>`),
    text: (x, y, text) => parts.push(`<text x="${brief(x)}" y="${y + 0.75 * LINE}">${escapeXml(text)}</text>`),
  });
  return `${parts.join("\n")}\n</svg>\n`;
}
