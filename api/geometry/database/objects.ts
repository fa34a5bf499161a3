import type { Matrix, SolidObject } from "../objects/mod.ts";

/** How a member joins those before it. */
export type MemberOperator = "union" | "subtract" | "intersect" | "xor";

/** One use of an object in a combination. */
export interface NamedMember {
  /** How it joins the members before it; a union by default, and always for the first. */
  op?: MemberOperator;
  /** The object, which need not exist. */
  name: string;
  /** Where it is placed; the identity by default. */
  matrix?: Matrix;
}

/** Members in parentheses. */
export interface MemberGroup {
  /** How the whole group joins the members before it; a union by default, and always for the first. */
  op?: MemberOperator;
  /** What is in the parentheses. */
  members: Member[];
  /** Stands for everything outside the members. The format has room for this, but BRL-CAD cannot trace it. */
  complement?: boolean;
}

/** An item in a combination's list. */
export type Member = NamedMember | MemberGroup;

/**
 * A region or a group. All but `members` are its standard attributes.
 *
 * The list reads as MGED's `r` reads it: each union starts a term, and the other operators apply from left to right
 * within their term. So a, − b, ∩ c, ∪ d, − e is ((a − b) ∩ c) ∪ (d − e).
 */
export interface Combination {
  /** The type of object. */
  type: "comb";
  /** What it is made of. */
  members: Member[];
  /** Whether it is one piece of one material. */
  region?: boolean;
  /** The region's number. */
  regionId?: number;
  /** Not zero for a region of air. */
  airCode?: number;
  /** The key into the density table. */
  materialId?: number;
  /** The name of a material object, or free text. */
  materialName?: string;
  /** The percentage of the volume that is material, usually 100. As in BRL-CAD, a region without it weighs nothing. */
  los?: number;
  /** Red, green and blue, each from 0 to 255. */
  color?: [red: number, green: number, blue: number];
  /** A Tcl list: the shader's name, then its parameters. */
  shader?: string;
  /** Whether its colour and shader override those below it. */
  inherit?: boolean;
}

/** An array of numbers of one type. */
export interface BinaryArray {
  /** The type of object. */
  type: "binunif";
  /** The elements. */
  data:
    | Float32Array
    | Float64Array
    | Uint8Array
    | Uint16Array
    | Uint32Array
    | BigUint64Array
    | Int8Array
    | Int16Array
    | Int32Array
    | BigInt64Array;
}

/** An object that is only its attributes, as `_GLOBAL` is. */
export interface AttributeObject {
  /** The type of object. */
  type: "attributes";
}

/** An object of a type that Billet does not know, kept as bytes. */
export interface OpaqueObject {
  /** The type of object. */
  type: "unknown";
  /** The stored major type. */
  major: number;
  /** The stored minor type. */
  minor: number;
  /** The stored body. */
  data: Uint8Array;
}

/** Any object of a database, told apart by `type`. Lengths are millimetres. */
export type DatabaseObject = SolidObject | Combination | BinaryArray | AttributeObject | OpaqueObject;

/** The kind of object whose `type` can be `Type`. */
export type ObjectOfType<Type extends DatabaseObject["type"], Candidate = DatabaseObject> = Candidate extends
  { type: infer Own } ? (Type extends Own ? Candidate : never)
  : never;

/** An object exactly as a v5 file stores it. */
export interface RawObject {
  /** The major type: 1 for geometry, 2 for attributes alone, 9 for a binary array. */
  major: number;
  /** Which primitive, or which type of element. */
  minor: number;
  /** Whether ordinary listings leave it out. */
  hidden: boolean;
  /** The attribute block. */
  attributes: Uint8Array;
  /** The body. */
  body: Uint8Array;
}
