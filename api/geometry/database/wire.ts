/** Objects as they cross to and from the native library; `wire.rs` is the other half. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { WireObject } from "../../../ffi/database_calls.ts";
import type { Reply } from "../../../ffi/library.ts";
import type { BotObject, Matrix, SolidObject } from "../objects/mod.ts";
import { checkFields, membersOf, postfixOf } from "./members.ts";
import type { BinaryArray, Combination, DatabaseObject, NamedMember } from "./objects.ts";

type WireCombination = Extract<WireObject, { combination: unknown }>["combination"];

const GEOMETRY = 1;
const ATTRIBUTES = 2;
const BINARY = 9;
/** The primitives that are nothing but their bytes, by minor type. */
const UNINTERPRETED = new Map([[11, "nmg"], [37, "brep"], [45, "script"]] as const);

interface ElementType {
  new (buffer: ArrayBuffer): BinaryArray["data"];
  BYTES_PER_ELEMENT: number;
}

/** The elements of binary arrays, by minor type. */
const ELEMENTS = new Map<number, ElementType>([
  [2, Float32Array],
  [3, Float64Array],
  [4, Uint8Array],
  [5, Uint16Array],
  [6, Uint32Array],
  [7, BigUint64Array],
  [12, Int8Array],
  [13, Int16Array],
  [14, Int32Array],
  [15, BigInt64Array],
]);

/** `JSON.stringify` would write 0. */
const NEGATIVE_ZERO = (JSON as unknown as { rawJSON(text: string): unknown }).rawJSON("-0.0");

interface Packed {
  wire: WireObject;
  buffers: ArrayBufferView[];
}

/** The object that the library has sent. */
export function unpack({ value, buffers }: Reply<WireObject>): DatabaseObject {
  if ("combination" in value) return unpackCombination(value.combination, new Uint8Array(buffers[0]));
  if ("bytes" in value) return unpackBytes(value.bytes.major, value.bytes.minor, buffers[0]);
  const solid = value.solid as DatabaseObject;
  if (solid.type !== "bot") return solid;
  const vectors = (): Float64Array => new Float64Array(buffers.shift()!);
  const faces = (): Uint32Array => new Uint32Array(buffers.shift()!);
  [solid.vertices, solid.faces] = [vectors(), faces()];
  solid.normals &&= { values: vectors(), faces: faces() };
  solid.uvs &&= { values: vectors(), faces: faces() };
  return solid;
}

/** Some solids that the library has sent, whose buffers follow each other. */
export function unpackSolids(wires: WireObject[], buffers: ArrayBuffer[]): SolidObject[] {
  return wires.map((value) => unpack({ value, buffers }) as SolidObject);
}

function unpackCombination({ names, matrices, properties }: WireCombination, tokens: Uint8Array): Combination {
  const leaves = names.map((name): NamedMember => ({ op: "union", name }));
  for (const [leaf, matrix] of matrices) leaves[leaf].matrix = matrix as Matrix;
  return { type: "comb", ...properties, members: membersOf(leaves, tokens) };
}

function unpackBytes(major: number, minor: number, buffer: ArrayBuffer): DatabaseObject {
  const Elements = major === BINARY ? ELEMENTS.get(minor) : undefined;
  if (Elements && buffer.byteLength % Elements.BYTES_PER_ELEMENT === 0) {
    return { type: "binunif", data: new Elements(buffer) };
  }
  if (major === ATTRIBUTES && minor === 0 && buffer.byteLength === 0) return { type: "attributes" };
  const type = major === GEOMETRY && UNINTERPRETED.get(minor as 11);
  const data = new Uint8Array(buffer);
  return type ? { type, data } : { type: "unknown", major, minor, data };
}

