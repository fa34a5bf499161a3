/// <reference lib="dom" />
import type { PanelTips } from "../panel_board.ts";
import { el } from "./dom.ts";

/** Shows the `data-tip` of what has the pointer or the keyboard's focus, or else the tip that a script put up. */
export class Tips {
  readonly #box = el("div", { className: "tip", role: "tooltip", popover: "manual" });
  #standing: PanelTips["shown"];

  constructor() {
    document.body.append(this.#box);
    document.addEventListener("pointerover", ({ target }) => this.#follow(target as Element));
    document.addEventListener("focusin", () => this.#follow(document.querySelector(":focus-visible")));
    document.addEventListener("pointerdown", () => this.#follow(null));
    document.addEventListener("keydown", ({ key }) => key === "Escape" && this.#place(undefined));
  }

  show({ background = "", foreground = "", shown }: PanelTips): void {
    Object.assign(this.#box.style, { backgroundColor: background, color: foreground });
    if (JSON.stringify(shown) !== JSON.stringify(this.#standing)) this.#place(this.#standing = shown);
  }

  #follow(target: Element | null): void {
    const owner = target?.closest<HTMLElement>("[data-tip]");
    const bounds = owner?.getBoundingClientRect();
    this.#place(bounds ? { x: bounds.left, y: bounds.bottom + 6, text: owner!.dataset.tip! } : this.#standing);
  }

  #place(tip: PanelTips["shown"]): void {
    const box = this.#box;
    box.togglePopover(false);
    if (!tip) return;
    box.textContent = tip.text;
    box.togglePopover(true);
    box.style.left = `${Math.max(4, Math.min(tip.x, innerWidth - box.offsetWidth - 4))}px`;
    box.style.top = `${Math.max(4, Math.min(tip.y, innerHeight - box.offsetHeight - 4))}px`;
  }
}
