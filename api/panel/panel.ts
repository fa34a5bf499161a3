import { BilletError, messageOf } from "../../ffi/billet_error.ts";
import type { DisplayManager } from "../../webgpu/display_manager.ts";
import { PanelEmitter } from "./emitter.ts";
import { SavedInputs } from "./saved_inputs.ts";
import { type PanelButton, walk, type Widget, type WidgetSignal } from "./widget.ts";
import { restoredText, valueFields, valueText } from "./widget_value.ts";

/** The events of a panel, and what their listeners receive. */
export interface PanelEvents {
  /** The user pressed or changed the widget of this name. */
  action: string;
  /** The user did what a `<signal>` of the Glade file waits for, to a widget that has no script. */
  signal: { name: string; signal: WidgetSignal };
  /** The user opened or closed a row of a tree, or pressed its check box. */
  row: { name: string; row: number; part: "open" | "checked" };
  /** The widget of this name has changed, by the user or by a program. */
  widget: string;
  /** The buttons or the set of widgets have changed. */
  layout: void;
  /** The name, the path, a script or `modified` has changed. */
  details: void;
}

/**
 * One tab of the panel page: a box of buttons, or the widgets of a Glade file, with their scripts.
 *
 * @example
 * ```ts
 * const panel = await Panel.open("microscope.gtf");
 * panel.on("action", (name) => console.log(name, panel.get("zoom")));
 * panel.set("zoom", 4);
 * await panel.save();
 * ```
 */
export class Panel extends PanelEmitter<PanelEvents> {
  /** What was wrong with its files, yet did not stop it from loading. */
  readonly warnings: string[] = [];
  /** What its Glade file asks for and the page does not do. */
  readonly ignored: string[] = [];
  readonly #displays = new Map<string, DisplayManager>();
  #name: string;
  #path: string | undefined;
  #gladeFile: string | undefined;
  #useGlade = false;
  #folder = ".";
  #modified = false;
  #buttons: readonly PanelButton[] = [];
  #widgets: Widget[] = [];
  #byName = new Map<string, Widget>();
  #scripts = new Map<string, string>();
  readonly #inputs = new SavedInputs();
  /** Its file, as it was last read or written. */
  #bytes: Uint8Array | undefined;

  /** Makes an empty button box. */
  constructor(name = "Untitled") {
    super();
    this.#name = name;
  }

