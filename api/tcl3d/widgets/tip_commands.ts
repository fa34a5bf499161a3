/** Tool tips, for the widgets of panels and for displays. */
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { DisplayColor } from "../../../webgpu/frame.ts";
import { NamedDisplays } from "../../display/named_displays.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { TclPanels } from "../../panel/tcl/tcl_panels.ts";
import { command } from "../../tcl/declare.ts";
import { parseColor } from "../colors.ts";
import { displayOf } from "../commands/displays.ts";
import { cssColor } from "./tk_widget.ts";

/** A display is not told when the pointer leaves it, so its tip comes when the pointer rests, and goes by itself. */
const [REST_MS, SHOWN_MS] = [600, 4000];

/** For each display with a tip, the function that takes that away. */
const bound = new WeakMap<DisplayManager, () => void>();

function bindTip(display: DisplayManager, text: string, session: Session): void {
  bound.get(display)?.();
  if (text === "") return;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const hide = (): void => {
    clearTimeout(timer);
    if (!display.closed) display.showTip(undefined);
  };
  const show = (x: number, y: number): void => {
    const { background = "yellow", foreground = "black" } = session.state(TclPanels).board.tips;
    const rgb = (color: string): DisplayColor => parseColor(color).slice(0, 3) as [number, number, number];
    display.showTip({ text, x, y, background: rgb(background), color: rgb(foreground) });
    timer = setTimeout(hide, SHOWN_MS);
  };
  const stops = [
    hide,
    display.on("close", hide),
    display.on("input", (input) => {
      hide();
      if (input.type === "move") timer = setTimeout(() => show(input.x, input.y), REST_MS);
    }),
  ];
  bound.set(display, () => stops.forEach((stop) => stop()));
}

export const tipCommands: SessionCommand[] = [
  command("tcl3dToolhelpInit widget [background [foreground]]", {
    summary: "Sets the colours of all tool tips.",
    run([, background = "yellow", foreground = "black"], _, session): void {
      const { board } = session.state(TclPanels);
      board.tips = { ...board.tips, background: cssColor(background), foreground: cssColor(foreground) };
    },
  }),
  command("tcl3dToolhelpAddBinding widget text", {
    summary: "Gives a widget of a panel, or a display, a tool tip. That of a display shows where the pointer rests.",
    run([name, tooltip], _, session): void {
      const panels = session.state(TclPanels);
      const isDisplay = !panels.find(name) && (name === "." || session.state(NamedDisplays).find(name));
      if (isDisplay) bindTip(displayOf(session, name), tooltip, session);
      else panels.owner(name).update(name, { tooltip });
    },
  }),
  command("tcl3dToolhelpShow x:integer y:integer text", {
    summary: "Shows a tool tip at a place on the panel page.",
    run([x, y, text], _, session): void {
      const { board } = session.state(TclPanels);
      board.tips = { ...board.tips, shown: { x, y, text } };
    },
  }),
  command("tcl3dToolhelpHide", {
    summary: "Hides the tool tip of tcl3dToolhelpShow.",
    run(_args, _context, session): void {
      const { board } = session.state(TclPanels);
      board.tips = { ...board.tips, shown: undefined };
    },
  }),
];
