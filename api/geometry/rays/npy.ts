/** NumPy's `.npy` files of rays, points, hits and pictures. */
import { BilletError, messageOf } from "../../../ffi/billet_error.ts";
import { raysCalls } from "../../../ffi/rays_calls.ts";
import { writeOutput } from "../../files/mod.ts";
import { checkNpyOutput } from "./file_names.ts";

const MAGIC = [0x93, ...new TextEncoder().encode("NUMPY")];
const KINDS = { u4: Uint32Array, i4: Int32Array, f4: Float32Array, f8: Float64Array };

/** NumPy's code for a type of number. */
export type NumberKind = keyof typeof KINDS;

/** One field of a record: its name, its type, its values record by record, and how many each record has. */
export type NpyField = [name: string, kind: NumberKind, values: ArrayLike<number>, count?: number];

export function isNpy(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, at) => bytes[at] === byte);
}

/** The rows of an array of any real or integer type whose last side is `columns`. `name` is the file's, for errors. */
export function npyRows(bytes: Uint8Array, columns: number, name: string): Float64Array {
  try {
    return new Float64Array(raysCalls.exchange("rays.readRows", columns, [bytes]).buffers[0]);
  } catch (cause) {
    throw cause instanceof BilletError ? new BilletError(cause.code, `${name}: ${messageOf(cause)}`, { cause }) : cause;
  }
}

/** A file with room for `length` bytes of values, and where they start. */
function emptyFile(descr: string, shape: readonly number[], length: number): [Uint8Array, number] {
  const text = `{'descr': ${descr}, 'fortran_order': False, 'shape': (${shape.join(", ")},), }`;
  const start = Math.ceil((text.length + 11) / 64) * 64, file = new Uint8Array(start + length);
  file.set([...MAGIC, 1, 0, (start - 10) & 255, (start - 10) >> 8]);
  file.set(new TextEncoder().encode(`${text.padEnd(start - 11)}\n`), 10);
  return [file, start];
}

/** A file of one type of number. */
export function npyArray(kind: NumberKind, shape: readonly number[], values: ArrayLike<number>): Uint8Array {
  const [file, start] = emptyFile(`'<${kind}'`, shape, values.length * KINDS[kind].BYTES_PER_ELEMENT);
  new KINDS[kind](file.buffer as ArrayBuffer, start).set(values);
  return file;
}

/** A file of records. The fields of 8 bytes must come first, and the rest must fill whole words of 8. */
export function npyRecords(shape: readonly number[], fields: readonly NpyField[]): Uint8Array {
  const sizes = fields.map(([, kind, , count = 1]) => count * KINDS[kind].BYTES_PER_ELEMENT);
  const [size, records] = [sizes.reduce((a, b) => a + b), shape.reduce((a, b) => a * b)];
  const descr = fields.map(([name, kind, , count]) => `('${name}', '<${kind}'${count ? `, (${count},)` : ""})`);
  const [file, start] = emptyFile(`[${descr.join(", ")}]`, shape, records * size);
  const views = fields.map(([, kind]) => new KINDS[kind](file.buffer as ArrayBuffer, start));
  // A few records at a time stay in the cache while each field is written.
  for (let first = 0; first < records; first += 1024) {
    let offset = 0;
    fields.forEach(([, , values, count = 1], field) => {
      const view = views[field], stride = size / view.BYTES_PER_ELEMENT, end = Math.min(records, first + 1024);
      for (let record = first, at = first * stride + offset / view.BYTES_PER_ELEMENT; record < end; record++) {
        for (let part = 0; part < count; part++) view[at + part] = values[record * count + part];
        at += stride;
      }
      offset += sizes[field];
    });
  }
  return file;
}

/** Writes a file, and beside it `PATH.json` with what its numbers mean. */
export function writeNpy(path: string, file: Uint8Array, about: object): void {
  checkNpyOutput(path);
  writeOutput(path, file);
  writeOutput(`${path}.json`, `${JSON.stringify(about)}\n`);
}
