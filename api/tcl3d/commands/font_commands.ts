/** Fonts that measure strings, made under the names of FTGL's constructors. */
import type { Session, SessionCommand } from "../../host/session.ts";
import { method, type Methods } from "../../tcl/declare.ts";
import { Font, type TextMetrics } from "../font.ts";
import { declare, real } from "./declare.ts";
import { readablePath } from "./file_commands.ts";
import { ObjectTable } from "./object_table.ts";

interface Face {
  font: Font;
  size: number;
  depth: number;
}

const METHODS: Methods<Face> = {
  FaceSize: method("[size:number]", (face, [size]) => {
    if (size === undefined) return face.size;
    change(face, { size });
    return true;
  }),
  Depth: method("depth:number", (face, [depth]) => change(face, { depth })),
  Advance: method("string", (face, [text]) => real(measure(face, text).advance)),
  Ascender: method("", (face) => real(measure(face, "").ascender)),
  Descender: method("", (face) => real(measure(face, "").descender)),
};

class Fonts extends ObjectTable<Face> {
  constructor({ tcl }: Session) {
    super(tcl, "font", METHODS);
  }
}

export const fontCommands: SessionCommand[] = [
  declare(
    "tcl3dFTGLGetBBox font str = Font",
    "`xmin ymin zmin xmax ymax zmax` of a string's outlines, kerned and unhinted.",
    ([name, text], _, session) => measure(session.state(Fonts).get(name), text).box.map(real),
  ),
  {
    ...declare(
      "FTGLBitmapFont [name] fontFile:file = Font",
      "Opens a TrueType or OpenType font at size 12, with `FaceSize`, `Depth`, `Advance`, `Ascender` and `Descender`. " +
        "It measures, and does not draw.",
      async ([name, path], context, session) => {
        const face = { font: await Font.open(await readablePath(path, context)), size: 12, depth: 0 };
        const fonts = session.state(Fonts);
        return name === undefined ? fonts.add(face) : await fonts.addAs(name, face, context);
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
