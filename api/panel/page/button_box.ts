/// <reference lib="dom" />
import type { PanelButton } from "../widget.ts";
import { editScript } from "./dialogs.ts";
import { el, iconButton, onEditGesture, textButton } from "./dom.ts";
import { icon } from "./icons.ts";
import type { Link } from "./link.ts";

/** The buttons of a panel, each with its editor, and one that adds another. */
export function buttonBox(link: Link, panel: number, buttons: readonly PanelButton[]): HTMLElement {
  const run = (script: string): void => void link.tell("run", panel, script);
  const store = (changed: PanelButton[]): Promise<boolean> => link.tell("setButtons", panel, changed);

  async function edit(index: number): Promise<void> {
    const button = buttons[index] ?? { label: "", script: "" };
    const others = buttons.toSpliced(index, 1);
    const position = el("input", {
      type: "number",
      min: "1",
      max: `${others.length + 1}`,
      value: `${index + 1}`,
      required: true,
    });
    const section = box.parentElement;
    await editScript({
      title: index < buttons.length ? "Edit button" : "New button",
      ...button,
      run,
      apply: (label, script) => store(others.toSpliced(position.valueAsNumber - 1, 0, { label, script })),
      extras: (close) => [
        index < buttons.length && textButton("Delete", () => store(others).then(close), "danger"),
        others.length > 0 && el("label", { className: "row" }, "Position", position),
      ],
    });
    // The box has been drawn anew, so the browser cannot give the focus back by itself.
    section?.querySelectorAll<HTMLElement>(".tile > :first-child")[position.valueAsNumber - 1]?.focus();
  }

  const tiles = buttons.map(({ label, script }, index) => {
    const pencil = iconButton("edit", `Edit ${label}`, () => edit(index));
    const tile = el("div", { className: "tile" }, textButton(label, () => run(script)), pencil);
    onEditGesture(tile, () => edit(index));
    return tile;
  });
  const add = el(
    "button",
    { type: "button", className: "add", onclick: () => edit(buttons.length) },
    icon("add"),
    "New button",
  );
  const box = el("div", { className: "button-box" }, ...tiles, el("div", { className: "tile" }, add));
  return box;
}
