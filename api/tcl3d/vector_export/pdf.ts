/** PDF 1.4: one page, compressed, with the standard Courier font. */
import type { DisplayImage } from "../../../webgpu/frame.ts";
import { colorPhoto } from "../photo.ts";
import { LINE_STYLE, literal, paintPath } from "./operators.ts";
import { COURIER_PITCH, fractions, type Mark, numbers, type Page } from "./page.ts";

type Part = string | Uint8Array;

export async function writePdf(page: Page): Promise<Uint8Array> {
  const objects: Part[][] = [["<< /Type /Catalog /Pages 2 0 R >>"], []];
  const add = (...parts: Part[]): string => `${objects.push(parts)} 0 R`;
  const [images, opacities] = [[] as string[], [] as string[]];
  for (const [index, mark] of page.marks.entries()) {
    if (mark.type === "image") images.push(`/R${index} ${await addImage(mark.image, add)}`);
    if (mark.type === "box" && mark.opacity < 1) opacities.push(`/R${index} << /ca ${numbers(mark.opacity)} >>`);
  }
  const contents = add(...await stream("", [LINE_STYLE, ...page.marks.map(paint)].join("\n")));
  const leaf = add(
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${page.width} ${page.height}] /Contents ${contents} /Resources <<\n`,
    "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding >> >>\n",
    `/XObject << ${images.join(" ")} >> /ExtGState << ${opacities.join(" ")} >> >> >>`,
  );
  objects[1].push(`<< /Type /Pages /Kids [${leaf}] /Count 1 >>`);
  return await assemble(objects, add(`<< /Title ${unicode(page.title)} /Producer ${unicode(page.producer)} >>`));
}

/** A mark's resources are named after its index. */
function paint(mark: Mark, index: number): string {
  switch (mark.type) {
    case "box": {
      const fill = `${fractions(mark.color)} rg ${numbers(mark.x, mark.y, mark.width, mark.height)} re f`;
      return mark.opacity < 1 ? `q /R${index} gs ${fill} Q` : fill;
    }
    case "text":
      return `${fractions(mark.color)} rg BT /F ${numbers(mark.pitch / COURIER_PITCH)} Tf ` +
        `${numbers(mark.x, mark.y)} Td ${literal(mark.text)} Tj ET`;
    case "image":
      return `q ${numbers(mark.width, 0, 0, mark.height, mark.x, mark.y)} cm /R${index} Do Q`;
    default:
      return paintPath(mark);
  }
}

async function addImage(image: DisplayImage, add: (...parts: Part[]) => string): Promise<string> {
  const kind = `/Type /XObject /Subtype /Image /Width ${image.width} /Height ${image.height} /BitsPerComponent 8`;
  const alpha = new Uint8Array(image.width * image.height).map((_, pixel) => image.pixels[4 * pixel + 3]);
  const mask = add(...await stream(`${kind} /ColorSpace /DeviceGray`, alpha));
  const { pixels } = colorPhoto({ ...image, channels: 4 }, 3);
  return add(...await stream(`${kind} /ColorSpace /DeviceRGB /SMask ${mask}`, pixels));
}

async function stream(entries: string, data: Part): Promise<Part[]> {
  const packed = await new Response(blobOf([data]).stream().pipeThrough(new CompressionStream("deflate"))).bytes();
  return [`<< ${entries} /Filter /FlateDecode /Length ${packed.length} >>\nstream\n`, packed, "\nendstream"];
}

/** Every string here is ASCII, so its length is its size in bytes. */
function assemble(objects: Part[][], info: string): Promise<Uint8Array> {
  const parts: Part[] = ["%PDF-1.4\n%", Uint8Array.of(0xe2, 0xe3, 0xcf, 0xd3), "\n"];
  const size = (): number => parts.reduce((sum, part) => sum + part.length, 0);
  const table = objects.map((object, index) => {
    const row = `${String(size()).padStart(10, "0")} 00000 n \n`;
    parts.push(`${index + 1} 0 obj\n`, ...object, "\nendobj\n");
    return row;
  });
  parts.push(
    `xref\n0 ${table.length + 1}\n0000000000 65535 f \n${table.join("")}`,
    `trailer\n<< /Size ${table.length + 1} /Root 1 0 R /Info ${info} >>\nstartxref\n${size()}\n%%EOF\n`,
  );
  return blobOf(parts).bytes();
}

function unicode(text: string): string {
  if (/^[ -~]*$/.test(text)) return literal(text);
  return `<feff${text.split("").map((unit) => unit.charCodeAt(0).toString(16).padStart(4, "0")).join("")}>`;
}

function blobOf(parts: Part[]): Blob {
  return new Blob(parts as BlobPart[]);
}
