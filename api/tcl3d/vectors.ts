/** Tcl3D's vectors are typed arrays here. These functions make and convert them by Tcl3D's type names. */
import { BilletError, invalid } from "../../ffi/billet_error.ts";
import { allFinite, whole } from "../support/checks.ts";

/** The typed array behind each of Tcl3D's element types. */
export interface VectorTypes {
  /** 32 bits, unsigned. */
  GLbitfield: Uint32Array;
  /** 8 bits, unsigned. */
  GLboolean: Uint8Array;
  /** 8 bits, signed. */
  GLbyte: Int8Array;
  /** A 64-bit float. */
  GLclampd: Float64Array;
  /** A 32-bit float. */
  GLclampf: Float32Array;
  /** A 64-bit float. */
  GLdouble: Float64Array;
  /** 32 bits, unsigned. */
  GLenum: Uint32Array;
  /** A 32-bit float. */
  GLfloat: Float32Array;
  /** 32 bits, signed. */
  GLint: Int32Array;
  /** 16 bits, signed. */
  GLshort: Int16Array;
  /** 32 bits, signed. */
  GLsizei: Int32Array;
  /** 8 bits, unsigned. */
  GLubyte: Uint8Array;
  /** 32 bits, unsigned. */
  GLuint: Uint32Array;
  /** 16 bits, unsigned. */
  GLushort: Uint16Array;
  /** A 64-bit float. */
  double: Float64Array;
  /** A 32-bit float. */
  float: Float32Array;
  /** 32 bits, signed. */
  int: Int32Array;
  /** 16 bits, signed. */
  short: Int16Array;
  /** 32 bits, unsigned. */
  uint: Uint32Array;
  /** 16 bits, unsigned. */
  ushort: Uint16Array;
}

/** The name of an element type. */
export type VectorType = keyof VectorTypes;

/** A vector of any element type. */
export type Vector = VectorTypes[VectorType];

const ARRAYS: { [Type in VectorType]: { new (length: number): VectorTypes[Type]; BYTES_PER_ELEMENT: number } } = {
  GLbitfield: Uint32Array,
  GLboolean: Uint8Array,
  GLbyte: Int8Array,
  GLclampd: Float64Array,
  GLclampf: Float32Array,
  GLdouble: Float64Array,
  GLenum: Uint32Array,
  GLfloat: Float32Array,
  GLint: Int32Array,
  GLshort: Int16Array,
  GLsizei: Int32Array,
  GLubyte: Uint8Array,
  GLuint: Uint32Array,
  GLushort: Uint16Array,
  double: Float64Array,
  float: Float32Array,
  int: Int32Array,
  short: Int16Array,
  uint: Uint32Array,
  ushort: Uint16Array,
};

export const MAX_LENGTH = 2 ** 31 - 1;

/** Checks the name of an element type. */
export function vectorType(name: string): VectorType {
  if (Object.hasOwn(ARRAYS, name)) return name as VectorType;
  throw invalid(`unknown vector type "${name}": must be one of ${Object.keys(ARRAYS).join(", ")}`);
}

/** Makes a vector of zeros. */
export function createVector<Type extends VectorType>(type: Type, length: number): VectorTypes[Type] {
  vectorType(type);
  whole("the length of a vector", length, 0, MAX_LENGTH);
  try {
    return new ARRAYS[type](length);
  } catch (cause) {
    throw new BilletError("limit", `not enough memory for ${length} elements of type ${type}`, { cause });
  }
}

/** Makes a vector of these values. A value that an integer type cannot hold is an error; it does not wrap round. */
export function vectorFrom<Type extends VectorType>(type: Type, values: ArrayLike<number>): VectorTypes[Type] {
  const vector = createVector(type, values.length);
  storeValues(vector, 0, values);
  return vector;
}

/** Stores all of `values` from `start` on, or none of them if one does not fit. */
export function storeValues(vector: Vector, start: number, values: ArrayLike<number>): void {
  checkRange(vector, start, values.length);
  if (holdsIntegers(vector)) {
    const size = 256 ** vector.BYTES_PER_ELEMENT;
    const low = vector.constructor.name.startsWith("Int") ? -size / 2 : 0;
    for (let index = 0; index < values.length; index++) whole("an element", values[index], low, low + size - 1);
  }
  vector.set(values, start);
}

