/** Binary objects, such as hold the samples of a dsp, ebm or vol. */
import { readSavedFile } from "../../support/saved_text.ts";
import type { BinaryArray } from "../database/objects.ts";

/** A kind of typed array. */
export interface ElementType {
  /** Bytes in an element. */
  BYTES_PER_ELEMENT: number;
  /** Views bytes as elements. */
  new (buffer: ArrayBuffer): BinaryArray["data"];
}

/** The types of element, by MGED's letters for them. Capitals are unsigned. */
export const BINARY_TYPES: Readonly<Record<string, ElementType>> = {
  f: Float32Array,
  d: Float64Array,
  c: Int8Array,
  s: Int16Array,
  i: Int32Array,
  l: BigInt64Array,
  C: Uint8Array,
  S: Uint16Array,
  I: Uint32Array,
  L: BigUint64Array,
};

/** Reads a file of elements in this machine's byte order: the first `most` if that is above zero, or else all. */
export function readBinaryFile(path: string, type: ElementType, most = 0): BinaryArray {
  const bytes = readSavedFile(path, "file"), size = type.BYTES_PER_ELEMENT;
  const count = Math.min(Math.floor(bytes.length / size), most > 0 ? most : Infinity);
  return { type: "binunif", data: new type(bytes.slice(0, count * size).buffer) };
}

/** The elements of a binary object in this machine's byte order. */
export function bytesOf({ data }: BinaryArray): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}
