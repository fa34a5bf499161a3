import { BilletError } from "../../../ffi/billet_error.ts";
import type { FrameRecord } from "../../../webgpu/frame_record.ts";
import type { VectorFormat, VectorOptions } from "../capture.ts";
import { baseName, extensionOf, writeFile } from "../files.ts";
import { type Attach, writePgf, writeTex } from "./latex.ts";
import { layOutPage, type Page } from "./page.ts";
import { writePdf } from "./pdf.ts";
import { writePostScript } from "./postscript.ts";
import { writeSvg } from "./svg.ts";

const WRITERS: Record<VectorFormat, (page: Page, attach: Attach) => string | Promise<string | Uint8Array>> = {
  ps: (page) => writePostScript(page, false),
  eps: (page) => writePostScript(page, true),
  pdf: writePdf,
  svg: writeSvg,
  tex: writeTex,
  pgf: writePgf,
};

/** Writes a frame in a vector format, and returns the paths of the files written, `path` first. */
export async function writeDrawing(record: FrameRecord, path: string, options: VectorOptions): Promise<string[]> {
  const format = (options.format ?? extensionOf(path)).toLowerCase();
  if (!Object.hasOwn(WRITERS, format)) {
    throw new BilletError("unsupported", `unknown vector format "${format}": use ${Object.keys(WRITERS).join(", ")}`);
  }
  const attachments = new Map<string, Uint8Array>();
  const attach: Attach = (suffix, bytes) => {
    // The name goes into TeX source, where most punctuation has a meaning.
    const stem = baseName(path).replace(/\.[^.]*$/, "").replace(
      /[^\w-]/gu,
      (c) => `+${c.codePointAt(0)!.toString(16)}`,
    );
    attachments.set(`${path.slice(0, -baseName(path).length)}${stem}-${suffix}`, bytes);
    return `${stem}-${suffix}`;
  };
  const drawing = await WRITERS[format as VectorFormat](layOutPage(record, options), attach);
  await writeFile(path, typeof drawing === "string" ? new TextEncoder().encode(drawing) : drawing);
  for (const [name, bytes] of attachments) await writeFile(name, bytes);
  return [path, ...attachments.keys()];
}
