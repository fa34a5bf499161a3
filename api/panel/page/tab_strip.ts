/// <reference lib="dom" />
import { el } from "./dom.ts";

/** A row of tabs that the arrow keys, Home and End move along. */
export class TabStrip {
  readonly element: HTMLElement;
  readonly #choose: (index: number) => void;

  constructor(label: string, choose: (index: number) => void) {
    this.#choose = choose;
    this.element = el("div", { className: "tabs", role: "tablist", ariaLabel: label });
    new ResizeObserver(() => this.#reveal()).observe(this.element);
  }

  show(labels: string[], selected: number): void {
    const { element } = this;
    const before = element.querySelector("[aria-selected=true]"), width = element.scrollWidth;
    const hadFocus = element.contains(document.activeElement);
    while (element.children.length > labels.length) element.lastElementChild!.remove();
    labels.forEach((label, index) => {
      const tab = element.children[index] ?? element.appendChild(this.#tab(index));
      if (tab.textContent !== label) tab.textContent = label;
      Object.assign(tab, { ariaSelected: String(index === selected), tabIndex: index === selected ? 0 : -1 });
    });
    const tab = element.querySelector<HTMLElement>("[aria-selected=true]");
    if (hadFocus && tab !== before) tab?.focus();
    if (tab !== before || element.scrollWidth !== width) this.#reveal();
  }

  /** Scrolls the strip alone; `scrollIntoView` would move the panel around a notebook too. */
  #reveal(): void {
    const tab = this.element.querySelector("[aria-selected=true]")?.getBoundingClientRect();
    const { left, right } = this.element.getBoundingClientRect();
    if (tab) this.element.scrollLeft += Math.min(tab.left - left, Math.max(0, Math.ceil(tab.right - right)));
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
