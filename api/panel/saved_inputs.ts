import type { Widget } from "./widget.ts";
import { savedText } from "./widget_value.ts";

/** The values that a panel's file has for its inputs, and which of them the user has changed since. */
export class SavedInputs {
  #texts: Map<string, string>;
  /** What each widget that the user has touched held before. */
  readonly #before = new Map<Widget, string | undefined>();

  constructor(texts: Map<string, string> = new Map()) {
    this.#texts = texts;
  }

  /** Whether the user has left an input at another value. */
  get changed(): boolean {
    return this.#before.entries().some(([widget, text]) => savedText(widget) !== text);
  }

  get(name: string): string | undefined {
    return this.#texts.get(name);
  }

  /** The user is about to change these. */
  touch(widgets: Widget[]): void {
    for (const widget of widgets) if (!this.#before.has(widget)) this.#before.set(widget, savedText(widget));
  }

  /** The values of `widgets`, and the saved ones of those that the Glade file lacks for now. */
  current(widgets: Iterable<Widget>): Map<string, string> {
    const texts = new Map(this.#texts);
    for (const widget of widgets) {
      const text = savedText(widget);
      if (text !== undefined) texts.set(widget.name, text);
    }
    return texts;
  }

  /** Takes `texts` as what is saved. */
  settle(texts: Map<string, string>): void {
    this.#texts = texts;
    this.#before.clear();
  }
}
