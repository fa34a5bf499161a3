/** Angles, and positions and orientations on the WGS84 ellipsoid. */
import { invalid } from "../../ffi/billet_error.ts";
import { allFinite, whole } from "../support/checks.ts";

/** An angle in degrees, minutes and seconds. The sign is apart, so that −0°30′ can be said. */
export interface Dms {
  /** Whole degrees. */
  degrees: number;
  /** Whole minutes. */
  minutes: number;
  /** Seconds, with their fraction. */
  seconds: number;
  /** −1 for a negative angle. */
  sign: 1 | -1;
}

/** A position over the WGS84 ellipsoid. */
export interface Geodetic {
  /** Radians north of the equator. */
  latitude: number;
  /** Radians east of Greenwich. */
  longitude: number;
  /** Metres above the ellipsoid. */
  altitude: number;
}

/** Euler angles in radians: a turn about z, then about the new y, then about the new x. */
export type EulerAngles = [yaw: number, pitch: number, roll: number];

type Matrix3 = number[][];

const EQUATOR = 6378137;
const FLATTENING = 1 / 298.257223563;
const POLE = EQUATOR * (1 - FLATTENING);
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);
/** The difference of the squares of the two radii. */
const FOCUS_SQUARED = EQUATOR * EQUATOR * ECCENTRICITY_SQUARED;

/** Converts degrees to radians. */
export function degreesToRadians(degrees: number): number {
  return degrees / 180 * Math.PI;
}

/** Converts radians to degrees. */
export function radiansToDegrees(radians: number): number {
  return radians / Math.PI * 180;
}

/** Splits decimal degrees. The seconds are rounded to `digits` decimals and carry over, so they are never 60. */
export function degreesToDms(angle: number, digits: number = 5): Dms {
  allFinite({ angle });
  whole("the number of digits", digits, 0, 12);
  const degrees = Math.floor(Math.abs(angle));
  const perSecond = 10 ** digits;
  const ticks = Math.round((Math.abs(angle) - degrees) * 3600 * perSecond);
  const minutes = Math.floor(ticks / (60 * perSecond));
  return {
    degrees: degrees + Math.floor(minutes / 60),
    minutes: minutes % 60,
    seconds: ticks % (60 * perSecond) / perSecond,
    sign: angle < 0 && degrees + ticks > 0 ? -1 : 1,
  };
}

/** Joins degrees, minutes and seconds into decimal degrees. */
export function dmsToDegrees({ degrees, minutes, seconds, sign }: Dms): number {
  allFinite({ degrees, minutes, seconds });
  if (degrees < 0 || minutes < 0 || seconds < 0) {
    throw invalid("degrees, minutes and seconds cannot be negative; give a sign of -1 instead");
  }
  return sign * (degrees + minutes / 60 + seconds / 3600);
}

/** Writes decimal degrees like `-32°15'1.23"`, with `digits` decimals in the seconds. */
export function formatDms(angle: number, digits: number = 5): string {
  const { degrees, minutes, seconds, sign } = degreesToDms(angle, digits);
  return `${sign < 0 ? "-" : "+"}${degrees}°${minutes}'${seconds.toFixed(digits)}"`;
}

/**
 * Converts a geodetic position to earth-centred, earth-fixed (ECEF) metres.
 *
 * @example
 * ```ts
 * import { tcl3d } from "../../mod.ts";
 *
 * console.log(tcl3d.geodeticToGeocentric({ latitude: 0, longitude: 0, altitude: 100 })); // [6378237, 0, 0]
 * ```
 */
export function geodeticToGeocentric({ latitude, longitude, altitude }: Geodetic): [x: number, y: number, z: number] {
  checkPlace(latitude, longitude);
  allFinite({ altitude });
  const sine = Math.sin(latitude);
  const normal = EQUATOR / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
  const fromAxis = (normal + altitude) * Math.cos(latitude);
  const z = (normal * (1 - ECCENTRICITY_SQUARED) + altitude) * sine;
  return [fromAxis * Math.cos(longitude), fromAxis * Math.sin(longitude), z];
}

