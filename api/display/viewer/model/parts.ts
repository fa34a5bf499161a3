/** What can be done to parts of a model, from the keys and from the lists. */
import type { Overlap } from "../../../geometry/analysis/types.ts";
import { mean } from "../../../geometry/math/vector.ts";
import type { Vec3 } from "../../../geometry/objects/vectors.ts";
import type { Bounds } from "../../../geometry/scene/types.ts";
import { lineOf, type ModelTree, type TreeNode } from "../../../view/model_tree.ts";
import type { ViewState } from "../subject.ts";
import type { Model } from "./model_subject.ts";

/** An overlap is shown this much smaller than would fill the view, so that its surroundings show. */
const OVERLAP_ZOOM = 0.45;
/** The tree starts with as many levels open as give no more rows than this. */
const FIRST_ROWS = 28;

export function regionsOf(nodes: readonly TreeNode[]): Set<number> {
  const regions = new Set<number>();
  for (const { first, end } of nodes) for (let region = first; region < end; region++) regions.add(region);
  return regions;
}

/** Whether all the regions of a node are in a set. */
export function holds(regions: ReadonlySet<number>, { first, end }: TreeNode): boolean {
  if (regions.size < end - first) return false;
  for (let region = first; region < end; region++) if (!regions.has(region)) return false;
  return true;
}

/** Puts nodes in a set, or takes them out if they are all in it. */
export function toggle(state: ViewState, set: "hidden" | "clear", nodes: readonly TreeNode[]): void {
  const regions = regionsOf(nodes);
  state[set] = regions.isSubsetOf(state[set]) ? state[set].difference(regions) : state[set].union(regions);
  if (set === "clear" && state.mode === "wireframe") state.mode = "shaded";
}

/** Hides all else; or if all else is hidden, shows it again. */
export function isolate(state: ViewState, { tree }: Model, nodes: readonly TreeNode[]): void {
  const others = regionsOf(tree.roots).difference(regionsOf(nodes));
  state.hidden = others.symmetricDifference(state.hidden).size === 0 ? new Set() : others;
}

export function select(state: ViewState, model: Model, node: TreeNode): void {
  const { min, max } = model.shaded.boundsOf([node]) ?? model.bounds;
  state.selection = { name: node.path, detail: "", point: mean([min, max]), node };
  revealSelection(state);
}

/** Opens the tree down to the selection, and scrolls to it. */
export function revealSelection(state: ViewState): void {
  const node = state.selection?.node;
  if (!node) return;
  const closed = lineOf(node.parent).filter((group) => !state.open.has(group));
  if (closed.length > 0) state.open = state.open.union(new Set(closed));
  state.reveal = true;
}

export function zoomTo(state: ViewState, { shaded }: Model, nodes: readonly TreeNode[]): void {
  const bounds = shaded.boundsOf(nodes);
  if (bounds) state.camera = state.camera.fitted({ bounds });
}

/** Shows an overlap alone, in the middle of the view. */
export function goToOverlap(state: ViewState, { tree, shaded }: Model, found: Overlap): void {
  const { point } = found, regions: number[] = [];
  const boxOf = (region: number): Bounds => shaded.boundsOf([tree.leaves[region]]) ?? { min: point, max: point };
  const gap = ({ min, max }: Bounds): number =>
    Math.max(0, ...point.flatMap((at, axis) => [min[axis] - at, at - max[axis]]));
  // Of the uses that share a path, it is the one that reaches the point.
  for (const path of found.regions) {
    const uses = tree.leaves.filter((leaf) => leaf.path === path && !regions.includes(leaf.first));
    regions.push(uses.map(({ first }) => [first, gap(boxOf(first))]).sort((a, b) => a[1] - b[1])[0][0]);
  }
  const [one, other] = regions.map(boxOf);
  const reach = point.map((at, axis) =>
    Math.max(
      found.depth / 2,
      at - Math.max(one.min[axis], other.min[axis]),
      Math.min(one.max[axis], other.max[axis]) - at,
    )
  );
  const [min, max] = [-1, 1].map((side) => point.map((at, axis) => at + side * reach[axis]) as Vec3);
  state.camera = state.camera.fitted({ bounds: { min, max } }).zoomed(OVERLAP_ZOOM);
  Object.assign(state, { overlap: { found, regions }, selection: undefined, mode: "shaded", reveal: true });
}

export function firstOpen(tree: ModelTree): Set<TreeNode> {
  const open = new Set<TreeNode>();
  for (let level = tree.roots, rows = level.length; level.length > 0;) {
    const below = level.flatMap(({ children }) => children);
    if ((rows += below.length) > FIRST_ROWS && level.length > 1) break;
    for (const node of level) open.add(node);
    level = below;
  }
  return open;
}

/** Takes what is hidden, see-through and open from one reading of a model to the next, by path. */
export function carryOver(state: ViewState, from: ModelTree, to: ModelTree): void {
  const [old, fresh] = [from, to].map(({ nodes }) => Map.groupBy(nodes, ({ path }) => path));
  const heirs = new Map(
    old.entries().flatMap(([path, uses]) => uses.map((use, at) => [use, fresh.get(path)?.[at]] as const)),
  );
  const moved = (nodes: Iterable<TreeNode>): TreeNode[] => [...nodes].flatMap((node) => heirs.get(node) ?? []);
  for (const set of ["hidden", "clear"] as const) {
    state[set] = regionsOf(moved(state[set].values().map((region) => from.leaves[region])));
  }
  state.open = new Set(moved(state.open));
}
