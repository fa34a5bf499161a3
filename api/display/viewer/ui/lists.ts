/** The three lists of the sidebar: the tree, the overlaps, and what a grid loses. */
import type { DisplayRectangle } from "../../../../webgpu/frame.ts";
import { counted, lastName } from "../../../text/mod.ts";
import type { TreeNode } from "../../../view/model_tree.ts";
import type { Model } from "../model/model_subject.ts";
import { goToOverlap, holds, select, toggle, zoomTo } from "../model/parts.ts";
import type { Workbench } from "../subject.ts";
import { lengthText, THEME, volumeText } from "../theme.ts";
import { ICON } from "./icons.ts";
import type { Sheet } from "./sheet.ts";
import { button, buttonRow, GAP, PAD, ROW, type Widget } from "./widget.ts";

const INDENT = 12, MOST_INDENTS = 10;
/** The least and the most voxels along the longest side of a grid that the viewer makes. */
const FEWEST_CELLS = 8, MOST_CELLS = 512;

export interface List {
  header: Widget[];
  count: number;
  rowHeight?: number;
  /** The row to bring into sight, or -1. */
  current?: number;
  /** What it says while it has no rows. */
  note: string;
  row(index: number, area: DisplayRectangle): Widget[];
}

export function treeList(sheet: Sheet, bench: Workbench, model: Model, header: DisplayRectangle): List {
  const { state } = bench, { query, typing } = state, rows = model.rows(state.open, query);
  const reset = state.hidden.size + state.clear.size > 0 ? sheet.textWidth("Show all") + 2 * PAD : 0;
  const box = { ...header, width: header.width - reset }, room = box.width - ICON - 3 * GAP;
  const typed = `${query}${typing ? "_" : ""}`.slice(-Math.floor(room / sheet.textWidth(" ")));
  const showAll = { ...header, x: box.x + box.width + GAP, width: reset - GAP };
  return {
    header: [
      {
        ...box,
        fill: typing ? THEME.accent : THEME.button,
        press: () => state.typing = true,
        tip: "/: search the tree",
      },
      { x: box.x + 1, y: box.y + 1, width: box.width - 2, height: box.height - 2, fill: THEME.panel },
      { ...box, x: box.x + GAP, width: ICON, icon: "search", color: THEME.dimText },
      {
        ...box,
        x: box.x + ICON + 2 * GAP,
        width: room,
        text: typed || "Search",
        color: typed ? THEME.text : THEME.dimText,
      },
      ...reset ? [button(showAll, "Show all", false, () => bench.press("u"), "u: show everything again")] : [],
    ],
    count: rows.length,
    current: state.reveal && state.selection?.node ? rows.indexOf(state.selection.node) : -1,
    note: query ? "No name has that in it." : "There are no regions.",
    row: (index, area) => treeRow(bench, model, rows[index], area),
  };
}

function treeRow(bench: Workbench, model: Model, node: TreeNode, area: DisplayRectangle): Widget[] {
  const { state } = bench, { query, open } = state, group = node.children.length > 0;
  const [hidden, clear] = [holds(state.hidden, node), holds(state.clear, node)];
  const [x, end] = [GAP + INDENT * Math.min(node.depth, MOST_INDENTS), area.width - 2 * ROW];
  const fold = (): void =>
    void (state.open = open.has(node) ? open.difference(new Set([node])) : new Set(open).add(node));
  const faint = hidden || query !== "" && !node.name.toLowerCase().includes(lastName(query.toLowerCase()));
  return [
    {
      ...selectable(bench, model, node, area),
      tip: group ? `${node.path}: ${counted(node.end - node.first, "region")}` : node.path,
    },
    group
      ? {
        ...area,
        x,
        width: ICON,
        icon: query || open.has(node) ? "open" : "closed",
        color: THEME.dimText,
        press: fold,
      }
      : { ...area, x, width: ICON, icon: "swatch", color: model.palette.colorOf(node.first, state.colorBy) },
    {
      ...area,
      x: x + ICON + GAP,
      width: end - x - ICON - GAP,
      text: node.name,
      color: faint ? THEME.dimText : THEME.text,
    },
    {
      ...area,
      ...{ x: end, width: ROW, icon: "clear", color: clear ? THEME.text : THEME.faintText, hover: THEME.hover },
      tip: clear ? "make it opaque" : "look through it",
      press: () => toggle(state, "clear", [node]),
    },
    {
      ...area,
      ...{ x: end + ROW, width: ROW, icon: hidden ? "hidden" : "shown", hover: THEME.hover },
      color: hidden ? THEME.faintText : THEME.dimText,
      tip: hidden ? "show it" : "hide it",
      press: () => toggle(state, "hidden", [node]),
    },
  ];
}

