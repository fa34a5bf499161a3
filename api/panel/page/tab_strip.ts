/// <reference lib="dom" />
import { el } from "./dom.ts";

/** A row of tabs that the arrow keys, Home and End move along. */
export class TabStrip {
  readonly element: HTMLElement;
  readonly #choose: (index: number) => void;

  constructor(label: string, choose: (index: number) => void) {
    this.#choose = choose;
    this.element = el("div", { className: "tabs", role: "tablist", ariaLabel: label });
  }

  show(labels: string[], selected: number): void {
    const { element } = this;
    const hadFocus = element.contains(document.activeElement);
    while (element.children.length > labels.length) element.lastElementChild!.remove();
    labels.forEach((label, index) => {
      const tab = element.children[index] ?? element.appendChild(this.#tab(index));
      if (tab.textContent !== label) tab.textContent = label;
      Object.assign(tab, { ariaSelected: String(index === selected), tabIndex: index === selected ? 0 : -1 });
    });
    if (hadFocus) element.querySelector<HTMLElement>("[aria-selected=true]")?.focus();
  }

  #tab(index: number): HTMLElement {
    const onkeydown = (event: KeyboardEvent): void => {
      const count = this.element.children.length;
      const target = { ArrowLeft: index + count - 1, ArrowRight: index + 1, Home: 0, End: count - 1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      this.#choose(target % count);
    };
    return el("button", { type: "button", role: "tab", onclick: () => this.#choose(index), onkeydown });
  }
}
