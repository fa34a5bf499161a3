/** The groups and regions of a scene as a tree, with a node for each use of an object. */
import type { Database } from "../geometry/database.ts";
import { type Leaf, leavesOf } from "../geometry/edit/members.ts";
import { combinationNamed, pathMatrix, splitPath } from "../geometry/edit/paths.ts";
import { multiply } from "../geometry/math/matrix.ts";
import type { Matrix } from "../geometry/objects/vectors.ts";
import type { Scene } from "../geometry/scene.ts";

/** One use of a group or a region. A region has no children. */
export interface TreeNode {
  /** The name of its object. */
  readonly name: string;
  /** Its full path, which two uses of one object in one group share. */
  readonly path: string;
  readonly parent: TreeNode | undefined;
  readonly children: TreeNode[];
  readonly depth: number;
  /** Where it is placed. */
  readonly matrix: Matrix;
  /** It holds the scene's regions from `first` up to `end`. */
  readonly first: number;
  end: number;
  /** The highest group, itself included, that subtracts or intersects, and so changes the shape of what is below it. */
  cutter: TreeNode | undefined;
}

interface Members {
  leaves: Leaf[];
  /** Whether they are only united. */
  plain: boolean;
}

export class ModelTree {
  readonly roots: TreeNode[] = [];
  /** Each before its children. */
  readonly nodes: TreeNode[] = [];
  /** The node of each of the scene's regions. */
  readonly leaves: TreeNode[] = [];

  constructor(db: Database, { objects, regions }: Pick<Scene, "objects" | "regions">) {
    const known = new Map<string, Members>(), { leaves } = this;
    const open: { node: TreeNode; rest: Iterator<Leaf> }[] = [];
    // The regions come in the order of the members, less those that are missing, air or only cut others.
    const enter = (name: string, path: string, matrix: Matrix, parent?: TreeNode): void => {
      const first = leaves.length, next = regions[first]?.path;
      if (next !== path && !next?.startsWith(`${path}/`)) return;
      const [depth, cutter] = [open.length, parent?.cutter];
      const node: TreeNode = { name, path, parent, children: [], depth, matrix, first, end: first + 1, cutter };
      (parent?.children ?? this.roots).push(node);
      this.nodes.push(node);
      if (next === path) return void leaves.push(node);
      if (!known.has(name)) known.set(name, membersOf(db, name));
      if (!known.get(name)!.plain) node.cutter ??= node;
      open.push({ node, rest: known.get(name)!.leaves.values() });
    };
    for (const top of objects) {
      const names = db.has(top) ? [top] : splitPath(top);
      enter(names.at(-1)!, `/${names.join("/")}`, names.length > 1 ? pathMatrix(db, top) : multiply());
      while (open.length > 0) {
        const { node, rest } = open.at(-1)!, { done, value } = rest.next();
        if (done) open.pop()!.node.end = leaves.length;
        else {
          const matrix = value.matrix ? multiply(node.matrix, value.matrix) : node.matrix;
          enter(value.name, `${node.path}/${value.name}`, matrix, node);
        }
      }
    }
  }

  /** The nodes with a text in their name, in any letter case; a text with a slash is sought at the end of the path. */
  matches(query: string): TreeNode[] {
    const text = query.toLowerCase(), slash = text.lastIndexOf("/");
    return this.nodes.filter(({ name, path }) => {
      const end = slash < 0 ? name : path.slice(Math.max(0, path.length - name.length - 1 - slash));
      return end.toLowerCase().includes(text);
    });
  }

  /** The rows of a list: the nodes whose groups are all open, or with a query its matches and the groups above them. */
  rows(open: ReadonlySet<TreeNode>, query = ""): TreeNode[] {
    const shown = new Set<TreeNode>();
    if (query) { for (const match of this.matches(query)) for (const node of lineOf(match)) shown.add(node); }
    else {for (const node of this.nodes) {
        if (!node.parent || shown.has(node.parent) && open.has(node.parent)) shown.add(node);
      }}
    return this.nodes.filter((node) => shown.has(node));
  }
}

/** A node, and the groups above it. */
export function lineOf(node: TreeNode | undefined): TreeNode[] {
  const line: TreeNode[] = [];
  for (; node; node = node.parent) line.push(node);
  return line;
}

function membersOf(db: Database, name: string): Members {
  const members = combinationNamed(db, name)?.members ?? [];
  return { leaves: leavesOf(members), plain: members.every((it) => "name" in it && (it.op ?? "union") === "union") };
}
