/** SVG 1.1, with pictures held in the file as PNG. */
import { escapeXml } from "../../support/escape_xml.ts";
import { formatColor } from "../colors.ts";
import { encodePhoto } from "../photo.ts";
import { type Area, COURIER_PITCH, type Mark, numbers, type Page, type Path, SEAM } from "./page.ts";

export async function writeSvg({ width, height, title, producer, marks }: Page): Promise<string> {
  const elements = [];
  for (const mark of marks) elements.push(await element(mark, height));
  return `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" version="1.1"
 width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}">
<title>${escapeXml(title)}</title>
<desc>${escapeXml(producer)}</desc>
<g stroke-width="${SEAM}" stroke-linecap="round" stroke-linejoin="round" font-family="Courier, monospace">
${elements.join("\n")}
</g>
</svg>
`;
}

async function element(mark: Mark, pageHeight: number): Promise<string> {
  const trace = (path: Path): string => `M${numbers(...path.flatMap(([x, y]) => [x, pageHeight - y]))}`;
  const place = ({ x, y, width, height }: Area): string =>
    `x="${numbers(x)}" y="${numbers(pageHeight - y - height)}" width="${numbers(width)}" height="${numbers(height)}"`;
  if (mark.type === "image") {
    const png = await encodePhoto({ ...mark.image, channels: 4 }, "png");
    return `<image ${place(mark)} preserveAspectRatio="none" image-rendering="optimizeSpeed" ` +
      `xlink:href="data:image/png;base64,${png.toBase64()}"/>`;
  }
  const color = formatColor(mark.color);
  switch (mark.type) {
    case "face":
      return `<path d="${trace(mark.path)}z" fill="${color}" stroke="${color}"/>`;
    case "stroke": {
      const dash = mark.dash ? ` stroke-dasharray="${numbers(mark.dash - mark.width, mark.dash + mark.width)}"` : "";
      const data = mark.paths.map(trace).join("");
      return `<path d="${data}" fill="none" stroke="${color}" stroke-width="${numbers(mark.width)}"${dash}/>`;
    }
    case "box":
      return `<rect ${place(mark)} fill="${color}"${mark.opacity < 1 ? ` opacity="${numbers(mark.opacity)}"` : ""}/>`;
    case "text":
      return `<text x="${numbers(mark.x)}" y="${numbers(pageHeight - mark.y)}" fill="${color}" xml:space="preserve" ` +
        `font-size="${numbers(mark.pitch / COURIER_PITCH)}">${escapeXml(mark.text)}</text>`;
  }
}
