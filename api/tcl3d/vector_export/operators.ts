/** What PostScript and PDF share. Both are written with PDF's operators, which the PostScript prologue defines. */
import { fractions, type Mark, numbers, type Path, SEAM } from "./page.ts";

/** Round ends and joins. */
export const LINE_STYLE = "1 J 1 j";

export function paintPath(mark: Extract<Mark, { type: "stroke" | "face" }>): string {
  const color = fractions(mark.color);
  if (mark.type === "face") return `${color} rg ${color} RG ${SEAM} w [] 0 d ${trace(mark.path, " ")} b`;
  // The round ends lengthen each dash by the line's width.
  const dash = mark.dash ? numbers(mark.dash - mark.width, mark.dash + mark.width) : "";
  return `${color} RG ${numbers(mark.width)} w [${dash}] 0 d\n${mark.paths.map((p) => trace(p, "\n")).join("\n")} S`;
}

/** A string literal of Latin-1 text, in ASCII. */
export function literal(text: string): string {
  const octal = (character: string): string => character.charCodeAt(0).toString(8).padStart(3, "0");
  return `(${text.replace(/[^ -\xff]/gu, "?").replace(/[()\\%]|[^ -~]/g, (character) => `\\${octal(character)}`)})`;
}

function trace(path: Path, separator: string): string {
  return path.map(([x, y], index) => `${numbers(x, y)} ${index ? "l" : "m"}`).join(separator);
}
