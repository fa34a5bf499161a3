/** The control that each class of GTK becomes. */
import type { WidgetControl } from "../widget.ts";
import { elements } from "../xml.ts";
import type { GladeObject } from "./glade_object.ts";
import { combo, treeView } from "./models.ts";

type Reader = (object: GladeObject) => WidgetControl;

/** By class names without `Gtk`. */
const READERS: [classes: string, read: Reader][] = [
  ["Box HBox VBox ButtonBox HButtonBox VButtonBox Paned HPaned VPaned Toolbar HeaderBar ActionBar FlowBox", box],
  ["MenuBar PopoverMenuBar", () => ({ kind: "box", vertical: false, spacing: 0, even: false })],
  ["MenuItem ImageMenuItem", menuItem],
  ["MenuButton", (object) => ({ ...button(object), kind: "menu" })],
  [
    "Window ApplicationWindow Dialog Alignment EventBox Viewport HandleBox ToolItem Revealer Overlay ListBox ListBoxRow",
    () => ({ kind: "box", vertical: true, spacing: 0, even: false }),
  ],
  ["Table Grid", (object) => ({
    kind: "grid",
    spacing: [object.number("column_spacing") ?? 0, object.number("row_spacing") ?? 0],
    even: object.flag("homogeneous") ?? object.flag("column_homogeneous") ?? false,
  })],
  ["Fixed Layout", () => ({ kind: "fixed" })],
  ["Frame AspectFrame", (object) => ({ kind: "frame", value: title(object) })],
  ["ScrolledWindow", () => ({ kind: "frame", value: "", scrolls: true })],
  ["Expander", (object) => ({ kind: "expander", label: title(object), value: object.flag("expanded") ?? false })],
  ["Notebook", notebook],
  [
    "Separator HSeparator VSeparator SeparatorMenuItem",
    (object) => ({ kind: "separator", vertical: isVertical(object) }),
  ],
  ["SeparatorToolItem", () => ({ kind: "separator", vertical: true })],
  ["Label AccelLabel Statusbar", label],
  ["Button ToolButton LinkButton", button],
  ["ToggleButton ToggleToolButton", (object) => toggle("toggle", object)],
  ["CheckButton Switch CheckMenuItem", (object) => toggle(object.text("group") ? "radio" : "check", object)],
  ["RadioButton RadioToolButton RadioMenuItem", (object) => toggle("radio", object)],
  ["Entry SearchEntry PasswordEntry", (object) => ({
    kind: "entry",
    value: object.text("text") ?? object.linked("buffer")?.text("text") ?? "",
    editable: object.flag("editable") ?? true,
    secret: object.flag("visibility") === false || object.className === "GtkPasswordEntry",
    columns: object.number("width_chars"),
    hint: object.text("placeholder_text"),
    maxLength: Math.max(0, object.number("max_length") ?? object.linked("buffer")?.number("max_length") ?? 0) ||
      undefined,
  })],
  ["TextView", (object) => ({
    kind: "text",
    value: object.text("text") ?? object.linked("buffer")?.text("text") ?? "",
    editable: object.flag("editable") ?? true,
  })],
  ["SpinButton", (object) => range("spin", object)],
  ["Scale HScale VScale Scrollbar HScrollbar VScrollbar", (object) => range("slider", object)],
  ["ProgressBar", (object) => ({ kind: "progress", value: object.number("fraction") ?? 0 })],
  ["ComboBox ComboBoxText ComboBoxEntry OptionMenu DropDown", combo],
  ["TreeView", treeView],
  ["ColorButton", color],
  ["FileChooserButton FileChooserWidget", (object) => ({
    kind: "file",
    value: "",
    title: object.text("title") ?? "Choose a file",
    folders: object.mentions("action", "folder"),
  })],
  ["Image Picture", (object) => ({
    kind: "image",
    value: object.text("pixbuf") ?? object.text("file") ?? "",
    icon: object.text("stock") ?? object.text("icon_name"),
  })],
  ["DrawingArea GLArea", () => ({ kind: "display", value: "" })],
];

const BY_CLASS = new Map(READERS.flatMap(([names, read]) => names.split(" ").map((name) => [`Gtk${name}`, read])));

/** The control for an object. A class that is not known becomes a placeholder. */
export function readControl(object: GladeObject): WidgetControl {
  return BY_CLASS.get(object.className)?.(object) ?? { kind: "unknown", className: object.className };
}

