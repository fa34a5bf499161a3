import { BilletError } from "../../ffi/billet_error.ts";
import type { Database } from "../geometry/database.ts";
import { combinationNamed, memberNames, pathMatrix, splitPath } from "../geometry/edit/paths.ts";
import type { Vec3 } from "../geometry/objects/vectors.ts";
import type { Wireframe, WireframeSolid } from "../geometry/scene/types.ts";
import { lastName } from "../text/mod.ts";
import { evaluateWireframe, fingerprint } from "./evaluated_wireframe.ts";
import { boundsOf, centerAndSize } from "./lines.ts";

/** How a path is drawn. */
export interface DrawStyle {
  /** Whether the path is listed with a leading slash. */
  rooted?: boolean;
  /** Whether lines are clipped to the surface of their region. */
  evaluated?: boolean;
  /** In place of each region's own. */
  color?: Vec3;
  /** What has surfaces in place of wires: the regions made of meshes, or all, or all to hide the edges behind them. */
  shading?: "meshes" | "all" | "hidden";
  /** Of the surfaces, from 0 to 1. */
  opacity?: number;
}

/** A path on display, with its lines. It is the same object until the database changes. */
export interface Drawing extends DrawStyle, Wireframe {
  path: string;
}

/** One use of a solid on display. */
export interface DrawnSolid extends WireframeSolid {
  lines: Float64Array;
}

const SLICE_MS = 50;

