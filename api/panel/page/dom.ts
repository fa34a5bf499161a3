/// <reference lib="dom" />
import { icon } from "./icons.ts";

export type Child = Node | string | false | undefined;

/** Makes an element. A string among `children` becomes text, never markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function textButton(label: string, onclick: () => void, className = ""): HTMLButtonElement {
  return el("button", { type: "button", className, onclick }, label);
}

/** A button that shows only an icon, and has `label` as its name and its tip. */
export function iconButton(name: string, label: string, onclick: () => void): HTMLButtonElement {
  const button = el("button", { type: "button", className: "quiet", ariaLabel: label, onclick }, icon(name));
  button.dataset.tip = label;
  return button;
}

export function field(label: string, ...controls: HTMLElement[]): HTMLElement {
  controls[0].ariaLabel = label;
  return el("div", { className: "field" }, el("span", {}, label), el("div", { className: "row" }, ...controls));
}

/** Shows a message for a few seconds, above any dialog. */
export function toast(message: string, className = "failure"): void {
  document.querySelector(".toast")?.remove();
  const note = el("div", { className: `toast ${className}`, role: "alert", popover: "manual" }, message);
  document.body.append(note);
  note.showPopover();
  setTimeout(() => note.remove(), className === "failure" ? 8000 : 3000);
}

/** Calls `press` at each press of a button. `repeat` marks the second of a double click, or a key that is held. */
export function onPress(button: HTMLElement, press: (repeat: boolean) => void): void {
  let held = false;
  button.onkeydown = ({ repeat }) => void (held = repeat);
  button.onclick = ({ detail }) => press(detail > 1 || (detail === 0 && held));
}

/** Has the control that is being typed in hand over its text, as it does when it loses the focus. */
export function commitTyping(): void {
  const focused = document.activeElement;
  if (!(focused instanceof HTMLInputElement)) return;
  focused.blur();
  focused.focus();
}

/** Calls `edit` on a right click or on F2. */
export function onEditGesture(element: HTMLElement, edit: () => void): void {
  const handle = (event: Event): void => {
    event.preventDefault();
    event.stopPropagation();
    edit();
  };
  element.addEventListener("contextmenu", handle);
  element.addEventListener("keydown", (event) => event.key === "F2" && handle(event));
}
