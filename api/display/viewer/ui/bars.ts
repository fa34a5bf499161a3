/** What lies over the view: the toolbar, the slider of a cut, the status line, the legend and the help. */
import { type Action, actionsFor } from "../actions.ts";
import { gridStep } from "../guides.ts";
import { movedCut, type Workbench } from "../subject.ts";
import { AXIS_NAMES, lengthText, THEME } from "../theme.ts";
import { ICON } from "./icons.ts";
import type { Sheet } from "./sheet.ts";
import { BAR, button, GAP, PAD, ROW, type Widget } from "./widget.ts";

const LINE = 18;
/** The keys whose buttons a small window can do without. */
const SPARE = "0123ekpga";
/** The most rows of a legend, and characters in a row. */
const LEGEND_ROWS = 9, LEGEND_LETTERS = 20;
const MOUSE_HELP: [string, string][] = [
  ["drag", "orbit; let go moving to spin"],
  ["right drag", "pan; also middle, or with Shift"],
  ["wheel", "zoom at the pointer; also Ctrl-drag"],
  ["click", "select"],
  ["double click", "centre on that point"],
];

/** The first widget is the bar itself. Its buttons wrap, and where they would take over two rows some are left out. */
export function toolbar(sheet: Sheet, bench: Workbench): Widget[] {
  const actions = actionsFor(bench.subject).filter(({ button }) => button), all = buttonBar(sheet, bench, actions);
  return all[0].height < 3 * BAR
    ? all
    : buttonBar(sheet, bench, actions.filter(({ keys }) => !SPARE.includes(keys[0])));
}

function buttonBar(sheet: Sheet, bench: Workbench, actions: Action[]): Widget[] {
  let [x, y] = [GAP + 2, GAP + 2];
  const buttons = actions.map((action, at) => {
    const { keys: [key], button: text = "", help, tip = help?.[1], active, startsGroup } = action;
    const width = sheet.textWidth(text) + 2 * PAD - 2;
    if (startsGroup && at > 0) x += PAD;
    if (x + width > sheet.width - GAP && at > 0) [x, y] = [GAP + 2, y + BAR + GAP];
    const area = { x, y, width, height: BAR };
    x += width + 1;
    return button(area, text, active?.(bench.state) ?? false, () => bench.press(key), `${key}: ${tip}`);
  });
  return [{ x: 0, y: 0, width: sheet.width, height: y + BAR + GAP + 2, fill: THEME.panel }, ...buttons];
}

/** `left` is the side of the view. */
export function slider(sheet: Sheet, bench: Workbench, left: number): Widget[] {
  const { state, subject } = bench;
  const { cut } = state, { bounds: { min, max }, cell } = subject;
  if (!cut) return [];
  const room = sheet.width - left, y = sheet.height - 2 * BAR - PAD;
  const [x, width] = [left + Math.round(0.3 * room), Math.round(0.4 * room)];
  const name = AXIS_NAMES[cut.axis], [depth, whole] = [cut.position, max[cut.axis]].map((at) => at - min[cut.axis]);
  const knob = Math.round(width * depth / (whole || 1));
  const layers = cell && `, layer ${Math.round(depth / cell[cut.axis])} of ${Math.round(whole / cell[cut.axis])}`;
  const text = `${name} = ${lengthText(cut.position)} mm${layers ?? ""}`, long = sheet.textWidth(text);
  const drag = (across: number): void => {
    state.cut &&= movedCut(state.cut, min[cut.axis] + whole * (across - x) / width, subject);
  };
  const flip = { x: x - 2 * PAD - 41, y: y + 3, width: 44, height: BAR - 6 };
  return [
    { x: flip.x - 3, y, width: width + 5 * PAD + long + 44, height: BAR, fill: THEME.panel, opacity: 0.85 },
    button(flip, "Flip", false, () => bench.press("c"), "c: keep the other side of the cut"),
    { x, y: y + 11, width, height: 4, fill: THEME.hover },
    { x, y: y + 11, width: knob, height: 4, fill: THEME[name] },
    { x: x + knob - 4, y: y + 4, width: 8, height: BAR - 8, fill: THEME.text },
    { x: x + width + 2 * PAD, y, width: long, height: BAR, text },
    { x: x - 8, y, width: width + 16, height: BAR, drag },
  ];
}

