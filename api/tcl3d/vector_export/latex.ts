/** Pictures to `\input` into a LaTeX document, which sets their text in its own typewriter face. */
import type { DisplayColor } from "../../../webgpu/frame.ts";
import { encodePhoto } from "../photo.ts";
import { fractions, type Mark, numbers, type Page, type Path, SEAM } from "./page.ts";
import { writePdf } from "./pdf.ts";

/** Stores a file beside the picture, and returns the name that LaTeX finds it by. */
export type Attach = (suffix: string, bytes: Uint8Array) => string;

type Text = Extract<Mark, { type: "text" }>;

/** As with GL2PS, the text is in a `picture`, over a PDF of all else. TeX's memory then sets no limit. */
export async function writeTex(page: Page, attach: Attach): Promise<string> {
  const drawing = attach("inc.pdf", await writePdf({ ...page, marks: page.marks.filter((m) => m.type !== "text") }));
  const labels = page.marks.filter((mark) => mark.type === "text");
  return [
    heading(page, "graphicx,color"),
    `\\begingroup\\setlength{\\unitlength}{1bp}%\n\\begin{picture}(${page.width},${page.height})`,
    `\\put(0,0){\\includegraphics{${drawing}}}`,
    ...labels.map((mark) => `\\put(${numbers(mark.x)},${numbers(mark.y)}){${label(mark)}}`),
    "\\end{picture}\\endgroup\n",
  ].join("\n");
}

export async function writePgf(page: Page, attach: Attach): Promise<string> {
  const lines = [
    heading(page, "pgf"),
    "\\begin{pgfpicture}",
    `\\pgfpathrectangle{\\pgfpointorigin}{${point(page.width, page.height)}}\\pgfusepath{clip}`,
    "\\pgfsetroundcap\\pgfsetroundjoin",
  ];
  let pictures = 0;
  for (const mark of page.marks) {
    if (mark.type !== "image") lines.push(paint(mark));
    else {
      const file = attach(`${++pictures}.png`, await encodePhoto({ ...mark.image, channels: 4 }, "png"));
      const size = `width=${numbers(mark.width)}bp,height=${numbers(mark.height)}bp`;
      lines.push(`\\pgftext[left,bottom,at={${point(mark.x, mark.y)}}]{\\includegraphics[${size}]{${file}}}`);
    }
  }
  return `${lines.join("\n")}\n\\end{pgfpicture}\n`;
}

function paint(mark: Exclude<Mark, { type: "image" }>): string {
  const color = `\\color[rgb]{${commas(mark.color)}}`;
  switch (mark.type) {
    case "face":
      return `${color}${pen(SEAM, 0)}${trace(mark.path)}\\pgfpathclose\\pgfusepath{fill,stroke}`;
    case "stroke":
      return `${color}${pen(mark.width, mark.dash)}\n${mark.paths.map(trace).join("\n")}\\pgfusepath{stroke}`;
    case "box": {
      const fill = `\\pgfpathrectangle{${point(mark.x, mark.y)}}{${point(mark.width, mark.height)}}\\pgfusepath{fill}`;
      if (mark.opacity === 1) return `${color}${fill}`;
      return `${color}\\pgfsetfillopacity{${numbers(mark.opacity)}}${fill}\\pgfsetfillopacity{1}`;
    }
    case "text":
      return `\\pgftext[left,base,at={${point(mark.x, mark.y)}}]{${label(mark)}}`;
  }
}

function heading({ title, producer }: Page, packages: string): string {
  return `% Title: ${title}\n% Creator: ${producer}\n% Needs \\usepackage{${packages}}`;
}

function pen(width: number, dash: number): string {
  const pattern = dash ? `{${numbers(dash - width)}bp}{${numbers(dash + width)}bp}` : "";
  return `\\pgfsetlinewidth{${numbers(width)}bp}\\pgfsetdash{${pattern}}{0bp}`;
}

function trace(path: Path): string {
  return path.map(([x, y], index) => `\\pgfpath${index ? "line" : "move"}to{${point(x, y)}}`).join("%\n");
}

function point(x: number, y: number): string {
  return `\\pgfqpoint{${numbers(x)}bp}{${numbers(y)}bp}`;
}

function commas(color: DisplayColor): string {
  return fractions(color).replaceAll(" ", ",");
}

/** Punctuation goes by character code, so that no label is read as a command. The braces prevent ligatures. */
function label({ text, color, pitch }: Text): string {
  const safe = text.replace(/[ -/:-@[-`{-~]/g, (mark) => mark === " " ? "\\ " : `{\\symbol{${mark.charCodeAt(0)}}}`)
    // LaTeX's default encoding lacks these.
    .replace(/[«»ÐðÞþ]/g, "{\\fontencoding{T1}\\selectfont $&}");
  // Scaled to fit, since TeX's own fonts come in only a few sizes.
  return `\\resizebox{${numbers(pitch * text.length)}bp}{!}{\\color[rgb]{${commas(color)}}\\ttfamily ${safe}}`;
}