/** What to send for an object. */
export function pack(object: DatabaseObject): Packed {
  switch (object?.type) {
    case undefined:
      throw new BilletError("invalid-argument", "an object needs a type");
    case "comb":
      return packCombination(object);
    case "bot":
      return packMesh(object);
    case "attributes":
      checkFields(object, ["type"]);
      return packBytes(ATTRIBUTES, 0, new Uint8Array());
    case "unknown":
      return packBytes(object.major, object.minor, object.data);
    case "binunif":
      checkFields(object, ["type", "data"]);
      return packBytes(BINARY, [...ELEMENTS].find(([, type]) => object.data instanceof type)?.[0], object.data);
    case "brep":
    case "nmg":
    case "script":
      checkFields(object, ["type", "data"]);
      return packBytes(GEOMETRY, [...UNINTERPRETED].find(([, type]) => object.type === type)?.[0], object.data);
    default:
      return { wire: { solid: exact(object, "the object") }, buffers: [] };
  }
}

function packBytes(major: number, minor: number | undefined, data: ArrayBufferView): Packed {
  if (minor === undefined || !ArrayBuffer.isView(data)) {
    throw new BilletError("invalid-argument", "data must be a typed array");
  }
  return { wire: { bytes: { major, minor } }, buffers: [data] };
}

function packCombination({ members, type: _type, ...properties }: Combination): Packed {
  const { leaves, tokens } = postfixOf(members);
  if (properties.color?.some((level) => !Number.isInteger(level) || level < 0 || level > 255)) {
    throw new BilletError("invalid-argument", `a colour is three whole numbers from 0 to 255, not ${properties.color}`);
  }
  const matrices: WireCombination["matrices"] = [];
  leaves.forEach(({ matrix }, leaf) => matrix && matrices.push([leaf, packMatrix(matrix)]));
  return { wire: { combination: { names: leaves.map(({ name }) => name), matrices, properties } }, buffers: [tokens] };
}

/** What to send for a matrix. */
export function packMatrix(matrix: Matrix): number[] {
  if (matrix.length !== 16) throw new BilletError("invalid-argument", `a matrix has 16 numbers, not ${matrix.length}`);
  return exact(matrix, "a matrix") as number[];
}

function packMesh({ vertices, faces, normals, uvs, ...rest }: BotObject): Packed {
  const buffers = [{ values: vertices, faces }, normals, uvs].flatMap((part) => part ? meshBuffers(part) : []);
  const empty = (set?: object): object | undefined => set && { ...set, values: [], faces: [] };
  const solid = { ...rest, vertices: [], faces: [], normals: empty(normals), uvs: empty(uvs) };
  return { wire: { solid: exact(solid, "the mesh") }, buffers };
}

function meshBuffers({ values, faces }: { values: ArrayLike<number>; faces: ArrayLike<number> }): ArrayBufferView[] {
  if (!values || !faces) throw new BilletError("invalid-argument", "a mesh needs vertices and faces");
  const vectors = values instanceof Float64Array ? values : Float64Array.from(values);
  const indices = faces instanceof Uint32Array ? faces : Uint32Array.from(faces);
  for (let at = 0; at < vectors.length; at++) {
    if (!Number.isFinite(vectors[at])) {
      throw new BilletError("invalid-argument", `a mesh takes a flat list of finite numbers, not ${values[at]}`);
    }
  }
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] !== faces[at] || 3 * indices[at] >= vectors.length) {
      throw new BilletError("invalid-argument", `face ${Math.floor(at / 3)} uses ${faces[at]}, which is not a vertex`);
    }
  }
  return [vectors, indices];
}

/** A copy that JSON carries without loss. `label` names it in errors. */
function exact(value: unknown, label: string): unknown {
  if (typeof value === "number") {
    if (!Number.isFinite(value)) throw new BilletError("invalid-argument", `${label} must be finite, not ${value}`);
    return Object.is(value, -0) ? NEGATIVE_ZERO : value;
  }
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => exact(item, label));
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array, (item) => exact(item, label));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, exact(item, key)]));
}