function isVertical(object: GladeObject): boolean {
  return object.mentions("orientation", "vertical") || /^GtkV[A-Z]/.test(object.className);
}

function box(object: GladeObject): WidgetControl {
  const even = object.flag("homogeneous") ?? false;
  return { kind: "box", vertical: isVertical(object), spacing: object.number("spacing") ?? 0, even };
}

function title(object: GladeObject): string {
  if (object.text("label") !== undefined) return object.caption();
  return object.children.find((child) => child.role === "label")?.caption() ?? "";
}

function notebook({ children }: GladeObject): WidgetControl {
  const tabs: string[] = [];
  children.forEach((child, index) => {
    if (child.role === "tab") return;
    const tab = children[index + 1]?.role === "tab" ? children[index + 1] : child.linked("tab");
    tabs.push(tab?.caption() || child.packing.text("tab_label") || `Page ${tabs.length + 1}`);
  });
  return { kind: "notebook", tabs, value: 0 };
}

function label(object: GladeObject): WidgetControl {
  const attributes = elements(object.parts("attributes")[0]);
  return {
    kind: "label",
    value: object.text("label") === undefined ? "" : object.caption(),
    bold: (object.flag("use_markup") === true && /<b>|bold/.test(object.text("label") ?? "")) ||
      attributes.some((attribute) => /bold/i.test(attribute.attributes.value ?? "")),
    align: object.number("xalign") ??
      (object.mentions("halign", "start") ? 0 : object.mentions("halign", "end") ? 1 : 0.5),
    target: object.text("mnemonic_widget"),
  };
}

function menuItem(object: GladeObject): WidgetControl {
  const item = button(object);
  if (object.children.some((child) => child.className === "GtkMenu")) return { ...item, kind: "menu" };
  // Glade 2 writes a separator as an item with nothing in it.
  return item.value || item.icon || object.children.length > 0 ? item : { kind: "separator", vertical: false };
}

function button(object: GladeObject): WidgetControl & { kind: "button" } {
  const stock = object.flag("use_stock") ? object.text("label") : object.text("stock_id");
  if (stock) {
    const words = stock.replace(/^gtk-(go-|media-)?/, "").replaceAll("-", " ");
    return { kind: "button", value: words === "ok" ? "OK" : words.replace(/^./, (c) => c.toUpperCase()), icon: stock };
  }
  const image = object.linked("image");
  return {
    kind: "button",
    value: object.text("label") === undefined ? "" : object.caption(),
    icon: object.text("icon_name") ?? image?.text("stock") ?? image?.text("icon_name"),
  };
}

function toggle(kind: "toggle" | "check" | "radio", object: GladeObject): WidgetControl {
  const group = object.text("group") ?? object.id;
  return { kind, label: object.caption(), value: object.flag("active") ?? false, group };
}

function range(kind: "spin" | "slider", object: GladeObject): WidgetControl {
  // libglade writes "value lower upper step page page_size" where GtkBuilder names an object.
  const adjustment = object.linked("adjustment");
  const written = (object.text("adjustment") ?? "").trim().split(/\s+/).map(parseFloat);
  const [value = 0, min = 0, max = 100, step = 1] = adjustment
    ? ["value", "lower", "upper", "step_increment"].map((name) => adjustment.number(name))
    : written.map((number) => Number.isFinite(number) ? number : undefined);
  const asked = object.number("digits") ?? (kind === "spin" ? 0 : 1);
  const digits = asked < 0 ? 6 : Math.min(Math.round(asked), 15);
  return {
    kind,
    value: Number(Math.max(min, Math.min(max, object.number("value") ?? value)).toFixed(digits)),
    min,
    max: Math.max(min, max),
    step: step > 0 ? step : 1,
    digits,
    upright: kind === "slider" && isVertical(object) ? (object.flag("inverted") ? "up" : "down") : undefined,
  };
}

function color(object: GladeObject): WidgetControl {
  const text = object.text("rgba") ?? object.text("color") ?? "";
  const channels = /^rgba?\((\d+),\s*(\d+),\s*(\d+)/.exec(text)?.slice(1).map(Number) ??
    (/^#(..)..(..)..(..)..$/.exec(text) ?? /^#(..)(..)(..)$/.exec(text))?.slice(1).map((hex) => parseInt(hex, 16));
  const hex = (channels ?? [0, 0, 0]).map((channel) => (channel & 255).toString(16).padStart(2, "0"));
  return { kind: "color", value: `#${hex.join("")}` };
}