/** The paths that are on display, none of them inside another. Lines are worked out when they are asked for. */
export class DisplayList {
  readonly #db: Database;
  readonly #styles = new Map<string, DrawStyle>();
  readonly #drawings = new Map<string, Drawing>();
  /** Evaluation is slow, so its results outlast edits to other objects. */
  readonly #evaluated = new Map<string, { fingerprint: string; wireframe: Wireframe }>();
  #checkedRevision = -1;
  #drawnRevision = -1;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Without leading slashes, in the order drawn. A path that an edit has broken is no longer among them. */
  get paths(): string[] {
    if (this.#checkedRevision !== this.#db.revision) {
      this.#checkedRevision = this.#db.revision;
      for (const path of this.#styles.keys()) if (!this.#exists(path)) this.#styles.delete(path);
    }
    return [...this.#styles.keys()];
  }

  /** The paths as MGED lists them. */
  get labels(): string[] {
    return this.paths.map((path) => this.#styles.get(path)!.rooted ? `/${path}` : path);
  }

  get isEmpty(): boolean {
    return !this.#styles.keys().some((path) => this.#exists(path));
  }

  get drawings(): Drawing[] {
    return this.paths.map((path) => this.#drawing(path));
  }

  get solids(): DrawnSolid[] {
    return this.drawings.flatMap(solidsOf);
  }

  /** Throws unless a text is a path to something that can be drawn. Returns it without a leading slash. */
  check(text: string): string {
    const names = splitPath(text);
    pathMatrix(this.#db, text);
    const name = names.at(-1)!;
    // This throws, and suggests a name, if there is no such object.
    const { type } = this.#db.entry(name) ?? this.#db.get(name);
    if (["binunif", "attributes", "unknown"].includes(type)) {
      throw new BilletError("invalid-argument", `${name} is not geometry`);
    }
    return names.join("/");
  }

  /** Adds a path that has been checked, in place of any that are inside it. */
  add(text: string, style: DrawStyle = {}): void {
    const path = splitPath(text).join("/");
    const plain = ({ color, evaluated, shading }: DrawStyle): boolean => !color && !evaluated && !shading;
    const holder = this.#holderOf(path.split("/"));
    if (holder !== path) {
      if (holder !== undefined && plain(style) && plain(this.#styles.get(holder)!)) return;
      if (holder !== undefined || combinationNamed(this.#db, lastName(path))) this.remove(path);
    }
    this.#drawings.delete(path);
    this.#styles.delete(path);
    this.#styles.set(path, { ...style, rooted: text.startsWith("/") });
  }

  /** Takes off a path and all that is inside it. A drawn path that holds it gives way to its other members. */
  remove(text: string): void {
    const names = splitPath(text), path = names.join("/");
    const holder = this.#holderOf(names);
    if (holder !== undefined && this.#exists(path)) {
      const style = { ...this.#styles.get(holder), rooted: true };
      this.#forget(holder);
      for (let depth = holder.split("/").length; depth < names.length; depth++) {
        const others = memberNames(this.#db, names[depth - 1]).filter((name) =>
          name !== names[depth] && this.#db.has(name)
        );
        for (const name of others) this.#styles.set([...names.slice(0, depth), name].join("/"), style);
      }
    }
    for (const each of this.#styles.keys()) if (each.startsWith(`${path}/`)) this.#forget(each);
  }

  clear(): void {
    this.#styles.clear();
    this.#evaluated.clear();
    this.#drawings.clear();
  }

  /** Does the slow part of drawing a checked path evaluated, while displays stay live and `signal` can stop it. */
  async prepareEvaluated(text: string, signal: AbortSignal): Promise<void> {
    let pause = performance.now() + SLICE_MS;
    for (const _ of this.#evaluate(splitPath(text).join("/"))) {
      if (performance.now() < pause) continue;
      await new Promise((resolve) => setTimeout(resolve));
      signal.throwIfAborted();
      pause = performance.now() + SLICE_MS;
    }
  }

  /** What could not be drawn of a path that was just added. */
  warningsOf(path: string): string[] {
    return this.#styles.has(path) ? this.#drawing(path).warnings : [];
  }

  /** Whether a whole path is, or is inside, one that is on display. */
  shows(names: readonly string[]): boolean {
    return this.#holderOf(names) !== undefined;
  }

  /** The paths on display that end with these names. At most `most` are found. */
  pathsEndingWith(tail: readonly string[], most = Infinity): string[][] {
    if (!this.#exists(tail.join("/"))) return [];
    const found: string[][] = [];
    const leadsToDisplay = new Map<string, boolean>();
    const heads = new Set(this.#styles.keys().map((path) => path.split("/", 1)[0]));
    const climb = (names: string[]): boolean => {
      if (found.length >= most || leadsToDisplay.get(names[0]) === false) return false;
      if (this.shows(names)) found.push(names);
      const parents = this.#db.referrers(names[0]).filter((name) =>
        !names.includes(name) && this.#db.entry(name)?.type === "comb"
      );
      const leads = parents.map((parent) => climb([parent, ...names])).includes(true) || heads.has(names[0]);
      leadsToDisplay.set(names[0], leads);
      return leads;
    };
    climb([...tail]);
    return found;
  }

  /** The view that MGED fits to what is on display: it gives each solid room of its own size on every side. */
  framing(): { center: Vec3; size: number } {
    const corners = this.solids.flatMap(({ lines, viewBox }) => {
      const bounds = viewBox ?? boundsOf(lines);
      if (!bounds) return [];
      const { center, size } = centerAndSize(bounds);
      return [-size, size].flatMap((reach) => center.map((middle) => middle + reach));
    });
    const { center, size } = centerAndSize(
      boundsOf(corners) ?? { min: [-1000, -1000, -1000], max: [1000, 1000, 1000] },
    );
    return { center, size: size || 2 };
  }

  #drawing(path: string): Drawing {
    if (this.#drawnRevision !== this.#db.revision) this.#drawings.clear();
    this.#drawnRevision = this.#db.revision;
    if (!this.#drawings.has(path)) {
      const style = this.#styles.get(path)!;
      const wireframe = style.evaluated ? finish(this.#evaluate(path)) : this.#db.wireframe(path);
      this.#drawings.set(path, { ...style, ...wireframe, path });
    }
    return this.#drawings.get(path)!;
  }

  *#evaluate(path: string): Generator<void, Wireframe> {
    const now = fingerprint(this.#db, path);
    if (this.#evaluated.get(path)?.fingerprint !== now) {
      this.#evaluated.set(path, { fingerprint: now, wireframe: yield* evaluateWireframe(this.#db, path) });
    }
    return this.#evaluated.get(path)!.wireframe;
  }

  #holderOf(names: readonly string[]): string | undefined {
    if (names.length > 500) throw new BilletError("limit", `the path to ${names.at(-1)} is over 500 levels deep`);
    return names.map((_, index) => names.slice(0, index + 1).join("/")).find((path) => this.#styles.has(path));
  }

  #exists(path: string): boolean {
    return path.split("/").every((name, index, names) =>
      this.#db.has(name) && (index === 0 || memberNames(this.#db, names[index - 1]).includes(name))
    );
  }

  #forget(path: string): void {
    this.#styles.delete(path);
    this.#drawings.delete(path);
  }
}

/** The solids of a drawing, each with its own lines and the colour that it is drawn in. */
export function solidsOf({ solids, lines, color }: Wireframe & DrawStyle): DrawnSolid[] {
  return solids.map((solid) => ({
    ...solid,
    color: color ?? solid.color,
    lines: lines.subarray(6 * solid.firstLine, 6 * (solid.firstLine + solid.lineCount)),
  }));
}

function finish<Result>(steps: Generator<void, Result>): Result {
  for (let step = steps.next();; step = steps.next()) if (step.done) return step.value;
}
