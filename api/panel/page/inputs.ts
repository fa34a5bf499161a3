/// <reference lib="dom" />
import type { WidgetOf } from "../widget.ts";
import { el, onPress } from "./dom.ts";
import { chooseFile } from "./file_chooser.ts";
import { icon } from "./icons.ts";
import type { View, ViewContext } from "./view.ts";

export function buttonView(button: WidgetOf<"button">, { link, panel, build }: ViewContext): View<typeof button> {
  const label = el("span");
  const element = el(
    "button",
    { type: "button" },
    button.icon && icon(button.icon),
    ...button.children.map(build),
    label,
  );
  onPress(element, (repeat) => link.tell("activate", panel, button.name, repeat));
  return {
    element,
    show({ value }): void {
      label.textContent = value;
      element.ariaLabel = element.textContent ? null : button.tooltip ?? button.name;
    },
  };
}

export function toggleView(toggle: WidgetOf<"toggle" | "check" | "radio">, context: ViewContext): View<typeof toggle> {
  const input = el("input", { type: toggle.kind === "radio" ? "radio" : "checkbox" });
  if (toggle.kind === "radio") input.name = `${context.panel} ${toggle.group}`;
  input.onchange = () => context.change(toggle, input.checked);
  return {
    element: el("label", {}, input, toggle.label || (toggle.kind === "toggle" && toggle.name)),
    control: toggle.label ? undefined : input,
    show: ({ value }) => input.checked = value,
  };
}

/**
 * Keeps what scripts set away from an input while the user types in it, until Enter or until it loses the focus. `end`
 * is then told whether a script has set another text meanwhile. Escape takes that text. Gives the way to show a text.
 */
export function guardTyping(
  input: HTMLInputElement,
  end: (entered: boolean, overruled: boolean) => void,
): (text: string) => void {
  let [typing, standing]: [boolean, string | undefined] = [false, undefined];
  const finish = (entered: boolean): void => {
    const [was, overruled] = [typing, standing !== undefined];
    [typing, standing] = [false, undefined];
    if (was || entered) end(entered, overruled);
  };
  input.addEventListener("input", () => typing = true);
  input.addEventListener("change", () => input.type === "number" && finish(false));
  input.addEventListener("blur", () => finish(false));
  input.addEventListener("keydown", ({ key, isComposing }) => {
    if (key === "Enter" && !isComposing && (typing || input.type !== "number")) finish(true);
    if (key === "Escape" && standing !== undefined) [typing, input.value, standing] = [false, standing, undefined];
  });
  return (text) => {
    if (typing) standing = text === input.value ? undefined : text;
    else if (input.value !== text) input.value = text;
  };
}

/** A script may ask for the text at any moment, so each keystroke is sent; only Enter runs the widget's own script. */
export function textInput(
  widget: WidgetOf<"entry" | "combo">,
  { change }: ViewContext,
): { input: HTMLInputElement; showText(text: string): void } {
  const input = el("input", { spellcheck: false, oninput: () => change(widget, input.value, true) });
  const showText = guardTyping(
    input,
    (entered, overruled) => (entered || overruled) && change(widget, input.value, !entered),
  );
  return { input, showText };
}

export function entryView(entry: WidgetOf<"entry">, context: ViewContext): View<typeof entry> {
  const { input, showText } = textInput(entry, context);
  Object.assign(input, {
    type: entry.secret ? "password" : "text",
    readOnly: !entry.editable,
    placeholder: entry.hint ?? "",
  });
  if (entry.columns && entry.columns > 0) input.size = entry.columns;
  if (entry.maxLength) input.maxLength = entry.maxLength;
  return { element: input, control: input, show: ({ value }) => showText(value) };
}

export function textView(text: WidgetOf<"text">, { change }: ViewContext): View<typeof text> {
  const area = el("textarea", { className: "code", spellcheck: false, oninput: () => change(text, area.value, true) });
  return {
    element: area,
    control: area,
    show({ value, editable, followEnd }): void {
      area.readOnly = !editable;
      if (area.value !== value) area.value = value;
      if (followEnd) area.scrollTop = area.scrollHeight;
    },
  };
}

export function spinView(spin: WidgetOf<"spin" | "slider">, { change }: ViewContext): View<typeof spin> {
  const input = el("input", { type: "number" });
  let standing = "";
  const showText = guardTyping(input, () => {
    // What is no number, or nothing, changes nothing.
    if (input.value === "") return void (input.value = standing);
    standing = input.value;
    change(spin, input.valueAsNumber);
  });
  return {
    element: input,
    control: input,
    show({ min, max, step, value, digits }): void {
      Object.assign(input, { min, max, step });
      showText(standing = value.toFixed(digits));
    },
  };
}

export function sliderView(slider: WidgetOf<"spin" | "slider">, { change }: ViewContext): View<typeof slider> {
  const input = el("input", { type: "range" });
  const readout = el("span", { className: "readout", ariaHidden: "true" });
  const read = (): string => readout.textContent = input.valueAsNumber.toFixed(slider.digits);
  input.oninput = () => change(slider, Number(read()));
  // The pointer moves it by its last digit, as in GTK, and the arrow keys by its step.
  input.onkeydown = (event) => {
    const up = slider.upright === "down" ? -1 : 1;
    const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: up, ArrowDown: -up }[event.key];
    if (steps === undefined) return;
    event.preventDefault();
    input.valueAsNumber += steps * Math.max(slider.step, Number(input.step));
    change(slider, Number(read()));
  };
  return {
    element: el("div", { className: slider.upright ? `upright ${slider.upright}` : "" }, input, readout),
    control: input,
    show({ min, max, digits, value }): void {
      Object.assign(input, { min, max, step: (10 ** -digits).toFixed(digits), value });
      readout.style.minWidth = `${Math.max(4, min.toFixed(digits).length, max.toFixed(digits).length)}ch`;
      read();
    },
  };
}

export function comboView(combo: WidgetOf<"combo">, context: ViewContext): View<typeof combo> {
  const typed = combo.editable ? textInput(combo, context) : undefined;
  const input = typed?.input ?? el("select");
  const list = combo.editable ? el("datalist", { id: `list-${crypto.randomUUID()}` }) : input;
  if (combo.editable) input.setAttribute("list", list.id);
  else input.onchange = () => context.change(combo, input.value);
  let listed = "";
  return {
    element: el("div", {}, input, combo.editable && list),
    control: input,
    show({ items, value }): void {
      // An open list would close if its options were made again.
      if (JSON.stringify(items) !== listed) list.replaceChildren(...items.map((item) => new Option(item, item)));
      listed = JSON.stringify(items);
      if (typed) typed.showText(value);
      else input.value = value;
    },
  };
}

export function colorView(color: WidgetOf<"color">, { change }: ViewContext): View<typeof color> {
  const input = el("input", { type: "color", onchange: () => change(color, input.value) });
  return { element: input, control: input, show: ({ value }) => input.value = value };
}

export function fileView(file: WidgetOf<"file">, { link, change }: ViewContext): View<typeof file> {
  let path = "";
  const name = el("span");
  const showPath = (value: string): void => {
    path = value;
    name.textContent = value.replace(/.*[\\/](?=.)/, "") || "(None)";
  };
  const onclick = async (): Promise<void> => {
    const chosen = await chooseFile(link, { title: file.title, start: path, mode: file.folders ? "folder" : "open" });
    if (chosen === undefined) return;
    showPath(chosen);
    change(file, chosen);
  };
  return {
    element: el("button", { type: "button", onclick }, icon("open"), name),
    show: ({ value }) => showPath(value),
  };
}
