/** The keys that look into a model: its tree, its parts, measuring, overlaps and the grid over it. */
import type { TreeNode } from "../../view/model_tree.ts";
import type { Action } from "./actions.ts";
import type { Model } from "./model/model_subject.ts";
import { goToOverlap, isolate, select, toggle, zoomTo } from "./model/parts.ts";
import type { ViewState, Workbench } from "./subject.ts";
import { showTab } from "./ui/sidebar.ts";

/** An action on the selection, or with none on all that the search finds. */
function onParts(
  keys: string[],
  help: string,
  run: (state: ViewState, model: Model, nodes: TreeNode[]) => void,
): Action {
  return {
    keys,
    help: [keys[0], help],
    run({ state, subject: { model } }) {
      const { selection, query } = state,
        nodes = selection ? [selection.node!] : query ? model!.tree.matches(query) : [];
      if (nodes.length > 0) run(state, model!, nodes);
      else state.message = "Select a part first: click it, or its row in the tree";
    },
  };
}

function onTab(tab: "overlaps" | "voxels", help: string): Action {
  return {
    keys: [tab[0]],
    help: [tab[0], help],
    run({ state }) {
      showTab(state, state.tab === tab ? "tree" : tab);
      state.sidebar ||= state.tab === "overlaps";
    },
  };
}

export const SIDEBAR_ACTION: Action = {
  keys: ["b"],
  button: "Tree",
  help: ["b", "the sidebar with the tree"],
  needsModel: true,
  active: ({ sidebar }) => sidebar,
  run: ({ state }) => state.sidebar = !state.sidebar,
};

export const PART_ACTIONS: readonly Action[] = ([
  {
    keys: ["m"],
    button: "Measure",
    startsGroup: true,
    help: ["m", "measure corners, faces and points"],
    active: ({ spots }) => spots !== undefined,
    run: ({ state }) =>
      Object.assign(state, { spots: state.spots ? undefined : [], aim: undefined, selection: undefined }),
  },
  {
    keys: ["/"],
    help: ["/", "search the tree"],
    run({ state }) {
      if (state.tab !== "tree") showTab(state, "tree");
      Object.assign(state, { controls: true, sidebar: true, typing: true });
    },
  },
  { keys: ["n", "Enter"], help: ["n", "the next match or overlap"], run: next },
  onParts(["."], "zoom to the selection", zoomTo),
  onParts(["d", "Delete"], "hide it", (state, _, nodes) => toggle(state, "hidden", nodes)),
  onParts(["i"], "isolate it", isolate),
  onParts(["l"], "look through it", (state, _, nodes) => toggle(state, "clear", nodes)),
  {
    keys: ["u"],
    help: ["u", "show everything again"],
    run: ({ state }) => Object.assign(state, { hidden: new Set(), clear: new Set() }),
  },
  onTab("overlaps", "list the overlaps"),
  onTab("voxels", "lay voxels over the model"),
] satisfies Action[]).map((action) => ({ ...action, needsModel: true }));

/** A key while the search box has the keyboard. Returns whether the box has used it up. */
export function typeInSearch(state: ViewState, key: string): boolean {
  if (key === "Enter" || key === "Escape") state.typing = false;
  if (key.length > 1 && key !== "Escape" && key !== "Backspace") return false;
  state.query = key === "Escape" ? "" : key === "Backspace" ? state.query.slice(0, -1) : state.query + key;
  Object.assign(state, { scroll: 0, reveal: true }, key === "Escape" ? {} : { selection: undefined });
  return true;
}

function next({ state, subject }: Workbench): void {
  const model = subject.model!;
  const after = <Item>(items: Item[], item?: Item): Item | undefined =>
    items[(items.indexOf(item!) + 1) % items.length];
  if (state.tab === "overlaps") {
    const found = after(model.findings.overlaps?.value ?? [], state.overlap?.found);
    if (found) goToOverlap(state, model, found);
  } else if (state.query) {
    const node = after(model.tree.matches(state.query), state.selection?.node);
    if (node) select(state, model, node);
  }
}
