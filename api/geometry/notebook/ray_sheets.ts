/** Each export is a kind of result of rays. */
import type { Radiograph } from "../rays/radiograph.ts";
import type { Section } from "../rays/section.ts";
import type { PointShielding, SectorReport } from "../rays/sector_types.ts";
import type { Shotline } from "../rays/shotline_types.ts";
import type { Shotlines } from "../rays/shotlines.ts";
import type { SkyMap } from "../rays/sky_map.ts";
import { rampOf } from "../render/colors.ts";
import { colorScale, EMPTY, painted } from "./figures.ts";
import { type Sheet, type Table, table, textOf } from "./sheet.ts";

/** The pixels along the longer side of a map. */
const LONGEST = 400;
/** How many views of a sweep are shown. */
const MOST_VIEWS = 4;

const QUANTITIES: Record<Radiograph["quantity"], string> = {
  arealDensity: "Areal density (g/cm²)",
  thickness: "Thickness (mm)",
  transmission: "Transmission",
  opticalDepth: "Optical depth",
};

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

export function radiograph(taken: Radiograph): Sheet {
  const { quantity, width, height, views, min, max, warnings } = taken, shown = Math.min(views.length, MOST_VIEWS);
  const figures = Array.from({ length: shown }, (_, at) => {
    const index = Math.floor(at * views.length / shown), { azimuth, elevation } = views[index];
    return { picture: taken.picture(index), caption: `azimuth ${textOf(azimuth)}°, elevation ${textOf(elevation)}°` };
  });
  return {
    title: `Radiograph of ${width} × ${height} pixels`,
    figures,
    facts: {
      [QUANTITIES[quantity]]: `${textOf(min)} to ${textOf(max)}`,
      Grey: quantity === "transmission" ? "the value" : "the square root of its share of the greatest",
      "Pixel (mm)": views[0].spacing,
      Views: views.length > 1 ? views.length : undefined,
    },
    warnings,
  };
}

export function section(cut: Section): Sheet {
  return {
    title: "Section",
    figures: [{ picture: cut.picture() }],
    tables: [
      table("What is cut", cut.legend, {
        "": ({ color }) => ({ swatch: color }),
        Name: ({ name }) => name,
        "Area (mm²)": ({ areaMm2 }) => areaMm2,
      }),
      table("Overlaps", cut.overlaps, {
        Keeps: ({ regions }) => regions[0],
        Loses: ({ regions }) => regions[1],
        "Area (mm²)": ({ areaMm2 }) => areaMm2,
      }),
    ],
    warnings: cut.warnings,
  };
}

export function skyMap(map: SkyMap): Sheet {
  return { title: "Sky map", figures: [{ picture: map.picture() }], warnings: map.warnings };
}

export function sector({ rays, doseLabel, points, warnings }: SectorReport): Sheet {
  const summary = table("Points", points, {
    "Point (mm)": ({ point }) => point,
    Inside: ({ inside }) => inside,
    "Mean (g/cm²)": ({ arealDensity }) => arealDensity.mean,
    "Least (g/cm²)": ({ arealDensity }) => arealDensity.min,
    "Median (g/cm²)": ({ arealDensity }) => arealDensity.percentiles[50],
    "Mean aluminium (mm)": ({ aluminium }) => aluminium.mean,
    "Open (%)": ({ open }) => 100 * open,
    Dose: ({ dose }) => dose?.value,
    "Its error": ({ dose }) => dose?.error,
  });
  return {
    title: "Sector analysis",
    facts: { "Rays from each point": rays, Dose: doseLabel },
    tables: [summary, ...points.length === 1 ? detailsOf(points[0]) : []],
    warnings,
  };
}

function detailsOf({ histogram, weakest, regions }: PointShielding): Table[] {
  const most = Math.max(...histogram.map(({ share }) => share));
  return [
    table("Distribution", histogram, {
      "From (g/cm²)": ({ from }) => from,
      "To (g/cm²)": ({ to }) => to,
      "Directions (%)": ({ share }) => 100 * share,
      "": ({ share }) => "█".repeat(Math.round(20 * share / most) || 0),
    }),
    table("Weakest directions", weakest, {
      "Azimuth (°)": ({ azimuth }) => azimuth,
      "Elevation (°)": ({ elevation }) => elevation,
      "g/cm²": ({ arealDensity }) => arealDensity,
      Through: ({ regions }) => regions.join(", "),
    }),
    table("Regions that shield most", regions, {
      Region: ({ path }) => path,
      "Adds (g/cm²)": ({ arealDensity }) => arealDensity,
      "Covers (%)": ({ cover }) => 100 * cover,
    }),
  ];
}
