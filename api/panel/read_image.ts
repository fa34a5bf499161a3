import { BilletError, fileError, messageOf } from "../../ffi/billet_error.ts";
import { imageCalls } from "../../ffi/image_calls.ts";

const MAX_BYTES = 32 << 20;

/** The formats that browsers draw, by how their files start. An SVG in an `<img>` cannot run scripts. */
const SIGNATURES: [start: RegExp, type: string][] = [
  [/^.PNG/s, "png"],
  [/^\xff\xd8/, "jpeg"],
  [/^GIF8/, "gif"],
  [/^BM/, "bmp"],
  [/^RIFF....WEBP/s, "webp"],
  [/<svg[\s>]/, "svg+xml"],
];

/** An image file, as it is now, as a `data:` URL. A relative path is tried in each of `folders`. */
export function readImage(path: string, folders: string[]): string {
  const candidates = /^([a-z]:)?[\\/]/i.test(path) ? [path] : folders.map((folder) => `${folder}/${path}`);
  const bytes = readFirst(candidates, path);
  const start = String.fromCharCode(...bytes.subarray(0, 4096));
  const type = SIGNATURES.find(([signature]) => signature.test(start))?.[1];
  return `data:image/${type ?? "png"};base64,${(type ? bytes : toPng(bytes, path)).toBase64()}`;
}

function readFirst([candidate, ...others]: string[], path: string): Uint8Array {
  try {
    const { isFile, size } = Deno.statSync(candidate);
    if (!isFile || size > MAX_BYTES) throw new Error(`it is not a file of up to ${MAX_BYTES >> 20} MiB`);
    return Deno.readFileSync(candidate);
  } catch (cause) {
    if (others.length > 0) return readFirst(others, path);
    throw fileError(`read the image ${path}`, cause);
  }
}

function toPng(bytes: Uint8Array, path: string): Uint8Array {
  try {
    const { value, buffers } = imageCalls.exchange("image.decode", { extension: path.split(".").pop() }, [bytes]);
    const png = imageCalls.exchange("image.encode", { ...value, format: "png" }, [new Uint8Array(buffers[0])]);
    return new Uint8Array(png.buffers[0]);
  } catch (cause) {
    throw new BilletError("format", `cannot show ${path} as an image: ${messageOf(cause)}`, { cause });
  }
}