/** `tip` is that of the control under the pointer, and `picked` what there is to say of the selection. */
export function statusLine(sheet: Sheet, { state, subject }: Workbench, tip?: string, picked?: string): Widget[] {
  const { camera, message, grid } = state, { azimuth, elevation } = camera.angles;
  const area = { x: PAD, y: sheet.height - BAR, width: sheet.width - 2 * PAD, height: BAR };
  const activity = subject.model?.activity(state);
  const view = activity ?? `az ${Math.round(azimuth) % 360}°  el ${Math.round(elevation)}°` +
      (grid ? `  grid ${lengthText(gridStep(camera))} mm` : "");
  const news = message || tip || picked, text = news || subject.summary;
  const color = message || tip ? THEME.text : picked ? THEME.selection : THEME.dimText;
  // What it is busy with takes room from the news; the angles only use what is left.
  const room = area.width - sheet.textWidth(`  ${view}`),
    fits = sheet.textWidth(text) <= room || activity && room > area.width / 3;
  const width = fits ? room : area.width;
  return [
    { ...area, x: 0, width: sheet.width, fill: THEME.panel },
    // A path keeps both its ends, and a message its start.
    { ...area, width, text: message ? message.slice(0, width / sheet.textWidth(" ")) : text, color },
    { ...area, text: fits ? view : "", align: "right", color: THEME.dimText },
  ];
}

/** What the colours stand for, at the right below `top`. */
export function legend(sheet: Sheet, { state, subject }: Workbench, top: number): Widget[] {
  const { title = "", entries = [] } = subject.legend(state) ?? {};
  const room = Math.min(LEGEND_ROWS, Math.floor((sheet.height - top - 4 * BAR) / ROW) - 1);
  if (entries.length === 0 || room < 2) return [];
  const shown = entries.length > room ? entries.slice(0, room - 1) : entries;
  const more = shown === entries ? [] : [{ label: `and ${entries.length - shown.length} more`, color: undefined }];
  const rows = [...shown, ...more], longest = Math.max(title.length - 3, ...rows.map(({ label }) => label.length));
  const letters = Math.min(LEGEND_LETTERS, longest) * sheet.textWidth(" "), width = letters + ICON + GAP + 2 * PAD + 1;
  const [x, y] = [sheet.width - width - PAD, top + PAD];
  return [
    { x, y, width, height: (rows.length + 1) * ROW + 2 * GAP, fill: THEME.panel, opacity: 0.85 },
    { x: x + PAD, y: y + GAP, width: width - 2 * PAD, height: ROW, text: title, color: THEME.dimText },
    ...rows.flatMap(({ label, color }, at): Widget[] => {
      const row = { y: y + GAP + (at + 1) * ROW, height: ROW };
      return [
        { ...row, x: x + PAD - 2, width: ICON, icon: color && "swatch", color },
        { ...row, x: x + PAD + ICON + GAP, width: letters, text: label, tip: label },
      ];
    }),
  ];
}

/** In two columns if there is room. */
export function help(sheet: Sheet, { state, subject }: Workbench): Widget[] {
  const lines = [...MOUSE_HELP, ...actionsFor(subject).flatMap(({ help }) => help ? [help] : [])];
  const [first, second] = [0, 1].map((column) => Math.max(...lines.map((line) => sheet.textWidth(line[column]))));
  const column = first + second + 4 * PAD, columns = 2 * column + 2 * PAD <= sheet.width ? 2 : 1;
  const rows = Math.ceil(lines.length / columns), [width, height] = [columns * column + 2 * PAD, rows * LINE + 4 * PAD];
  const [x, y] = [sheet.width - width, sheet.height - height].map((spare) => Math.max(0, spare >> 1));
  return [
    { x, y, width, height, fill: THEME.panel, opacity: 0.97, press: () => state.help = false },
    ...lines.flatMap(([how, what], at): Widget[] => {
      const [left, row] = [x + 2 * PAD + column * Math.floor(at / rows), {
        y: y + 2 * PAD + at % rows * LINE,
        height: LINE,
      }];
      return [
        { ...row, x: left, width: first, text: how, color: THEME.selection },
        { ...row, x: left + first + 2 * PAD, width: second, text: what },
      ];
    }),
  ];
}