  /** Loads a `.gtf` file, or a bare `.glade` or `.ui` file. None of its scripts is run. A `.gtf` whose Glade file cannot be read opens without widgets, with a warning. */
  static async open(path: string): Promise<Panel> {
    const { readGtf, resolve } = await import("./files.ts");
    const gtf = await readGtf(path);
    const panel = new Panel(gtf.name);
    [panel.#buttons, panel.#scripts, panel.#bytes] = [gtf.buttons, gtf.scripts, gtf.bytes];
    [panel.#gladeFile, panel.#useGlade] = [gtf.gladeFilename, gtf.useGlade];
    panel.#inputs.settle(gtf.inputs);
    try {
      if (panel.gladeFile) await panel.loadGlade(panel.gladeFile);
    } catch (error) {
      if (!gtf.bytes) throw error;
      panel.warnings.push(messageOf(error));
    }
    panel.#path = gtf.bytes && resolve(path);
    panel.#modified = false;
    return panel;
  }

  /** The label of its tab. */
  get name(): string {
    return this.#name;
  }
  set name(name: string) {
    if (name === this.#name) return;
    this.#name = name;
    this.#edited();
  }

  /** The absolute path of its `.gtf` file, once it has one. */
  get path(): string | undefined {
    return this.#path;
  }

  /** The absolute path of the Glade file that it shows. */
  get gladeFile(): string | undefined {
    return this.#useGlade ? this.#gladeFile : undefined;
  }

  /** Whether its name, buttons, scripts or Glade file differ from those saved. Inputs do not count. */
  get modified(): boolean {
    return this.#modified;
  }

  /** Whether closing it would lose work: it is `modified`, or the user has changed an input that saving keeps. */
  get unsaved(): boolean {
    return this.#modified || (this.#useGlade && this.#inputs.changed);
  }

  /** Its buttons. Assign a new list to change them. */
  get buttons(): readonly PanelButton[] {
    return this.#buttons;
  }
  set buttons(buttons: readonly PanelButton[]) {
    this.#buttons = buttons.map(({ label, script }) => ({ label, script }));
    this.#edited();
    this.emit("layout", undefined);
  }

  /** Its outermost widgets. */
  get widgets(): readonly Widget[] {
    return this.#widgets;
  }

  /** The script of each widget that has one. */
  get scripts(): ReadonlyMap<string, string> {
    return this.#scripts;
  }

  /** The display manager that each drawing area shows. */
  get displays(): ReadonlyMap<string, DisplayManager> {
    return this.#displays;
  }

  /** Shows the widgets of a Glade file, or none. Scripts and inputs carry over by name. */
  async loadGlade(path: string | undefined): Promise<void> {
    const { dirname, readGlade, resolve } = await import("./files.ts");
    const { widgets, ignored } = path === undefined ? { widgets: [], ignored: [] } : await readGlade(path);
    const file = path && resolve(path);
    this.#inputs.settle(this.#inputs.current(this.#byName.values()));
    this.ignored.splice(0, Infinity, ...ignored);
    this.#widgets = widgets;
    if (file) [this.#gladeFile, this.#folder] = [file, dirname(file)];
    this.#useGlade = Boolean(file);
    this.#rearranged();
    this.#restoreValues();
    this.#edited();
  }

  /** Whether it has a widget of this name. */
  has(name: string): boolean {
    return this.#byName.has(name);
  }

  /** The widget of this name. Change it through `set` and `update`, so that the page follows. */
  widget(name: string): Readonly<Widget> {
    const widget = this.#byName.get(name);
    if (!widget) throw new BilletError("not-found", `the panel "${this.#name}" has no widget "${name}"`);
    return widget;
  }

  /** A widget's value, as `gemtcl_get` gives it. */
  get(name: string): string {
    return valueText(this.widget(name));
  }

  /** Sets a widget's value, and does not run its script. A number is held to the widget's range. */
  set(name: string, value: string | number | boolean): void {
    const widget = this.widget(name);
    const fields = valueFields(widget, String(value), [".", this.#folder]);
    this.update(name, fields);
    if (widget.kind !== "radio" || !widget.value) return;
    for (const other of this.#groupOf(widget)) {
      if (other !== widget && this.get(other.name) === "1") this.update(other.name, { value: false });
    }
  }

  /** Sets a widget's value as the user does, so that the panel is `unsaved`. */
  input(name: string, value: string): void {
    this.#inputs.touch(this.#groupOf(this.widget(name)));
    this.set(name, value);
    this.emit("details", undefined);
  }

  /** Changes fields of a widget, such as `visible`, `sensitive`, `tooltip` or a table's `rows`. */
  update(name: string, fields: Partial<Widget>): void {
    Object.assign(this.widget(name), fields);
    this.emit("widget", name);
  }

  /** Announces that the user pressed or changed a widget. A board that holds the panel then runs its script. */
  activate(name: string): void {
    this.emit("action", this.widget(name).name);
    this.signal(name, "action");
  }

  /** Announces the signals that the Glade file connects to this event of a widget. */
  signal(name: string, on: WidgetSignal["on"]): void {
    if (this.#scripts.has(name)) return;
    for (const signal of this.widget(name).signals ?? []) if (signal.on === on) this.emit("signal", { name, signal });
  }

  /** Opens or closes a row of a tree, or presses its check box, as the user does. */
  toggleRow(name: string, row: number, part: "open" | "checked"): void {
    const table = this.widget(name);
    const branch = table.kind === "table" ? table.outline?.[row] : undefined;
    if (branch?.[part] === undefined) return;
    branch[part] = branch[part] !== true;
    this.update(name, {});
    this.emit("row", { name, row, part });
  }

  /** Sets what a widget runs when it is pressed or changed. An empty script removes it. */
  setScript(name: string, script: string): void {
    if (script === (this.#scripts.get(this.widget(name).name) ?? "")) return;
    if (script === "") this.#scripts.delete(name);
    else this.#scripts.set(name, script);
    this.#edited();
  }

  /** Adds a widget to the container named `parent`, or to the panel itself. It is not saved. */
  add(widget: Widget, parent?: string): void {
    const taken = [...walk([widget])].find(({ name }) => this.has(name));
    if (taken) throw new BilletError("exists", `there is already a widget "${taken.name}"`);
    const holder = parent === undefined ? undefined : this.widget(parent);
    if (holder && !["box", "grid", "frame", "expander", "unknown"].includes(holder.kind)) {
      throw new BilletError("invalid-argument", `the ${holder.kind} "${parent}" cannot hold another widget`);
    }
    (holder?.children ?? this.#widgets).push(widget);
    this.#rearranged();
  }

  /** Shows a display manager, live, in a drawing area, which passes it the mouse, the keys and its size. */
  showDisplay(name: string, display: DisplayManager): void {
    if (this.widget(name).kind !== "display") throw new BilletError("invalid-argument", `"${name}" is no drawing area`);
    if (!display.gpu) throw new BilletError("unsupported", `a ${display.type} display has no pixels to show`);
    this.#displays.set(name, display);
    this.update(name, { filled: true });
  }

  /** Saves the panel, with the values of its inputs. The file is replaced in one step or not at all. */
  async save(path: string | undefined = this.#path): Promise<void> {
    if (!path) throw new BilletError("invalid-argument", `the panel "${this.#name}" has no file yet; give a path`);
    const { resolve, writeGtf } = await import("./files.ts");
    const inputs = this.#inputs.current(this.#byName.values());
    this.#bytes = writeGtf(resolve(path), {
      name: this.#name,
      useGlade: this.#useGlade,
      gladeFilename: this.#gladeFile,
      buttons: [...this.#buttons],
      scripts: this.#scripts,
      inputs,
    }, this.#bytes);
    this.#inputs.settle(inputs);
    [this.#path, this.#modified] = [resolve(path), false];
    this.emit("details", undefined);
  }

  /** Whether its file has been written since the panel read or saved it. `save` does not ask. */
  async changedOnDisk(): Promise<boolean> {
    const { differsFrom } = await import("./files.ts");
    return this.#path !== undefined && await differsFrom(this.#path, this.#bytes!);
  }

  /** The radio buttons of a widget's group, or the widget alone. */
  #groupOf(widget: Widget): Widget[] {
    if (widget.kind !== "radio") return [widget];
    return [...this.#byName.values()].filter((other) => other.kind === "radio" && other.group === widget.group);
  }

  #restoreValues(): void {
    this.warnings.length = 0;
    for (const widget of this.#byName.values()) {
      const saved = this.#inputs.get(widget.name);
      try {
        // An entry keeps a saved text whole, though its Glade file allows less.
        if (widget.kind === "entry" && saved !== undefined) this.update(widget.name, { value: saved });
        else if (widget.kind !== "image" && saved !== undefined) this.set(widget.name, restoredText(widget, saved));
        if (widget.kind !== "image" || !widget.value) continue;
        this.update(widget.name, valueFields(widget, widget.value, [this.#folder, `${this.#folder}/pixmaps`]));
      } catch (error) {
        this.warnings.push(messageOf(error));
      }
    }
  }

  #rearranged(): void {
    this.#byName = new Map([...walk(this.#widgets)].map((widget) => [widget.name, widget]));
    for (const name of this.#displays.keys()) {
      if (this.#byName.get(name)?.kind === "display") this.update(name, { filled: true });
      else this.#displays.delete(name);
    }
    this.emit("layout", undefined);
  }

  #edited(): void {
    this.#modified = true;
    this.emit("details", undefined);
  }
}
