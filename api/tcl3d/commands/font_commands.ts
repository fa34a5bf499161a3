/** Fonts that measure strings, made under the names of FTGL's constructors. */
import type { Session } from "../../host/session.ts";
import { parseNumber } from "../../tcl/numbers.ts";
import { Font, type TextMetrics } from "../font.ts";
import { declare, real, type Tcl3dCommand } from "./declare.ts";
import { readablePath } from "./file_commands.ts";
import { type Method, ObjectTable } from "./object_table.ts";

interface Face {
  font: Font;
  size: number;
  depth: number;
}

const METHODS: Record<string, Method<Face>> = {
  FaceSize: ["[size]", (face, [size]) => {
    if (size === undefined) return face.size;
    change(face, { size: parseNumber(size, "the size") });
    return true;
  }],
  Depth: ["depth", (face, [depth]) => change(face, { depth: parseNumber(depth, "the depth") })],
  Advance: ["string", (face, [text]) => real(measure(face, text).advance)],
  Ascender: ["", (face) => real(measure(face, "").ascender)],
  Descender: ["", (face) => real(measure(face, "").descender)],
};

class Fonts extends ObjectTable<Face> {
  constructor({ tcl }: Session) {
    super(tcl, "font", METHODS);
  }
}

export const fontCommands: Tcl3dCommand[] = [
  declare(
    "tcl3dFTGLGetBBox font str = Font",
    "`xmin ymin zmin xmax ymax zmax` of a string's outlines, kerned and unhinted.",
    ([name, text], _, session) => measure(session.state(Fonts).get(name), text).box.map(real),
  ),
  {
    ...declare(
      "FTGLBitmapFont [name] fontFile = Font",
      "Opens a TrueType or OpenType font at size 12, with `FaceSize`, `Depth`, `Advance`, `Ascender` and `Descender`. " +
        "It measures, and does not draw.",
      async (args, context, session) => {
        const face = { font: await Font.open(await readablePath(args.at(-1)!, context)), size: 12, depth: 0 };
        const fonts = session.state(Fonts);
        return args.length === 1 ? fonts.add(face) : await fonts.addAs(args[0], face, context);
      },
    ),
    aliases: ["Pixmap", "Outline", "Polygon", "Extrd", "Texture"].map((kind) => `FTGL${kind}Font`),
  },
];

function measure({ font, size, depth }: Face, text: string): TextMetrics {
  return font.measure(text, size, depth);
}

/** Measuring first refuses a bad value before it is kept. */
function change(face: Face, changes: Partial<Face>): void {
  measure({ ...face, ...changes }, "");
  Object.assign(face, changes);
}
