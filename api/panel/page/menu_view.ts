/// <reference lib="dom" />
import type { Widget, WidgetOf } from "../widget.ts";
import { el } from "./dom.ts";
import { icon } from "./icons.ts";
import type { View, ViewContext } from "./view.ts";

/** A button that drops a list of items. The browser closes the list on Escape or a click elsewhere. */
export function menuView(menu: WidgetOf<"menu">, { build }: ViewContext): View<typeof menu> {
  const label = el("span");
  const isFace = ({ kind }: Widget): boolean => ["image", "label", "box"].includes(kind);
  const [face, items] = [menu.children.filter(isFace), menu.children.filter((child) => !isFace(child))];
  const list = el("div", { className: "menu", popover: "auto", role: "group" }, ...items.map(build));
  const picture = menu.icon ?? (menu.value || face.length > 0 ? undefined : "menu");
  const button = el(
    "button",
    { type: "button", ariaHasPopup: "true" },
    picture && icon(picture),
    ...face.map(build),
    label,
    icon("more"),
  );
  button.popoverTargetElement = list;

  list.addEventListener("beforetoggle", ({ newState }) => newState === "open" && requestAnimationFrame(place));
  function place(): void {
    const { left, right, top, bottom } = button.getBoundingClientRect();
    const [x, y] = button.closest(".menu") ? [right, top] : [left, bottom];
    list.style.left = `${Math.max(0, Math.min(x, innerWidth - list.offsetWidth))}px`;
    list.style.top = `${Math.max(0, Math.min(y, innerHeight - list.offsetHeight))}px`;
  }
  list.onclick = ({ target }) => void ((target as Element).closest("input, .is-button") && list.hidePopover());

  const element = el("div", {}, button, list);
  element.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || !list.matches(":popover-open")) return;
    event.preventDefault();
    event.stopPropagation();
    const stops = [...list.querySelectorAll<HTMLElement>("button:enabled, input:enabled")]
      .filter((item) => item.closest(".menu") === list && item.checkVisibility());
    const at = stops.findIndex((item) => item === document.activeElement);
    stops.at(at < 0 ? Math.min(0, step) : (at + step) % stops.length)?.focus();
  };
  return {
    element,
    show({ value }): void {
      label.textContent = list.ariaLabel = value;
      button.ariaLabel = button.textContent ? null : menu.tooltip ?? menu.name;
    },
  };
}