/** The ground of a row: a click selects its node, and a double click also zooms to it. */
function selectable({ state }: Workbench, model: Model, node: TreeNode, area: DisplayRectangle, zoom = false): Widget {
  const press = (double: boolean): void => {
    if (!double || state.selection?.node !== node) select(state, model, node);
    if (double || zoom) zoomTo(state, model, [node]);
  };
  return { ...rowGround(area, state.selection?.node === node), press, tip: node.path };
}

function rowGround(area: DisplayRectangle, chosen: boolean): Widget {
  return chosen ? { ...area, fill: THEME.chosen } : { ...area, hover: THEME.button };
}

/** A row's text and, dimly below it, some more. */
function twoLines(area: DisplayRectangle, text: string, more: string): Widget[] {
  const line = { x: PAD, y: area.y + 2, width: area.width - PAD, height: ROW - 2 };
  return [{ ...line, text }, { ...line, y: line.y + ROW - 3, text: more, color: THEME.dimText }];
}

export function overlapList(_sheet: Sheet, { state }: Workbench, model: Model, header: DisplayRectangle): List {
  const task = model.findings.overlaps, all = task?.value ?? [];
  const text = all.length > 0 ? `${counted(all.length, "overlap")}, the largest first` : "";
  return {
    header: [{ ...header, x: PAD, text: task?.value ? text || "No overlaps found" : "", color: THEME.dimText }],
    count: all.length,
    rowHeight: 2 * ROW,
    current: state.overlap && all.indexOf(state.overlap.found),
    note: task?.value ? "" : task?.status("Searching") ?? "",
    row(index, area) {
      const found = all[index], { regions, volumeMm3, depth } = found;
      const press = (): void => goToOverlap(state, model, found);
      return [
        { ...rowGround(area, state.overlap?.found === found), press, tip: regions.join(" and ") },
        ...twoLines(
          area,
          regions.map(lastName).join(" × "),
          `${volumeText(volumeMm3)}, ${lengthText(depth, 3)} mm deep`,
        ),
      ];
    },
  };
}

export function voxelList(_sheet: Sheet, bench: Workbench, model: Model, header: DisplayRectangle): List {
  const { state } = bench, task = model.findings.voxels, lost = task?.value?.lost ?? [];
  const scaleCells = (factor: number): number =>
    state.cells = Math.min(MOST_CELLS, Math.max(FEWEST_CELLS, factor * state.cells));
  const text = task?.value ? `${lost.length} lost at ${lengthText(Math.max(...task.value.cubes.cell), 3)} mm` : "";
  return {
    header: [
      { ...header, x: PAD, text, color: lost.length > 0 ? THEME.fault : THEME.dimText },
      ...model.findings.hasGivenGrid ? [] : buttonRow({ ...header, x: header.x + header.width - 124, width: 124 }, [
        ["Coarser", false, () => scaleCells(0.5), "voxels of twice the size"],
        ["Finer", false, () => scaleCells(2), "voxels of half the size"],
      ]),
    ],
    count: lost.length,
    rowHeight: 2 * ROW,
    note: task?.value
      ? `${task.value.cubes.summary}. No region was found to be missing from them.`
      : task?.status("Voxelizing") ?? "",
    row(index, area) {
      const { region, reason } = lost[index], node = model.tree.leaves[region];
      return [selectable(bench, model, node, area, true), ...twoLines(area, node.name, reason)];
    },
  };
}
