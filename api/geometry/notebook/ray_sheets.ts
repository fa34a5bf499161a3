/** Each export is a kind of result of rays. */
import type { Shotline } from "../rays/shotline_types.ts";
import type { Shotlines } from "../rays/shotlines.ts";
import { rampOf } from "../render/colors.ts";
import { colorScale, EMPTY, painted } from "./figures.ts";
import { type Sheet, table } from "./sheet.ts";

/** The pixels along the longer side of a map. */
const LONGEST = 400;

export function shotline({ origin, direction, hits, gaps, overlaps }: Shotline): Sheet {
  const gapBefore = new Map(gaps.map((gap) => [hits[gap.before], gap.out - gap.in]));
  return {
    title: hits.length > 0 ? "Shotline" : "Shotline that hits nothing",
    facts: { "From (mm)": origin, Along: direction },
    tables: [
      table("Hits", hits, {
        Region: ({ region }) => region,
        Id: ({ regionId }) => regionId,
        Material: ({ material }) => material,
        "Gap before (mm)": (hit) => gapBefore.get(hit),
        "In (mm)": (hit) => hit.in,
        "Out (mm)": ({ out }) => out,
        "Obliquity (°)": ({ obliquity }) => obliquity,
        "Areal density (g/cm²)": ({ arealDensity }) => arealDensity,
      }),
      table("Overlaps", overlaps, {
        Keeps: ({ region }) => region,
        Loses: ({ other }) => other,
        "In (mm)": (overlap) => overlap.in,
        "Out (mm)": ({ out }) => out,
      }),
    ],
  };
}

export function shotlines({ count, grid, offsets, regions, regionTable, overlaps, warnings }: Shotlines): Sheet {
  const tallies = regionTable.map((region) => ({ ...region, hits: 0 }));
  for (let hit = 0; hit < regions.length; hit++) tallies[regions[hit]].hits++;
  let [struck, most] = [0, 0];
  for (let ray = 0; ray < count; ray++) {
    struck += Number(offsets[ray + 1] > offsets[ray]);
    most = Math.max(most, offsets[ray + 1] - offsets[ray]);
  }
  const colorOf = (hits: number): ReturnType<typeof rampOf> => hits > 0 ? rampOf(hits / most) : EMPTY;
  const figures = [grid ?? []].flat().map(({ width, height }) => {
    const [across, down] = [width, height].map((side) => Math.ceil(side * LONGEST / Math.max(width, height)));
    const picture = painted(across, down, (x, y) => {
      const ray = Math.floor((y + 0.5) * height / down) * width + Math.floor((x + 0.5) * width / across);
      return colorOf(offsets[ray + 1] - offsets[ray]);
    });
    return { picture, caption: `${width} × ${height} rays, by their number of hits` };
  });
  return {
    title: "Shotlines",
    figures,
    facts: {
      Rays: count,
      "That hit": struck,
      Hits: regions.length,
      Overlaps: overlaps.hits.length,
      "Spacing (mm)": grid?.spacing,
    },
    tables: [
      ...grid ? [colorScale("Hits", [0, most], colorOf, Math.round)] : [],
      table("Regions, most hit first", tallies.filter(({ hits }) => hits > 0).sort((a, b) => b.hits - a.hits), {
        Region: ({ path }) => path,
        Material: ({ material }) => material,
        Hits: ({ hits }) => hits,
      }),
    ],
    warnings,
  };
}
