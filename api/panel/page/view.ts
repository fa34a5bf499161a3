/// <reference lib="dom" />
import type { Widget } from "../widget.ts";
import type { ConsoleView } from "./console_view.ts";
import type { Link } from "./link.ts";

/** A widget on the page. */
export interface View<Shown extends Widget = Widget> {
  element: HTMLElement;
  /** The part that takes the focus and needs a name, if it has no label of its own. */
  control?: HTMLElement;
  /** Brings it up to date. It is also called once at the start. */
  show?(widget: Shown): void;
  /** Takes a frame of a display manager. */
  paint?(image: ImageData): void;
}

/** What views need of their panel. */
export interface ViewContext {
  link: Link;
  panel: number;
  /** Makes the view of a child. */
  build(widget: Widget): HTMLElement;
  /** Sends a value that the user gave, and then runs the widget's script unless they are still `typing`. */
  change(widget: Widget, value: string | number | boolean, typing?: boolean): void;
  newConsole(prompt: string): ConsoleView;
}
