/** PostScript and EPS, language level 2. They have no transparency, so what is translucent is mixed with the page. */
import { LINE_STYLE, literal, paintPath } from "./operators.ts";
import { COURIER_PITCH, fractions, type Mark, numbers, type Page } from "./page.ts";

const PROLOGUE = `/BilletDict 16 dict def BilletDict begin
/m /moveto load def /l /lineto load def /S /stroke load def /w /setlinewidth load def /d /setdash load def
/rg /setrgbcolor load def /RG /setrgbcolor load def /J /setlinecap load def /j /setlinejoin load def
/b { closepath gsave fill grestore stroke } bind def
end
/Courier findfont dup length dict copy dup /FID undef
dup /Encoding ISOLatin1Encoding 256 array copy
dup 39 /quotesingle put dup 45 /hyphen put dup 96 /grave put put
/Courier-Latin1 exch definefont pop`;

export function writePostScript(page: Page, encapsulated: boolean): string {
  const size = numbers(page.width, page.height);
  return [
    encapsulated ? "%!PS-Adobe-3.0 EPSF-3.0" : "%!PS-Adobe-3.0",
    `%%Title: ${literal(page.title)}`,
    `%%Creator: ${literal(page.producer)}`,
    `%%BoundingBox: 0 0 ${size}`,
    "%%LanguageLevel: 2\n%%Pages: 1\n%%DocumentNeededResources: font Courier\n%%EndComments",
    `%%BeginProlog\n${PROLOGUE}\n%%EndProlog`,
    ...encapsulated ? [] : [`%%BeginSetup\n<< /PageSize [${size}] >> setpagedevice\n%%EndSetup`],
    `%%Page: 1 1\nBilletDict begin gsave 0 0 ${size} rectclip ${LINE_STYLE}`,
    ...page.marks.map((mark) => paint(mark, page)),
    "grestore end showpage\n%%Trailer\n%%EOF\n",
  ].join("\n");
}

function paint(mark: Mark, { background }: Page): string {
  const mix = (value: number, channel: number, opacity: number): number =>
    Math.round(value * opacity + background[channel] * (1 - opacity));
  switch (mark.type) {
    case "box": {
      const [red, green, blue] = mark.color.map((value, channel) => mix(value, channel, mark.opacity));
      return `${fractions([red, green, blue])} rg ${numbers(mark.x, mark.y, mark.width, mark.height)} rectfill`;
    }
    case "text":
      return `${fractions(mark.color)} rg /Courier-Latin1 ${numbers(mark.pitch / COURIER_PITCH)} selectfont ` +
        `${numbers(mark.x, mark.y)} m ${literal(mark.text)} show newpath`;
    case "image": {
      const { width, height, pixels } = mark.image;
      const rgb = new Uint8Array(3 * width * height).map((_, at) => {
        const pixel = 4 * Math.floor(at / 3);
        return mix(pixels[pixel + at % 3], at % 3, pixels[pixel + 3] / 255);
      });
      return `gsave ${numbers(mark.x, mark.y)} translate ${numbers(mark.width, mark.height)} scale\n` +
        `{ currentfile /ASCIIHexDecode filter ${width} ${height} 8 [${width} 0 0 -${height} 0 ${height}] ` +
        `4 index false 3 colorimage flushfile } exec\n${rgb.toHex().replace(/.{120}/g, "$&\n")}>\ngrestore`;
    }
    default:
      return paintPath(mark);
  }
}