/** Throws unless the vector has `count` elements from `start` on. */
export function checkRange(vector: ArrayLike<number>, start: number, count: number): void {
  whole("a count", count, 0, MAX_LENGTH);
  if (Number.isInteger(start) && start >= 0 && start + count <= vector.length) return;
  const wanted = count > 1 ? `elements ${start} to ${start + count - 1} are` : `element ${start} is`;
  throw invalid(`${wanted} outside a vector of length ${vector.length}`);
}

export function holdsIntegers(vector: Vector): boolean {
  return !(vector instanceof Float32Array || vector instanceof Float64Array);
}

/** Makes `count` evenly spaced values from `start` to `end`, as MATLAB does: one value is `end`. Integers round. */
export function linspace<Type extends VectorType>(
  type: Type,
  start: number,
  end: number,
  count: number,
): VectorTypes[Type] {
  allFinite({ start, end });
  const vector = createVector(type, count);
  const round = holdsIntegers(vector) ? Math.round : (value: number) => value;
  const values = createVector("double", count).map((_, index) =>
    round(index === count - 1 ? end : start + (end - start) * index / (count - 1))
  );
  storeValues(vector, 0, values);
  return vector;
}

/** Makes a vector from a copy of raw bytes, in this machine's byte order. */
export function vectorFromBytes<Type extends VectorType>(type: Type, bytes: Uint8Array): VectorTypes[Type] {
  const size = ARRAYS[vectorType(type)].BYTES_PER_ELEMENT;
  if (bytes.length % size !== 0) throw invalid(`${bytes.length} bytes are not a whole number of ${type} elements`);
  const vector = createVector(type, bytes.length / size);
  new Uint8Array(vector.buffer).set(bytes);
  return vector;
}

/** Copies `count` of a vector's raw bytes, from byte `from` on, behind `padding` zero bytes. */
export function vectorToBytes(
  vector: Vector,
  { from = 0, count = vector.byteLength - from, padding = 0 }: { from?: number; count?: number; padding?: number } = {},
): Uint8Array {
  const source = new Uint8Array(vector.buffer, vector.byteOffset, vector.byteLength);
  checkRange(source, from, count);
  const bytes = createVector("GLubyte", whole("the offset", padding, 0, MAX_LENGTH) + count);
  bytes.set(source.subarray(from, from + count), padding);
  return bytes;
}

/** Makes a vector of a text's character codes. A character past 255 becomes a question mark. */
export function vectorFromString<Type extends VectorType>(type: Type, text: string): VectorTypes[Type] {
  return vectorFrom(type, Array.from(text, (character) => charToNumber(character)).map((c) => c > 255 ? 63 : c));
}

/** Reads a vector as character codes, up to the first zero or its end. */
export function vectorToString(vector: Vector): string {
  const end = vector.indexOf(0);
  return Array.from(vector.subarray(0, end < 0 ? vector.length : end), (code) => numberToChar(code)).join("");
}

/** The code of the first character of `text`. */
export function charToNumber(text: string): number {
  const code = text.codePointAt(0);
  if (code === undefined) throw invalid("an empty string has no character");
  return code;
}

/** The character with this code. */
export function numberToChar(code: number): string {
  return String.fromCodePoint(whole("a character code", code, 0, 0x10ffff));
}

/** Lists a vector, an index and a value to a line. */
export function formatVector(vector: ArrayLike<number>, format: (value: number) => string = threeDecimals): string {
  return Array.from(vector, (value, index) => `${String(index).padStart(4)}: ${format(value)}\n`).join("");
}

/** Lays out a matrix that is stored column by column, as OpenGL stores them. One row prints a 3D vector. */
export function formatMatrix(
  matrix: ArrayLike<number>,
  { rows = 4, columns = 4, format = threeDecimals }: {
    rows?: number;
    columns?: number;
    format?: (value: number) => string;
  } = {},
): string {
  checkRange(matrix, 0, rows * columns);
  const line = (row: number): string[] => Array.from({ length: columns }, (_, at) => format(matrix[at * rows + row]));
  return Array.from({ length: rows }, (_, row) => `${line(row).join(" ")} \n`).join("");
}

function threeDecimals(value: number): string {
  return value.toFixed(3).padStart(6);
}
