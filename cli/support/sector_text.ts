/** A sector analysis as tables and as CSV. */
import type { DepthSpread, PointShielding, SectorReport } from "../../api/geometry/mod.ts";
import { lastName } from "../../api/text/mod.ts";
import { type Cell, csv, short, table } from "./report.ts";

const rounded = (value: number, digits = 4): number => Number(value.toPrecision(digits));

/** One point in full, or a row for each of several. */
export function sectorTables(report: SectorReport, names: readonly string[]): string {
  const { points, rays, doseLabel } = report;
  const note = `${rays} rays${points.length > 1 ? " from each point" : ""}; each error is one standard error\n`;
  if (points.length === 1) return `${inFull(points[0], doseLabel)}${note}`;
  const dose = points[0]?.dose ? [doseLabel ?? "dose", "error"] : [];
  const rows = points.map(({ point, arealDensity, aluminium, open, dose }, index): Cell[] => [
    names[index] ?? `${index}`,
    ...point,
    ...[arealDensity.mean, aluminium.min, aluminium.percentiles[50], 100 * open].map((value) => rounded(value)),
    ...dose ? [rounded(dose.value), rounded(dose.error, 2)] : [],
  ]);
  return `${
    table(["point", "x", "y", "z", "mean g/cm²", "least mm Al", "median mm Al", "open %", ...dose], rows)
  }\n${note}`;
}

function inFull(result: PointShielding, doseLabel: string | null): string {
  const { point, inside, open, histogram, weakest, regions, dose } = result;
  const spread = (
    name: string,
    { mean, error, min, max, percentiles }: DepthSpread,
  ): Cell[] => [
    name,
    rounded(mean),
    rounded(error, 2),
    ...[min, ...[5, 50, 95].map((it) => percentiles[it]), max].map((it) => rounded(it)),
  ];
  const bins = [...open > 0 ? [{ from: 0, to: 0, share: open }] : [], ...histogram.filter(({ share }) => share > 0)];
  const tallest = Math.max(...bins.map(({ share }) => share));
  return [
    `point  ${point.map(short).join(", ")} mm${inside ? `, inside ${inside}` : ""}\n`,
    table(["", "mean", "error", "least", "5%", "median", "95%", "most"], [
      spread("g/cm²", result.arealDensity),
      spread("mm of aluminium", result.aluminium),
    ]),
    table(
      ["g/cm²", "% of sky", ""],
      bins.map((
        { from, to, share },
      ) => [
        to === 0 ? "open" : `${from} to ${short(to)}`,
        rounded(100 * share, 3),
        "#".repeat(Math.ceil(30 * (share / tallest))),
      ]),
    ),
    table(
      ["weakest: azimuth", "elevation", "g/cm²", "mm Al", "through"],
      weakest.map((weak) => [
        ...[weak.azimuth, weak.elevation].map((angle) => Number(angle.toFixed(1))),
        ...[weak.arealDensity, weak.aluminium].map((value) => rounded(value)),
        weak.regions.map(lastName).join(" ") || "nothing",
      ]),
    ),
    table(
      ["shields most", "mean g/cm²", "% of sky"],
      regions.map((
        { path, arealDensity, cover },
      ) => [path, arealDensity && rounded(arealDensity), rounded(100 * cover, 3)]),
    ),
    dose ? `${doseLabel ?? "dose"}  ${rounded(dose.value, 5)} ± ${rounded(dose.error, 2)}\n` : "",
  ].join("\n");
}

/** A row for each point. */
export function sectorCsv({ points, rays }: SectorReport, names: readonly string[]): string {
  const spread = (
    { mean, error, min, max, percentiles }: DepthSpread,
  ): Cell[] => [mean, error, min, percentiles[5], percentiles[50], percentiles[95], max];
  const spreads = ["g_cm2", "mm_al"].flatMap((unit) =>
    "mean error min p5 median p95 max".split(" ").map((it) => `${it}_${unit}`)
  );
  const rest =
    "open without_density overlapping weakest_azimuth weakest_elevation dose dose_error below_table beyond_table";
  return csv(
    ["name", "x_mm", "y_mm", "z_mm", "inside", "rays", ...spreads, ...rest.split(" ")],
    points.map(({ weakest: [weakest], dose, ...each }, index) => [
      ...[
        names[index] ?? null,
        ...each.point,
        each.inside,
        rays,
        ...spread(each.arealDensity),
        ...spread(each.aluminium),
      ],
      ...[each.open, each.withoutDensity, each.overlapping],
      ...[weakest?.azimuth, weakest?.elevation, dose?.value, dose?.error, dose?.belowTable, dose?.beyondTable]
        .map((value) => value ?? null),
    ]),
  );
}
