/** The panel beside a model: a list, and below it the details of what is selected or measured. */
import type { DisplayRectangle } from "../../../../webgpu/frame.ts";
import { measuredFacts } from "../model/measure.ts";
import type { Model } from "../model/model_subject.ts";
import type { Fact, ViewState, Workbench } from "../subject.ts";
import { lengthText, THEME, volumeText } from "../theme.ts";
import { type List, overlapList, treeList, voxelList } from "./lists.ts";
import type { Sheet } from "./sheet.ts";
import { BAR, buttonRow, GAP, PAD, ROW, type Widget, wrapped } from "./widget.ts";

const WIDTH = 290, LINE = 18, SCROLLBAR = 8, ROWS_PER_NOTCH = 3;
/** The characters for the name of a fact, and the most lines for its value. */
const NAME_LETTERS = 9, MOST_LINES = 3;
const TABS = [["tree", "Tree", treeList], ["overlaps", "Overlaps", overlapList], [
  "voxels",
  "Voxels",
  voxelList,
]] as const;

/** The points that the sidebar takes from the view. */
export function sidebarWidth(sheet: Sheet, { state, subject }: Pick<Workbench, "state" | "subject">): number {
  return state.controls && state.sidebar && subject.model ? Math.min(WIDTH, Math.floor(0.6 * sheet.width)) : 0;
}

export function sidebar(sheet: Sheet, bench: Workbench, top: number): Widget[] {
  const { state, subject: { model } } = bench, width = sidebarWidth(sheet, bench), bottom = sheet.height - BAR;
  if (!model || width === 0) return [];
  const inner = { x: GAP + 2, width: width - 2 * GAP - 4, height: BAR };
  const tabs = buttonRow(
    { ...inner, y: top + GAP + 2 },
    TABS.map(([tab, text]) => [text, state.tab === tab, () => showTab(state, tab)]),
  );
  const header = { ...inner, y: top + BAR + 2 * GAP + 4 }, y = header.y + BAR + GAP + 2;
  const list = TABS.find(([tab]) => tab === state.tab)![2](sheet, bench, model, header);
  const details = card(sheet, bench, model, width, bottom);
  const area = { x: 0, y, width, height: Math.max(0, (details[0]?.y ?? bottom) - y) };
  return [
    { x: 0, y: top, width, height: bottom - top, fill: THEME.sidebar },
    ...tabs,
    ...list.header,
    ...scrolled(sheet, state, list, area),
    ...details,
  ];
}

/** The grid lies over the model while its tab shows. */
export function showTab(state: ViewState, tab: ViewState["tab"]): void {
  Object.assign(state, { tab, scroll: 0, overlap: undefined, typing: false, reveal: true });
  if (tab !== "tree") state.mode = "shaded";
}

/** What there is to say of the measurement, the overlap or the selection. */
export function detailsOf(state: ViewState, model: Model): { title: string; facts: Fact[] } | undefined {
  const { spots, overlap, selection } = state;
  if (spots) return { title: "Measure", facts: measuredFacts(spots) };
  if (selection?.node) return { title: selection.node.name, facts: model.findings.factsOf(selection.node) };
  if (!overlap) return undefined;
  const { regions, volumeMm3, depth, point } = overlap.found;
  const facts: Fact[] = [["kept by", regions[0]], ["lost by", regions[1]], ["volume", volumeText(volumeMm3)]];
  facts.push(["depth", `${lengthText(depth)} mm`], ["at", point.map((part) => lengthText(part)).join(", ")]);
  return { title: "Overlap", facts };
}

/** The rows that fit. It is here that their number is known, so it is here that the scroll is kept in range. */
function scrolled(sheet: Sheet, state: ViewState, list: List, area: DisplayRectangle): Widget[] {
  const { count, rowHeight: height = ROW, current = -1, note } = list;
  const fit = Math.floor(area.height / height), last = Math.max(0, count - fit);
  if (state.reveal && current >= 0 && (current < state.scroll || current >= state.scroll + fit)) {
    state.scroll = current - (fit >> 1);
  }
  state.reveal = false;
  state.scroll = Math.min(last, Math.max(0, state.scroll));
  const [first, width] = [Math.round(state.scroll), area.width - SCROLLBAR];
  const widgets: Widget[] = [{ ...area, wheel: (steps) => state.scroll -= ROWS_PER_NOTCH * steps }];
  for (let at = 0; at < Math.min(fit, count); at++) {
    widgets.push(...list.row(first + at, { x: 0, y: area.y + at * height, width, height }));
  }
  wrapped(count === 0 ? note : "", Math.floor((width - PAD) / sheet.textWidth(" "))).forEach((text, at) => {
    widgets.push({ x: PAD, y: area.y + at * LINE, width: width - PAD, height: LINE, text, color: THEME.dimText });
  });
  if (last === 0) return widgets;
  const thumb = Math.max(ROW, Math.round(area.height * fit / count)), travel = Math.max(1, area.height - thumb);
  const drag = (_: number, y: number): number => state.scroll = last * (y - area.y - thumb / 2) / travel;
  return [
    ...widgets,
    { x: width + 2, y: area.y + Math.round(travel * first / last), width: 4, height: thumb, fill: THEME.hover },
    { ...area, x: width, width: SCROLLBAR, drag },
  ];
}

/** The first widget is the card itself. */
function card(sheet: Sheet, bench: Workbench, model: Model, width: number, bottom: number): Widget[] {
  const { state } = bench, details = detailsOf(state, model), letter = sheet.textWidth(" ");
  if (!details) return [];
  const room = Math.max(4, Math.floor((width - 2 * PAD) / letter) - NAME_LETTERS);
  const lines = details.facts.flatMap(([name, value]) => {
    const all = wrapped(value, name ? room : room + NAME_LETTERS);
    const kept = all.length > MOST_LINES ? [all[0], all.slice(1, -1).join(""), all.at(-1)!] : all;
    return kept.map((text, at) => ({
      name: at ? "" : name,
      text,
      indent: name ? NAME_LETTERS * letter : 0,
      tip: value,
    }));
  });
  const node = state.spots ? undefined : state.selection?.node;
  const top = bottom - (lines.length + 1) * LINE - 2 * PAD - GAP - (node ? BAR + GAP : 0);
  const row = (at: number): DisplayRectangle => ({
    x: PAD,
    y: top + PAD + at * LINE,
    width: width - 2 * PAD,
    height: LINE,
  });
  const key = (text: string, key: string, tip: string, lit = false): [string, boolean, () => void, string] => {
    return [text, lit, () => bench.press(key), `${key}: ${tip}`];
  };
  return [
    { x: 0, y: top, width, height: bottom - top, fill: THEME.card },
    { ...row(0), text: details.title, color: state.spots ? THEME.measure : THEME.selection },
    ...lines.flatMap(({ name, text, indent, tip }, at): Widget[] => {
      const line = { ...row(at + 1), y: row(at + 1).y + GAP };
      return [{ ...line, text: name, color: THEME.dimText }, {
        ...line,
        x: PAD + indent,
        width: line.width - indent,
        text,
        tip,
      }];
    }),
    ...!node ? [] : buttonRow({ x: GAP + 2, y: bottom - BAR - GAP - 2, width: width - 2 * GAP - 4, height: BAR }, [
      key("Zoom", ".", "zoom to it"),
      key("Hide", "d", "hide it, or show it again", state.hidden.has(node.first)),
      key("Isolate", "i", "show it alone"),
      key("See through", "l", "look through it", state.clear.has(node.first)),
    ]),
  ];
}
