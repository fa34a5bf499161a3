/** Turns a Glade file, of libglade or of GtkBuilder, into widgets. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { makeWidget, walk, type Widget, type WidgetControl, type WidgetPlace } from "../widget.ts";
import { elements, readXml } from "../xml.ts";
import { readControl } from "./controls.ts";
import { GladeFile, GladeObject, withoutMarkup } from "./glade_object.ts";
import { ignoredParts } from "./ignored.ts";
import { menuModelItems } from "./menu_models.ts";
import { signalsOf } from "./signals.ts";

/** Objects that are data for a widget, or a part of one, and are not drawn alone. */
const NOT_DRAWN =
  /^Gtk(Adjustment|(List|Tree)Store|StringList|(Text|Entry)Buffer|TextTag.*|\w*Group|\w*Filter|\w*Action|CellRenderer.*|TreeViewColumn|TreeSelection|EntryCompletion|UIManager|Menu|TearoffMenuItem)$/;
const CONTAINERS = ["box", "grid", "fixed", "frame", "expander", "notebook", "button", "menu", "unknown"];

/** What a Glade file gives. */
export interface Glade {
  /** Its windows, each as one widget. Images are named, not yet read. */
  widgets: Widget[];
  /** What has no effect. */
  ignored: string[];
}

/** Reads a Glade file's bytes. */
export function parseGlade(bytes: Uint8Array): Glade {
  const root = readXml(bytes);
  if (root.name !== "glade-interface" && root.name !== "interface") {
    throw new BilletError("format", `expected <glade-interface> or <interface>, found <${root.name}>`);
  }
  const file = new GladeFile(root);
  const tops = elements(root, "widget", "object", "template").map((element) => new GladeObject(element, file))
    .filter((object) => !NOT_DRAWN.test(object.className));
  // A loose image at the top is the picture of some button.
  const drawn = tops.filter((object) => object.className !== "GtkImage" || tops.length === 1);
  const builder = new Builder(file.byId);
  const widgets = drawn.map((object) => ({ ...builder.widget(object), visible: true }));
  settleRadios(widgets);
  return { widgets, ignored: ignoredParts(file, widgets) };
}

class Builder {
  readonly #all: Map<string, GladeObject>;
  readonly #names = new Set<string>();
  readonly #inMenus = new Set<GladeObject>();
  /** How many of the names are of menu items and their parts. */
  #itemCount = 0;
  /** Glade leaves `visible` out to hide a widget. GTK 4, and people who write by hand, leave it out everywhere. */
  readonly #visibleUnlessTold: boolean;

  constructor(all: Map<string, GladeObject>) {
    this.#all = all;
    const holders = [...all.values()].filter((object) => !/Window$|Dialog$/.test(object.className));
    this.#visibleUnlessTold = !holders.some((object) => object.flag("visible"));
  }

