/** Angles, WGS84, colours, characters, and the names of keys and events. */
import { invalid } from "../../../ffi/billet_error.ts";
import type { SessionCommand } from "../../host/session.ts";
import * as colors from "../colors.ts";
import * as geodesy from "../geodesy.ts";
import * as names from "../input_names.ts";
import { charToNumber, numberToChar } from "../vectors.ts";
import { declare, real } from "./declare.ts";

export const geodesyCommands: SessionCommand[] = [
  declare("tcl3dDegToRad ang:angle = degreesToRadians", "Degrees to radians.", ([angle]) => {
    return real(geodesy.degreesToRadians(angle));
  }),
  declare("tcl3dRadToDeg ang:number = radiansToDegrees", "Radians to degrees.", ([angle]) => {
    return real(geodesy.radiansToDegrees(angle));
  }),
  declare(
    "tcl3dDecToDMS decDeg:angle [asString:boolean] [numDigits:integer] = degreesToDms",
    "Degrees as `-32°15'1.23000\"` or `D M S sign`. The seconds are rounded, and never reach 60.",
    ([angle, asString = true, digits = 5]) => {
      if (asString) return geodesy.formatDms(angle, digits);
      const { degrees, minutes, seconds, sign } = geodesy.degreesToDms(angle, digits);
      return [degrees, minutes, real(seconds), sign];
    },
  ),
  declare(
    "tcl3dDMSToDec deg,min,sec,sign:number = dmsToDegrees",
    "DMS to decimal degrees.",
    ([[degrees, minutes, seconds, sign]]) => {
      return real(geodesy.dmsToDegrees({ degrees, minutes, seconds, sign: sign < 0 ? -1 : 1 }));
    },
  ),
  declare(
    "tcl3dGeodeticToGeocentric lat,lon,alt:number = geodeticToGeocentric",
    "WGS84 radians and an altitude in metres to ECEF metres.",
    ([[latitude, longitude, altitude]]) => geodesy.geodeticToGeocentric({ latitude, longitude, altitude }).map(real),
  ),
  declare(
    "tcl3dGeocentricToGeodetic vector = geocentricToGeodetic",
    "ECEF metres to latitude and longitude in radians and altitude in metres.",
    ([place]) => {
      const { latitude, longitude, altitude } = geodesy.geocentricToGeodetic(place);
      return [latitude, longitude, altitude].map(real);
    },
  ),
  declare(
    "tcl3dLocalToGeoOrient head,pitch,roll:number lat,lon:number = localToGeoOrientation",
    "Euler angles in north-east-down to psi, theta and phi in ECEF.",
    ([angles, [latitude, longitude]]) => geodesy.localToGeoOrientation(angles, { latitude, longitude }).map(real),
  ),
  declare(
    "tcl3dGeoToLocalOrient psi,theta,phi:number lat,lon:number = geoToLocalOrientation",
    "Euler angles in ECEF to heading (−π to π), pitch and roll in north-east-down.",
    ([angles, [latitude, longitude]]) => geodesy.geoToLocalOrientation(angles, { latitude, longitude }).map(real),
  ),
];

export const colorCommands: SessionCommand[] = [
  declare("tcl3dGetColorNames = colorNames", "Tk 8.6's colour names.", () => colors.colorNames()),
  declare("tcl3dFindColorName colorName = isColorName", "The name if it is a colour's, else nothing.", ([name]) => {
    return colors.isColorName(name) ? name : "";
  }),
  ...colorConversions(3),
  ...colorConversions(4),
];

export const nameCommands: SessionCommand[] = [
  declare("tcl3dCharToNum char = charToNumber", "A character's code.", ([text]) => charToNumber(text)),
  declare("tcl3dNumToChar num:integer = numberToChar", "The character with a code.", ([code]) => numberToChar(code)),
  declare(
    "tcl3dOsgKeysym key = keysymNumber",
    "A keysym's number, or a number's keysym: Latin-1, function, keypad and modifier keys. One digit is that key.",
    ([key]) => {
      const answer = names.keysymNumber(key) ?? (key.trim() === "" ? undefined : names.keysymName(Number(key)));
      if (answer === undefined) throw invalid(`unknown keysym "${key}"`);
      return answer;
    },
  ),
  stateName("Button", "buttonNames", "The buttons in a bit field, such as `Left Right`.", names.buttonNames),
  stateName("Focus", "focusNames", "The kinds of focus in a bit field, such as `MouseFocus`.", names.focusNames),
  stateName("Hat", "hatName", "A hat's position, such as `HAT_UP`, or nothing.", names.hatName),
  stateName("Event", "eventName", "An SDL 1.2 or SDL 2 event's name, such as `KEYDOWN`, or nothing.", names.eventName),
];

function colorConversions(count: 3 | 4): SessionCommand[] {
  const [a, channels, hex] = count === 4
    ? ["a", "r g b a", "`#RRGGBBAA`"] as const
    : ["", "r g b", "`#RRGGBB`"] as const;
  const takes = count === 4 ? "r,g,b,a:number" : "r,g,b:number";
  const read = (name: string): number[] => colors.parseColor(name).slice(0, count);
  return [
    declare(`tcl3dName2Hex${a} colorName = formatColor`, `A colour as ${hex}.`, ([name]) => {
      return colors.formatColor(read(name));
    }),
    declare(
      `tcl3dName2rgb${a} colorName = parseColor`,
      `A colour as \`${channels}\`, 0 to 255.`,
      ([name]) => read(name),
    ),
    declare(`tcl3dName2rgb${a}f colorName = colorToFloats`, `A colour as \`${channels}\`, 0 to 1.`, ([name]) => {
      return colors.colorToFloats(read(name)).map(real);
    }),
    declare(
      `tcl3dRgb${a}2Name ${takes} = formatColor`,
      `Channels from 0 to 255 as ${hex}.`,
      ([parts]) => colors.formatColor(parts),
    ),
    declare(`tcl3dRgb${a}f2Name ${takes} = colorFromFloats`, `Channels from 0 to 1 as ${hex}.`, ([parts]) => {
      return colors.formatColor(colors.colorFromFloats(parts));
    }),
  ];
}

function stateName(
  kind: "Button" | "Focus" | "Hat" | "Event",
  typed: string,
  summary: string,
  name: (state: number) => string | string[] | undefined,
): SessionCommand {
  return declare(
    `tcl3dSDLGet${kind}Name state:0.. = ${typed}`,
    summary,
    ([state]) => name(state),
  );
}
