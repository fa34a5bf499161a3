/// <reference lib="dom" />
import type { PanelButton, Widget } from "../widget.ts";
import { buttonBox } from "./button_box.ts";
import type { ConsoleView } from "./console_view.ts";
import {
  boxView,
  expanderView,
  fixedView,
  frameView,
  gridView,
  notebookView,
  unknownView,
  wantsRoom,
} from "./containers.ts";
import { editScript } from "./dialogs.ts";
import { displayView } from "./display_view.ts";
import { el, onEditGesture, toast } from "./dom.ts";
import {
  buttonView,
  colorView,
  comboView,
  entryView,
  fileView,
  sliderView,
  spinView,
  textView,
  toggleView,
} from "./inputs.ts";
import type { Link } from "./link.ts";
import { menuView } from "./menu_view.ts";
import { canvasView, imageView, labelView, progressView } from "./outputs.ts";
import { tableView } from "./table_view.ts";
import type { View, ViewContext } from "./view.ts";

/** The kinds of widget that run a script. */
export const SCRIPTED_KINDS = [
  "button",
  "toggle",
  "check",
  "radio",
  "entry",
  "spin",
  "slider",
  "combo",
  "color",
  "file",
  "table",
];

export function makeView(widget: Widget, context: ViewContext): View {
  const makers: { [Kind in Widget["kind"]]: (widget: Widget & { kind: Kind }, context: ViewContext) => View } = {
    box: boxView,
    grid: gridView,
    fixed: fixedView,
    frame: frameView,
    expander: expanderView,
    notebook: notebookView,
    menu: menuView,
    separator: ({ vertical }) => ({ element: el("hr", { className: vertical ? "upright" : "" }) }),
    label: labelView,
    button: buttonView,
    toggle: toggleView,
    check: toggleView,
    radio: toggleView,
    entry: entryView,
    text: textView,
    spin: spinView,
    slider: sliderView,
    progress: progressView,
    combo: comboView,
    color: colorView,
    file: fileView,
    image: imageView,
    display: displayView,
    table: tableView,
    canvas: canvasView,
    console: ({ prompt }) => ({ element: el("div", {}, context.newConsole(prompt).element) }),
    unknown: unknownView,
  };
  const make: (widget: never, context: ViewContext) => View = makers[widget.kind];
  return make(widget as never, context);
}

/** One tab's content. */
export class PanelView {
  readonly element = el("section", { className: "panel", role: "tabpanel", hidden: true });
  readonly consoles: ConsoleView[] = [];
  readonly views = new Map<string, View>();
  readonly #context: ViewContext;
  /** The label that names a widget: the one that targets it, or else the one before it. */
  readonly #captions = new Map<string, string>();
  /** The user's latest value of each widget, while it is on its way. What arrives meanwhile has an older one. */
  readonly #sent = new Map<string, { value: string | number | boolean }>();

  constructor(link: Link, panel: number, newConsole: (prompt: string) => ConsoleView) {
    this.#context = {
      link,
      panel,
      build: (widget) => this.#build(widget),
      change: ({ name }, value, typing = false) => {
        const sent = { value };
        this.#sent.set(name, sent);
        link.tell("setValue", panel, name, String(value), typing)
          .then(() => this.#sent.get(name) === sent && this.#sent.delete(name));
      },
      newConsole: (prompt) => this.consoles[this.consoles.push(newConsole(prompt)) - 1],
    };
  }

  layOut(buttons: readonly PanelButton[], widgets: readonly Widget[]): void {
    const { link, panel, build } = this.#context;
    this.views.clear();
    this.consoles.length = 0;
    this.#findCaptions(widgets);
    this.element.classList.toggle("roomy", widgets.some(wantsRoom));
    const box = buttons.length > 0 || widgets.length === 0 ? [buttonBox(link, panel, buttons)] : [];
    this.element.replaceChildren(...widgets.map(build), ...box);
    this.#disableInsensitive();
  }

  update(widget: Widget): void {
    if (this.#show({ ...widget, ...this.#sent.get(widget.name) } as Widget)) this.#disableInsensitive();
  }

  #build(widget: Widget): HTMLElement {
    const view = makeView(widget, this.#context);
    const { element, control } = view;
    const { margin } = widget.place;
    this.views.set(widget.name, view);
    element.classList.add("widget", `is-${widget.kind}`);
    element.classList.toggle("greedy", wantsRoom(widget));
    element.dataset.name = widget.name;
    if (margin) element.style.margin = margin.map((side) => `${side}px`).join(" ");
    if (control) control.ariaLabel = this.#captions.get(widget.name) ?? widget.tooltip ?? widget.name;
    if (SCRIPTED_KINDS.includes(widget.kind)) onEditGesture(element, () => this.#edit(widget));
    else if (widget.kind === "label" || widget.kind === "image") this.#tellName(element, widget);
    this.#show(widget);
    return element;
  }

  /** Returns whether its sensitivity has changed. */
  #show(widget: Widget): boolean {
    const view = this.views.get(widget.name);
    if (!view) return false;
    const { element } = view;
    const { width, height } = widget.place;
    element.hidden = !widget.visible;
    element.classList.toggle("barred", widget.barsStay === true);
    if (width) element.style.minWidth = `${width}px`;
    if (height) element.style.minHeight = `${height}px`;
    if (widget.tooltip) element.dataset.tip = widget.tooltip;
    else delete element.dataset.tip;
    view.show?.(widget);
    return element.classList.contains("insensitive") !== element.classList.toggle("insensitive", !widget.sensitive);
  }

  #disableInsensitive(): void {
    for (const control of this.element.querySelectorAll("button, input, select, textarea")) {
      control.toggleAttribute("disabled", control.closest(".insensitive") !== null);
    }
  }

  #findCaptions(siblings: readonly Widget[]): void {
    siblings.forEach((label, index) => {
      this.#findCaptions(label.children);
      if (label.kind !== "label") return;
      const { cell } = label.place;
      const beside = cell
        ? siblings.find(({ place }) => place.cell?.[0] === cell[0] + cell[2] && place.cell[1] === cell[1])
        : siblings[index + 1];
      const named = label.target ?? beside?.name;
      if (named && label.value) this.#captions.set(named, label.value.replace(/:\s*$/, ""));
    });
  }

  #tellName(element: HTMLElement, { name, kind }: Widget): void {
    element.oncontextmenu = (event) => {
      if (element.closest("button")) return;
      event.preventDefault();
      toast(`This ${kind} is named ${name}`, "note");
    };
  }

  async #edit({ name }: Widget): Promise<void> {
    const { link, panel } = this.#context;
    const former = await link.ask("getScript", panel, name);
    await editScript({
      title: `Script of ${name}`,
      script: former,
      run: (script) => link.tell("run", panel, script, false),
      apply: (_, script) => link.tell("setScript", panel, name, script, former),
    });
  }
}
