import assert from "node:assert/strict";
import {
  BilletError,
  type BilletErrorCode,
  type Combination,
  Database,
  type DatabaseObject,
  type EllObject,
  type RawObject,
} from "../../mod.ts";
import { seededFractions } from "../support/random.ts";

export function ball(x = 0, radius = 1): EllObject {
  return { type: "ell", center: [x, 0, 0], a: [radius, 0, 0], b: [0, radius, 0], c: [0, 0, radius] };
}

export function group(...names: string[]): Combination {
  return { type: "comb", members: names.map((name) => ({ name })) };
}

export function modelOf(objects: Record<string, DatabaseObject>): Database {
  const db = Database.inMemory();
  for (const [name, object] of Object.entries(objects)) db.put(name, object);
  return db;
}

/** What `assert.throws` and `assert.rejects` take to checkGeometry a `BilletError`. */
export function failure(code: BilletErrorCode, message: RegExp): (error: unknown) => boolean {
  return (error) => {
    assert.ok(error instanceof BilletError, String(error));
    assert.match(error.message, message);
    assert.equal(error.code, code);
    return true;
  };
}

/** Every object, byte for byte. */
export function contents(db: Database): Map<string, RawObject> {
  return new Map(db.list({ hidden: true }).map((name) => [name, db.getRaw(name)]));
}

export async function contentsOf(path: string): Promise<Map<string, RawObject>> {
  using db = await Database.open(path, { readOnly: true });
  return contents(db);
}

/** Whole numbers below a limit, the same for the same seed. */
export function seeded(seed: number): (limit: number) => number {
  const next = seededFractions(seed);
  return (limit) => Math.floor(next() * limit);
}

/** The offsets of the records of a v5 file, found as BRL-CAD finds them and without Billet's reader. */
export function recordOffsets(file: Uint8Array): number[] {
  const offsets: number[] = [];
  for (let offset = 0; offset < file.length;) {
    offsets.push(offset);
    const digits = file.subarray(offset + 6, offset + 6 + 2 ** (file[offset + 1] >> 6));
    const length = 8 * digits.reduce((units, byte) => 256 * units + byte, 0);
    assert.ok(length > 0 && file[offset] === 0x76 && file[offset + length - 1] === 0x35, `no record at ${offset}`);
    offset += length;
  }
  return offsets;
}

/** One object of each type that has a Tcl form, as Billet prints it. */
export const TCL_FORMS = `tor V {1 2 3} H {0 0 1} r_a 10 r_h 2
tgc V {0 0 0} H {0 0 9} A {4 0 0} B {0 2 0} C {2 0 0} D {0 1 0}
rec V {0 0 0} H {0 0 9} A {4 0 0} B {0 2 0} C {4 0 0} D {0 2 0}
ell V {0.1 -0 1e-20} A {3 0 0} B {0 2 0} C {0 0 1}
sph V {0 0 0} A {1 0 0} B {0 1 0} C {0 0 1}
arb8 V1 {0 0 0} V2 {1 0 0} V3 {1 1 0} V4 {0 1 0} V5 {0 0 1} V6 {1 0 1} V7 {1 1 1} V8 {0 1 1}
half N {0 0 1} d 7
part V {0 0 0} H {0 0 10} r_v 3 r_h 1
rpc V {0 0 0} H {0 0 10} B {0 5 0} r 3
rhc V {0 0 0} H {0 0 10} B {0 5 0} r 3 c 2
epa V {0 0 0} H {0 0 10} A {0 1 0} r_1 5 r_2 3
ehy V {0 0 0} H {0 0 10} A {0 1 0} r_1 5 r_2 3 c 2
hyp V {0 0 0} H {0 0 10} A {5 0 0} b 3 bnr 0.4
eto V {0 0 0} N {0 0 1} C {2 0 1} r 10 r_d 1
superell V {0 0 0} A {3 0 0} B {0 2 0} C {0 0 1} n 0.5 e 2
hrt V {0 0 0} X {1 0 0} Y {0 1 0} Z {0 0 1} d 4
cline V {0 0 0} H {0 0 5} R 2 T 0.5
grip V {0 0 0} N {1 0 0} L 3
joint V {0 0 0} RP1 a/b RP2 {} V1 {1 0 0} V2 {0 1 0} A 0.5
ars NC 2 PPC 3 C0 {{0 0 0} {1 0 0} {0 1 0}} C1 {{0 0 1} {0 0 1} {0 0 1}}
arbn N 4 P0 {-1 0 0 0} P1 {0 -1 0 0} P2 {0 0 -1 0} P3 {0.6 0.48 0.64 5}
pipe V0 {0 0 0} O0 2 I0 1 R0 3 V1 {0 0 9} O1 2 I1 1 R1 3
metaball method 1 thresh 1 PL {{0 0 0 2 1} {3 0 0 1 1}}
bot mode plate orient rh flags {has_normals use_normals} V {{0 0 0} {1 0 0} {0 1 0}} F {{0 1 2}} T 0.5 fm 01 N {{0 0 1}} fn {{0 0 0}}
nmg V {{0 0 0} {0 4 0} {4 0 0} {0 0 4}} F {{0 1 2}} F {{0 2 3}} F {{2 1 3}} F {{1 0 3}}
bspline N 1 S {{O {2 2} s {2 2} T 100 u {0 0 1 1} v {0 0 1 1} P {0 0 0 1 0 0 0 1 0 1 1 0}}}
sketch V {0 0 0} A {1 0 0} B {0 1 0} VL {{0 0} {1 0} {1 1}} SL {{line S 0 E 1} {carc S 1 E 2 R 1 L 1 O 0} {bezier D 2 P {2 1 0}} {nurb O 2 T 67 K {0 0 1 1} P {0 1} W {1 2}}}
annot V {0 0 0} VL {{0 0}} SL {{label {a b} ref_pt 0 position {top left} txt_size 3 txt_rot_angle 0}}
extrude V {0 0 0} H {0 0 5} A {1 0 0} B {0 1 0} S sketch
revolve V {0 0 0} axis {0 0 1} R {1 0 0} ang 3 sk_name sketch
ebm F {my file} W 4 N 3 H 2 M {1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1}
vol file cells name cells src o w 2 n 2 d 2 lo 1 hi 255 size {1 2 3} mat {1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1}
dsp file hills name hills src f w 2 n 2 sm 0 cut a stom {2 0 0 0 0 2 0 0 0 0 1 0 0 0 0 1}
submodel file other.g treetop all meth 0
constrnt ID 1 N 2 Ex {a < b}
datum data {{point 1 2 3} {line 0 0 0 1 0 0} {plane 0 0 0 0 0 1 2}}
material name steel parent {} source handbook physical density 7.8 thermal k 50
binunif T 5 D 00010203
brep "M0QgR2VvbWV0cnk="
comb region yes id 7 air 1 los 50 GIFTmater 2 rgb {1 2 3} shader {plastic {sh 4}} material steel inherit yes tree {u {- {l tor} {l {a b} {0 -1 0 5 1 0 0 0 0 0 1 0 0 0 0 0.5}}} {n {l ell} {l sph}}}`
  .split("\n");

/** An `.asc` file that holds each of {@linkcode TCL_FORMS}, named after its type. */
export const EVERY_TYPE = `title {Every type}\n${
  TCL_FORMS.map((form) => `put ${form.split(" ")[0]} ${form}\n`).join("")
}`;
