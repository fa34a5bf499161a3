/// <reference lib="dom" />
import type { ButtonEdit } from "../protocol.ts";
import type { PanelButton } from "../widget.ts";
import { editScript } from "./dialogs.ts";
import { el, iconButton, onEditGesture, onPress, textButton } from "./dom.ts";
import { icon } from "./icons.ts";
import type { Link } from "./link.ts";

/** The buttons of a panel, each with its editor, and one that adds another. */
export function buttonBox(link: Link, panel: number, buttons: readonly PanelButton[]): HTMLElement {
  const run = (script: string, repeat = false): void => void link.tell("run", panel, script, repeat);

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
    const from = index < buttons.length ? { ...button, index } : undefined;
    const store = (to?: ButtonEdit["to"]): Promise<boolean> => link.tell("editButton", panel, { from, to });
    const moved = (): number | undefined =>
      position.valueAsNumber === index + 1 ? undefined : position.valueAsNumber - 1;
    const section = box.parentElement;
    await editScript({
      title: from ? "Edit button" : "New button",
      ...button,
      run,
      apply: (label, script) => store({ label, script, index: moved() }),
      extras: (close) => [
        from && textButton("Delete", async () => await store() && close(), "danger"),
        others.length > 0 && el("label", { className: "row" }, "Position", position),
      ],
    });
    // The box has been drawn anew, so the browser cannot give the focus back by itself.
    section?.querySelectorAll<HTMLElement>(".tile > :first-child")[position.valueAsNumber - 1]?.focus();
  }

  const tiles = buttons.map(({ label, script }, index) => {
    const pencil = iconButton("edit", `Edit ${label}`, () => edit(index));
    const button = el("button", { type: "button" }, label);
    const tile = el("div", { className: "tile" }, button, pencil);
    onPress(button, (repeat) => run(script, repeat));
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
