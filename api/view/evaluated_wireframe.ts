import { BilletError } from "../../ffi/billet_error.ts";
import type { Database } from "../geometry/database.ts";
import type { Combination } from "../geometry/database/objects.ts";
import { combinationNamed, pathMatrix, splitPath, subtree } from "../geometry/edit/paths.ts";
import { invert, multiply } from "../geometry/math/matrix.ts";
import type { Matrix } from "../geometry/objects/mod.ts";
import type { Scene } from "../geometry/scene.ts";
import type { Wireframe, WireframeSolid } from "../geometry/scene/types.ts";
import { leavesIn, type Rule, ruleOf } from "./boolean_rule.ts";
import { clipLines, type Part } from "./clip_lines.ts";
import { boundsOf, cornersOf, transformAll } from "./lines.ts";

type NamedPart = Part & { path: string };

const MOST_LEVELS = 500;
const FACETED = new Set(["arb8", "arbn", "ars", "bot", "ebm", "half", "nmg", "vol"]);

/**
 * Like `db.wireframe(path)`, with only those stretches of the lines that are on the surface of their region.
 * It takes a step for each solid, so that a caller can pause or give up.
 */
export function* evaluateWireframe(db: Database, path: string): Generator<void, Wireframe> {
  const plain = db.wireframe(path);
  const colors = new Map(plain.solids.map((solid) => [solid.path, solid.color]));
  const [solids, lines]: [WireframeSolid[], number[]] = [[], []];
  using reader = new TreeReader(db, new Set(colors.keys()));
  for (const region of reader.regions(splitPath(path), pathMatrix(db, path))) {
    for (const part of leavesIn(region)) {
      yield;
      const [firstLine, kept] = [lines.length / 6, clipLines(part, region)];
      for (let at = 0; at < kept.length; at++) lines.push(kept[at]);
      solids.push({
        path: part.path,
        color: colors.get(part.path),
        subtracted: false,
        firstLine,
        lineCount: kept.length / 6,
      });
    }
  }
  return { solids, lines: Float64Array.from(lines), warnings: plain.warnings };
}

/** A text that differs once anything below a path has been edited. */
export function fingerprint(db: Database, path: string): string {
  const records = subtree(db, [splitPath(path).at(-1)!], (name) => db.references(name)).map((name) => {
    const { attributes, body } = db.getRaw(name);
    return `${name} ${attributes.toBase64()} ${body.toBase64()}`;
  });
  return [pathMatrix(db, path), ...records].join("\n");
}

class TreeReader implements Disposable {
  readonly #db: Database;
  readonly #drawable: ReadonlySet<string>;
  readonly #solids = new Map<string, { scene: Scene; lines: Float64Array; faceted: boolean }>();

  constructor(db: Database, drawable: ReadonlySet<string>) {
    this.#db = db;
    this.#drawable = drawable;
  }

  /** The pieces that are evaluated apart: regions, and whatever else a plain group holds. */
  *regions(path: string[], matrix: Matrix): Generator<Rule<NamedPart>> {
    const { region = true, members = [] } = this.#combinationAt(path) ?? {};
    const leaves = members.flatMap((member) => "name" in member && member.op === "union" ? [member] : []);
    if (region || leaves.length < members.length) yield this.#ruleAt(path, matrix);
    else for (const leaf of leaves) yield* this.regions([...path, leaf.name], multiply(matrix, leaf.matrix));
  }

  [Symbol.dispose](): void {
    for (const { scene } of this.#solids.values()) scene.close();
  }

  #combinationAt(path: string[]): Combination | undefined {
    const name = path.at(-1)!;
    if (path.length > MOST_LEVELS) {
      throw new BilletError("limit", `${path[0]} is over ${MOST_LEVELS} levels deep; use draw, not E`);
    }
    return path.indexOf(name) < path.length - 1 ? undefined : combinationNamed(this.#db, name);
  }

  #ruleAt(names: string[], matrix: Matrix): Rule<NamedPart> {
    const path = `/${names.join("/")}`;
    if (this.#drawable.has(path)) return { leaf: { path, ...this.#part(names.at(-1)!, matrix) } };
    const members = this.#combinationAt(names)?.members ?? [];
    return ruleOf(members, (member) => this.#ruleAt([...names, member.name], multiply(matrix, member.matrix)));
  }

  #part(name: string, matrix: Matrix): Part {
    const db = this.#db;
    if (!this.#solids.has(name)) {
      const [scene, { lines }] = [db.scene(name, { skipUnsupported: true }), db.wireframe(name)];
      this.#solids.set(name, { scene, lines, faceted: FACETED.has(db.entry(name)!.type) });
    }
    const { scene, lines, faceted } = this.#solids.get(name)!;
    const corners = transformAll(matrix, Float64Array.from(cornersOf(scene.extent ?? scene.bounds).flat()));
    return {
      scene,
      faceted,
      lines: transformAll(matrix, lines.slice()),
      bounds: boundsOf(corners)!,
      toSolid: invert(matrix),
    };
  }
}
