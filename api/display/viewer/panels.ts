/** What lies over the view: the toolbar, the slider of a cut, the status line and the help. Positions are points. */
import type { DisplayRectangle } from "../../../webgpu/frame.ts";
import { type Action, actionsFor } from "./actions.ts";
import { gridStep } from "./guides.ts";
import type { Sheet } from "./sheet.ts";
import type { Subject, ViewState } from "./subject.ts";
import { AXIS_NAMES, lengthText, THEME } from "./theme.ts";

const BAR = 26, GAP = 4, PAD = 9, LINE = 18;
const MOUSE_HELP: [string, string][] = [
  ["drag", "orbit; let go while moving to spin"],
  ["right drag", "pan; also the middle button, or with Shift"],
  ["wheel", "zoom at the pointer; also drag with Ctrl"],
  ["click", "pick and name"],
  ["double click", "centre on that point"],
];

export interface Button extends DisplayRectangle {
  action: Action;
}

/** The buttons of the toolbar, which wrap in a narrow window. */
export function buttonsOf(sheet: Sheet, subject: Subject): Button[] {
  let [x, y] = [2 * GAP, 2 * GAP];
  return actionsFor(subject).filter(({ button }) => button).map((action) => {
    const width = sheet.textWidth(action.button!) + 2 * PAD;
    if (x + width > sheet.width - GAP && x > 2 * GAP) [x, y] = [2 * GAP, y + BAR + GAP];
    x += width + GAP;
    return { action, x: x - width - GAP, y, width, height: BAR };
  });
}

/** The track of the slider, with room above and below to grab it by. */
export function sliderOf({ width, height }: Sheet): DisplayRectangle {
  return { x: Math.round(0.3 * width), y: height - 2 * BAR - PAD, width: Math.round(0.4 * width), height: BAR };
}

export function drawPanels(sheet: Sheet, state: ViewState, subject: Subject, hovered?: Action): void {
  if (state.controls) {
    for (const button of buttonsOf(sheet, subject)) {
      const { action } = button;
      sheet.fill(button, action.active?.(state) ? THEME.accent : action === hovered ? THEME.hover : THEME.button);
      sheet.write(action.button!, button.x + PAD, button.y + BAR / 2, THEME.text);
    }
    drawSlider(sheet, state, subject);
    drawStatus(sheet, state, subject);
  }
  if (state.help) drawHelp(sheet, subject);
}

function drawSlider(sheet: Sheet, { cut }: ViewState, { bounds: { min, max }, cell }: Subject): void {
  if (!cut) return;
  const { x, y, width } = sliderOf(sheet);
  const name = AXIS_NAMES[cut.axis], [depth, whole] = [cut.position, max[cut.axis]].map((at) => at - min[cut.axis]);
  const knob = Math.round(width * depth / (whole || 1));
  const layers = cell && `, layer ${Math.round(depth / cell[cut.axis])} of ${Math.round(whole / cell[cut.axis])}`;
  const label = `${name} = ${lengthText(cut.position)} mm${layers ?? ""}`;
  const around = { x: x - 2 * PAD, y, width: width + 5 * PAD + sheet.textWidth(label), height: BAR };
  sheet.fill(around, THEME.panel, 0.8);
  sheet.fill({ x, y: y + 11, width, height: 4 }, THEME.hover);
  sheet.fill({ x, y: y + 11, width: knob, height: 4 }, THEME[name]);
  sheet.fill({ x: x + knob - 4, y: y + 4, width: 8, height: BAR - 8 }, THEME.text);
  sheet.write(label, x + width + 2 * PAD, y + BAR / 2, THEME.text);
}

function drawStatus(sheet: Sheet, { camera, selection, message, grid }: ViewState, subject: Subject): void {
  const y = sheet.height - BAR;
  sheet.fill({ x: 0, y, width: sheet.width, height: BAR }, THEME.panel, 0.9);
  const { azimuth, elevation } = camera.angles;
  const view = `az ${Math.round(azimuth) % 360}°  el ${Math.round(elevation)}°` +
    (grid ? `  grid ${lengthText(gridStep(camera))} mm` : "");
  const picked = selection && `${selection.name}  ${selection.detail}`;
  const news = message || picked || subject.summary;
  const room = Math.floor((sheet.width - 2 * PAD) / sheet.textWidth(" "));
  // The end of a path says most.
  const shown = news.length <= room ? news : message ? news.slice(0, room) : `...${news.slice(3 - room)}`;
  sheet.write(shown, PAD, y + BAR / 2, message ? THEME.text : picked ? THEME.selection : THEME.dimText);
  if (shown.length + view.length + 2 <= room) {
    sheet.write(view, sheet.width - PAD - sheet.textWidth(view), y + BAR / 2, THEME.dimText);
  }
}

function drawHelp(sheet: Sheet, subject: Subject): void {
  const lines = [...MOUSE_HELP, ...actionsFor(subject).flatMap(({ help }) => help ? [help] : [])];
  const [first, second] = [0, 1].map((column) => Math.max(...lines.map((line) => sheet.textWidth(line[column]))));
  const [width, height] = [first + second + 6 * PAD, lines.length * LINE + 3 * PAD];
  const [x, y] = [sheet.width - width, sheet.height - height].map((spare) => Math.max(0, spare >> 1));
  sheet.fill({ x, y, width, height }, THEME.panel, 0.93);
  lines.forEach(([how, what], index) => {
    sheet.write(how, x + 2 * PAD, y + (index + 1.25) * LINE, THEME.selection);
    sheet.write(what, x + first + 4 * PAD, y + (index + 1.25) * LINE, THEME.text);
  });
}