  widget(object: GladeObject, parent?: { object: GladeObject; control: WidgetControl; isItem: boolean }): Widget {
    if (object.heed().className === "GtkNotebookPage" && object.children[0]) {
      return this.widget(object.children[0], parent);
    }
    const control = readControl(object);
    const isItem = parent?.isItem || /^Gtk\w*MenuItem$/.test(object.className);
    const name = this.#name(object.id, object.className, isItem);
    // Two buttons may name one menu, and a menu may name itself. It goes to the first.
    const children = (CONTAINERS.includes(control.kind) ? contents(object, control) : [])
      .filter((child) => control.kind !== "menu" || (!this.#inMenus.has(child) && this.#inMenus.add(child)));
    const items = menuModelItems(
      object,
      (id) => this.#name(id && this.#all.has(id) ? `${id}-item` : id, "GMenu", true),
    );
    const markup = object.text("tooltip_markup");
    return {
      ...makeWidget(name, control, [
        ...children.map((child) => this.widget(child, { object, control, isItem })),
        ...items,
      ]),
      signals: signalsOf(object, { kind: control.kind, name }),
      visible: object.flag("visible") ?? this.#visibleUnlessTold,
      sensitive: object.flag("sensitive") ?? true,
      tooltip: object.text("tooltip_text") ?? object.text("tooltip") ?? (markup && withoutMarkup(markup)),
      place: { ...ownPlace(object), ...parent && packedPlace(object, parent.object, parent.control) },
    };
  }

  /** A `.gtf` holds these names, so that of a widget with no id must never change. Menu items are counted apart. */
  #name(id: string | undefined, className: string, isItem: boolean): string {
    const first = isItem ? this.#itemCount++ : this.#names.size - this.#itemCount;
    let name = id;
    for (let n = first; !name || this.#names.has(name) || (name !== id && this.#all.has(name)); n++) {
      name = `${id ?? className}-${isItem ? "item-" : ""}${n}`;
    }
    this.#names.add(name);
    return name;
  }
}

/** The children to draw, in order. */
function contents(object: GladeObject, control: WidgetControl): GladeObject[] {
  const menu = control.kind === "menu" ? object.held(/^GtkMenu$/)[0] ?? object.linked("popup") : undefined;
  const children = [...object.children, ...menu?.children ?? []].filter((child) =>
    child.role !== "tab" && child.role !== "label" && !NOT_DRAWN.test(child.className)
  );
  const picture = control.kind === "button" && !control.icon ? object.linked("image") : undefined;
  if (picture?.className === "GtkImage") return [picture];
  if (control.kind !== "box") return children;
  const position = (child: GladeObject): number => child.packing.number("position") ?? children.indexOf(child);
  const sorted = children.toSorted((a, b) => position(a) - position(b));
  const atEnd = (child: GladeObject): boolean => child.packing.mentions("pack_type", "end");
  return [...sorted.filter((child) => !atEnd(child)), ...sorted.filter(atEnd).reverse()];
}

function ownPlace(object: GladeObject): WidgetPlace {
  const { packing } = object;
  const side = (name: string, alias: string, axis: string): number =>
    [
      object.number(`margin_${name}`) ?? object.number(`margin_${alias}`) ?? object.number("margin"),
      object.number(`${name}_padding`),
      object.number("border_width"),
      object.number(`${axis}pad`),
      packing.number(`${axis}_padding`),
    ].reduce((sum: number, length) => sum + (length ?? 0), 0);
  const request = (name: string): number | undefined => Math.max(0, object.number(name) ?? 0) || undefined;
  return {
    margin: [
      side("top", "top", "y"),
      side("right", "end", "x"),
      side("bottom", "bottom", "y"),
      side("left", "start", "x"),
    ],
    width: request("width_request"),
    height: request("height_request"),
  };
}

function packedPlace(object: GladeObject, parent: GladeObject, control: WidgetControl): WidgetPlace {
  const { packing } = object;
  const asks = (name: string): boolean => object.flag(name) ?? object.flag("expand") ?? false;
  if (control.kind === "menu" || parent.className === "GtkMenuBar") return { expand: [false, false] };
  if (control.kind === "fixed") return { at: [packing.number("x") ?? 0, packing.number("y") ?? 0] };
  if (control.kind === "grid") {
    const column = packing.number("left_attach") ?? packing.number("column") ?? 0;
    const row = packing.number("top_attach") ?? packing.number("row") ?? 0;
    const span = (start: number, end: string, ...counts: string[]): number =>
      Math.max(1, (packing.number(end) ?? 0) - start, ...counts.map((name) => packing.number(name) ?? 0));
    // A table expands its cells unless their options say otherwise.
    const expands = (options: string, own: string): boolean =>
      packing.text(options) === undefined
        ? parent.className === "GtkTable" || asks(own)
        : packing.mentions(options, "expand");
    return {
      cell: [
        column,
        row,
        span(column, "right_attach", "width", "column_span"),
        span(row, "bottom_attach", "height", "row_span"),
      ],
      expand: [expands("x_options", "hexpand"), expands("y_options", "vexpand")],
    };
  }
  const byDefault = /^Gtk([HV]Box|[HV]?Paned)$/.test(parent.className) || parent.children.length === 1;
  const packed = packing.flag("expand") ?? byDefault;
  return { expand: [packed || asks("hexpand"), packed || asks("vexpand")] };
}

/** Gives the radio buttons that name each other one group, with exactly one of them on. */
function settleRadios(widgets: Widget[]): void {
  const toggles = new Map([...walk(widgets)].flatMap((widget) => "group" in widget ? [[widget.name, widget]] : []));
  const groups = Map.groupBy(toggles.values(), (toggle) => {
    const chain = new Set([toggle.name]);
    let leader = toggle;
    for (let next; (next = toggles.get(leader.group ?? "")) && !chain.has(next.name); leader = next) {
      chain.add(next.name);
    }
    return leader.name;
  });
  for (const [group, members] of groups) {
    if (!members.some((member) => member.kind === "radio")) continue;
    const chosen = members.findLast((member) => member.value && member.name !== group) ?? toggles.get(group);
    for (const member of members) Object.assign(member, { kind: "radio", group, value: member === chosen });
  }
}
