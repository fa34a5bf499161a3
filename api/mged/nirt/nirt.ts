/** The state of one run of nirt, and its reports of rays. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { checkOutput, writeOutput } from "../../files/mod.ts";
import type { Database } from "../../geometry/database.ts";
import { along, distance, dot, mean, subtract, TOLERANCE } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { ShotHit, Shotline } from "../../geometry/rays/shotline_types.ts";
import type { Scene } from "../../geometry/scene.ts";
import { Unit } from "../../host/unit.ts";
import { lastName } from "../../text/mod.ts";
import { type ClaimRule, partitionsOf } from "./claims.ts";
import { DEFAULT, fill, type Formats, type StatementType } from "./formats.ts";
import { blankItems, type Items, RayFrame } from "./items.ts";

/** The other names of BRL-CAD's standard attributes, in lower case. */
const STANDARD_NAMES = new Map(Object.entries({
  rgb: "color",
  air: "aircode",
  id: "region_id",
  giftmater: "material_id",
  oshader: "shader",
  los: "los",
}));

const standardName = (name: string): string => STANDARD_NAMES.get(name.toLowerCase()) ?? name;

export class Nirt implements Disposable {
  origin: Vec3 = [0, 0, 0];
  /** What `ae` last set, unless `dir` has been used since. */
  azimuth: number | undefined;
  backout = false;
  air = false;
  unit: Unit;
  claims: ClaimRule = "resolve";
  /** The attributes that the item `attributes` lists. */
  readonly attributes: Set<string> = new Set();
  formats: Formats = { ...DEFAULT };
  stateFile = "nirt_state";
  /** Whether `q` has been given. */
  ended = false;
  /** The latest value of each item. */
  readonly items: Items = blankItems();
  /** The last ray that was shot. */
  last: Shotline | undefined;
  /** The scripts that were named, which no report may be written over. */
  readonly inputs: DisposableStack = new DisposableStack();
  readonly #db: Database;
  readonly #warn: (message: string) => void;
  readonly #scenes = new Map<boolean, Scene>();
  #objects: string[];
  #direction: Vec3 = [-1, 0, 0];
  #output = "";
  #file: { path: string; text: string } | undefined;

  constructor(db: Database, objects: string[], warn: (message: string) => void) {
    [this.#db, this.#objects, this.#warn, this.unit] = [db, objects, warn, new Unit(db.units)];
  }

  /** A unit vector. One that is only a rounding error off an axis lies along it. */
  get direction(): Vec3 {
    return this.#direction;
  }
  set direction(direction: Vec3) {
    this.#direction = direction.map((part) => Math.abs(part) < 1e-15 ? 0 : part) as Vec3;
  }

  get objects(): string[] {
    return this.#objects;
  }
  set objects(objects: string[]) {
    this.#closeScenes();
    this.#objects = objects;
  }

  get scene(): Scene {
    if (this.#objects.length === 0) throw new BilletError("state", "nothing is on display; draw something first");
    if (!this.#scenes.has(this.air)) {
      this.#scenes.set(this.air, this.#db.scene(this.#objects, { air: this.air }));
      for (const warning of this.#scenes.get(this.air)!.warnings) this.#warn(warning);
    }
    return this.#scenes.get(this.air)!;
  }

  /** The file that reports go to. It is written when another is chosen. */
  get destination(): string | undefined {
    return this.#file?.path;
  }
  set destination(path: string | undefined) {
    if (path !== undefined) checkOutput(path);
    if (this.#file) writeOutput(this.#file.path, this.#file.text);
    this.#file = path === undefined ? undefined : { path, text: "" };
  }

  addAttributes(names: readonly string[]): void {
    for (const name of names) this.attributes.add(standardName(name));
  }

  frame(origin: Vec3 = this.origin): RayFrame {
    return new RayFrame(origin, this.direction, this.unit.mm, this.azimuth);
  }

  /** Answers a query. Only the reports of rays go to a file. */
  say(line: string): void {
    this.#output += `${line}\n`;
  }

  /** What has been printed since the last call. */
  takeOutput(): string {
    const output = this.#output;
    this.#output = "";
    return output;
  }

  /** Shoots the ray, and reports it. Backed out, it starts a diagonal of the model's box before that box's middle. */
  shoot(): void {
    const { scene, direction } = this, { min, max } = scene.bounds;
    const back = distance(min, max) + dot(subtract(this.origin, mean([min, max])), direction);
    const origin = this.backout ? along(this.origin, direction, -back) : this.origin;
    const line = this.last = scene.shotline(origin, direction), frame = this.frame(origin);
    const partitions = partitionsOf(line, this.claims, (path) => this.#alone(path, line));
    const command = `xyz ${origin.join(" ")};dir ${direction.join(" ")};backout 0;s`;
    this.#report("r", { ...frame.ray(this.origin), nirt_cmd: `units mm;${command}` });
    if (partitions.length === 0) return this.#report("m");
    this.#report("h");
    const overlaps = line.overlaps.toSorted((a, b) => a.in - b.in);
    let reached: number | undefined;
    for (const { hit, claimants } of partitions) {
      Object.assign(this.items, frame.partition(hit, claimants, this.#attributesOf(hit.region)));
      if (reached !== undefined && hit.in - reached > TOLERANCE) this.#report("g", frame.gap(reached, hit.in));
      this.#report("p");
      reached = Math.max(reached ?? hit.out, hit.out);
      while (overlaps.length > 0 && overlaps[0].in <= hit.out + TOLERANCE) {
        const overlap = overlaps.shift()!, [other, keeper] = [overlap.otherIndex, overlap.regionIndex];
        this.#report("o", frame.overlap(overlap, [scene.regions[other].regionId, scene.regions[keeper].regionId]));
      }
    }
    this.#report("f");
  }

  [Symbol.dispose](): void {
    this.inputs.dispose();
    this.#closeScenes();
  }

  #closeScenes(): void {
    for (const scene of this.#scenes.values()) scene.close();
    this.#scenes.clear();
  }

  #report(type: StatementType, items: Items = {}): void {
    const text = fill(this.formats[type], Object.assign(this.items, items));
    if (this.#file) this.#file.text += text;
    else this.#output += text;
  }

  #alone(path: string, { origin, direction }: Shotline): ShotHit[] {
    using scene = this.#db.scene(path, { air: this.air });
    return scene.shotline(origin, direction).hits;
  }

  #attributesOf(path: string): string {
    if (this.attributes.size === 0) return "";
    const stored = Object.entries(this.#db.attributes(lastName(path)));
    const all = new Map(stored.map(([name, value]) => [standardName(name), value]));
    return [...this.attributes].map((name) => all.has(name) ? `${name}=${all.get(name)} ` : "").join("");
  }
}