/** Converts ECEF metres to a geodetic position, at any height or depth. On the polar axis the longitude is 0. */
export function geocentricToGeodetic([x, y, z]: readonly [number, number, number]): Geodetic {
  allFinite({ x, y, z });
  const fromAxis = Math.hypot(x, y);
  const { latitude, altitude } = nearestOnMeridian(fromAxis, Math.abs(z));
  return { latitude: z < 0 ? -latitude : latitude, longitude: fromAxis === 0 ? 0 : Math.atan2(y, x), altitude };
}

/** Converts heading, pitch and roll in the north-east-down frame at a place to psi, theta and phi in ECEF. */
export function localToGeoOrientation(local: Readonly<EulerAngles>, place: Omit<Geodetic, "altitude">): EulerAngles {
  return anglesOf(multiply(northEastDown(place), rotation(local)));
}

/** Converts psi, theta and phi in ECEF to heading, pitch and roll in the north-east-down frame at a place. */
export function geoToLocalOrientation(global: Readonly<EulerAngles>, place: Omit<Geodetic, "altitude">): EulerAngles {
  const frame = northEastDown(place);
  const inverse = frame.map((_, column) => frame.map((row) => row[column]));
  return anglesOf(multiply(inverse, rotation(global)));
}

function checkPlace(latitude: number, longitude: number): void {
  allFinite({ latitude, longitude });
  // The slack admits a right angle that was typed with a few digits and rounded up, such as 1.5708.
  if (Math.abs(latitude) > Math.PI / 2 + 1e-3) {
    throw invalid(`the latitude ${latitude} is beyond the pole; angles are in radians`);
  }
}

/**
 * The foot of the normal is (a²p / (s + c²), b²z / s) for the s that puts it on the ellipse. That equation is convex
 * and falling in s, so Newton's method from a lower bound climbs to the root without overshooting.
 */
function nearestOnMeridian(p: number, z: number): Omit<Geodetic, "longitude"> {
  let s = Math.max(POLE * z, EQUATOR * p - FOCUS_SQUARED);
  if (s === 0) {
    // In the equator's plane within 43 km of the centre, the nearest points lie off that plane.
    const cosine = EQUATOR * p / FOCUS_SQUARED;
    const sine = Math.sqrt(1 - cosine * cosine);
    const altitude = -Math.hypot(p - EQUATOR * cosine, POLE * sine);
    return { latitude: Math.atan2(EQUATOR * sine, POLE * cosine), altitude };
  }
  for (;;) {
    const across = (EQUATOR * p / (s + FOCUS_SQUARED)) ** 2;
    const along = (POLE * z / s) ** 2;
    const next = s + (across + along - 1) / (2 * (across / (s + FOCUS_SQUARED) + along / s));
    if (!(next > s)) break;
    s = next;
  }
  const [outward, upward] = [p / (s + FOCUS_SQUARED), z / s];
  return { latitude: Math.atan2(upward, outward), altitude: (s - POLE * POLE) * Math.hypot(outward, upward) };
}

function northEastDown({ latitude, longitude }: Omit<Geodetic, "altitude">): Matrix3 {
  checkPlace(latitude, longitude);
  return rotation([longitude, -latitude - Math.PI / 2, 0]);
}

function rotation([yaw, pitch, roll]: Readonly<EulerAngles>): Matrix3 {
  allFinite({ yaw, pitch, roll });
  const [cy, cp, cr] = [yaw, pitch, roll].map(Math.cos);
  const [sy, sp, sr] = [yaw, pitch, roll].map(Math.sin);
  return [
    [cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr],
    [sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr],
    [-sp, cp * sr, cp * cr],
  ];
}

function multiply(a: Matrix3, b: Matrix3): Matrix3 {
  return a.map((row) => row.map((_, j) => row[0] * b[0][j] + row[1] * b[1][j] + row[2] * b[2][j]));
}

/** Pointing straight up or down, yaw and roll are one turn; all of it goes to the yaw. */
function anglesOf(m: Matrix3): EulerAngles {
  const level = Math.hypot(m[0][0], m[1][0]);
  const pitch = Math.atan2(-m[2][0], level);
  if (level < 1e-12) return [Math.atan2(-m[0][1], m[1][1]), pitch, 0];
  // The roll is taken after the yaw has been undone, so that their errors cancel close to the vertical.
  const [cy, sy] = [m[0][0] / level, m[1][0] / level];
  return [Math.atan2(sy, cy), pitch, Math.atan2(sy * m[0][2] - cy * m[1][2], cy * m[1][1] - sy * m[0][1])];
}
