import assert from "node:assert/strict";
import * as tcl3d from "../../api/tcl3d/mod.ts";
import { scratch } from "../support/scratch.ts";
import { near, randomSource, run, steps } from "./helpers.ts";

type Triple = [number, number, number];

const random = randomSource(84);
const radians = tcl3d.degreesToRadians;

/** Longitude and latitude in degrees, and height. */
const PLACES: Triple[] = [
  ...[90, -90, 89.9999999, -89.9999999, 0, 1e-9].flatMap((latitude) =>
    [-10000, 0, 8848].map((height): Triple => [0, latitude, height])
  ),
  ...Array.from({ length: 500 }, (): Triple => [180 * random(), 90 * random(), 10000 * random()]),
];

async function proj(operation: string, points: Triple[]): Promise<Triple[]> {
  using folder = scratch();
  await Deno.writeTextFile(folder.path("in"), points.map((point) => `${point.join(" ")} 0\n`).join(""));
  const text = await run("cct", ["-d", "13", ...operation.split(" "), "+ellps=WGS84", folder.path("in")]);
  return text.trim().split("\n").map((line) => line.trim().split(/\s+/).slice(0, 3).map(Number) as Triple);
}

function geodetic([longitude, latitude, altitude]: Triple): tcl3d.Geodetic {
  return { latitude: radians(latitude), longitude: radians(longitude), altitude };
}

/** The body's x and y axes, in the frame that the angles are measured in. */
function axes([yaw, pitch, roll]: Triple): Triple[] {
  const turn = (v: Triple, i: number, j: number, angle: number): Triple =>
    v.with(i, v[i] * Math.cos(angle) - v[j] * Math.sin(angle))
      .with(j, v[i] * Math.sin(angle) + v[j] * Math.cos(angle)) as Triple;
  return ([[1, 0, 0], [0, 1, 0]] as Triple[]).map((v) => turn(turn(turn(v, 1, 2, roll), 2, 0, pitch), 0, 1, yaw));
}

Deno.test("positions agree with PROJ both ways, poles included", async () => {
  const cartesian = await proj("+proj=cart", PLACES);
  const back = await proj("-I +proj=cart", cartesian);
  assert.equal(back.length, PLACES.length);
  PLACES.forEach((place, index) => {
    near(tcl3d.geodeticToGeocentric(geodetic(place)), cartesian[index], 1e-8);
    const [ours, theirs] = [tcl3d.geocentricToGeodetic(cartesian[index]), geodetic(back[index])];
    near([ours.latitude, ours.longitude], [theirs.latitude, theirs.longitude], 1e-12);
    // PROJ's inverse takes one step of Bowring's method, so the exact height is the one that went in.
    near([ours.altitude], [theirs.altitude], 1e-5);
    near([ours.altitude], [place[2]], 1e-8);
  });
});

Deno.test("positions go there and back from the earth's centre to beyond the moon", () => {
  const special: Triple[] = [[0, 0, 0], [20000, 0, 0], [42697, 0, 1e-9], [0, 0, -1], [1e-300, 0, 1e-300]];
  const others = Array.from({ length: 2000 }, (_, at) => [0, 0, 0].map(() => random() * 10 ** (at % 10)) as Triple);
  for (const point of [...special, ...others]) {
    near(tcl3d.geodeticToGeocentric(tcl3d.geocentricToGeodetic(point)), point, 1e-6);
  }
});

Deno.test("orientations agree with PROJ's east-north-up frame, poles and verticals included", async () => {
  for (const place of [[11, 48, 0], [-70, -33, 0], [25, 90, 0], [0, -90, 0], [0, 0, 0]] as Triple[]) {
    const locals: Triple[] = [[0, 0, 0], [1, Math.PI / 2, 0.5], [1, -Math.PI / 2 + 1e-9, 2]];
    while (locals.length < 20) locals.push([3 * random(), 1.5 * random(), 3 * random()]);
    const tips = locals.flatMap(axes).map(([north, east, down]): Triple => [east, north, -down]);
    const [origin, ...ends] = await proj(`-I +proj=topocentric +lon_0=${place[0]} +lat_0=${place[1]}`, [
      [0, 0, 0],
      ...tips,
    ]);
    locals.forEach((local, index) => {
      const global = tcl3d.localToGeoOrientation(local, geodetic(place));
      const expected = ends.slice(2 * index, 2 * index + 2).flatMap((end) => end.map((v, axis) => v - origin[axis]));
      near(axes(global).flat(), expected, 1e-8);
      const back = tcl3d.geoToLocalOrientation(global, geodetic(place));
      near(axes(back).flat(), axes(local).flat(), 1e-11);
      if (index > 2) near(back, local, 1e-12);
    });
  }
});

Deno.test("angles, DMS and WGS84 in Tcl", async () => {
  await steps([
    ["expr {[tcl3dRadToDeg [tcl3dDegToRad 90]] / 4}", "22.5"],
    ["tcl3dDecToDMS -32.250341666 true 2", "-32°15'1.23\""],
    ["tcl3dDecToDMS 10.99999999999", "+11°0'0.00000\""],
    ["tcl3dDecToDMS -0.5 false", "0 30 0.0 -1"],
    ["tcl3dDecToDMS -1e-12 false", "0 0 0.0 1"],
    ["tcl3dDMSToDec 0 30 36 -1", "-0.51"],
    ["tcl3dDMSToDec -3 30 0 1", /give a sign of -1/],
    ["tcl3dGeodeticToGeocentric 0 0 100", "6378237.0 0.0 0.0"],
    ["format {%.6f %.6f %.3f} {*}[tcl3dGeocentricToGeodetic 0 0 -6356762.314245]", "-1.570796 0.000000 10.000"],
    [
      "format {%.3f %.3f %.3f} {*}[tcl3dGeoToLocalOrient {*}[tcl3dLocalToGeoOrient 1 .2 .3 .8 2] .8 2]",
      "1.000 0.200 0.300",
    ],
    ["tcl3dGeodeticToGeocentric 48 11 0", /beyond the pole; angles are in radians/],
    ["tcl3dDegToRad ninety", /must be a number, not "ninety"/],
    ["tcl3dDegToRad", /Usage: tcl3dDegToRad ang/],
  ]);
});
