import { truthOf } from "../../support/truth.ts";
import { elements, type XmlElement } from "../xml.ts";

/** The `<property>` elements of an object or of its packing. GTK takes `-` and `_` in a name to be the same. */
class Properties {
  readonly #values = new Map<string, XmlElement>();

  constructor(...parents: XmlElement[]) {
    for (const property of parents.flatMap((parent) => elements(parent, "property"))) {
      this.#values.set((property.attributes.name ?? "").replaceAll("-", "_"), property);
    }
  }

  text(name: string): string | undefined {
    return this.#values.get(name)?.text;
  }

  number(name: string): number | undefined {
    const number = parseFloat(this.text(name) ?? "");
    return Number.isFinite(number) ? number : undefined;
  }

  flag(name: string): boolean | undefined {
    return truthOf(this.text(name) ?? "");
  }

  /** Whether an enumeration or a set of flags has `word`, spelt `GTK_FILL` or `fill`. */
  mentions(name: string, word: string): boolean {
    return (this.text(name) ?? "").toLowerCase().includes(word);
  }

  /** The object that GTK 4 writes inside a property. */
  inline(name: string): XmlElement | undefined {
    return elements(this.#values.get(name), "object")[0];
  }
}

/** A `<widget>` of libglade or an `<object>` of GtkBuilder. */
export class GladeObject extends Properties {
  readonly element: XmlElement;
  readonly className: string;
  readonly id: string | undefined;
  readonly packing: Properties;
  /** What it is to its parent: `tab`, `label`, or nothing special. */
  readonly role: string;
  readonly children: GladeObject[];
  /** Every object of the file that has an id. */
  readonly all: Map<string, GladeObject>;

  constructor(element: XmlElement, all: Map<string, GladeObject>, slot?: XmlElement) {
    super(element);
    this.element = element;
    this.className = element.attributes.parent ?? element.attributes.class ?? "";
    this.id = element.attributes.id;
    this.packing = new Properties(...elements(slot, "packing"), ...elements(element, "layout"));
    this.role = (slot?.attributes.type ?? this.packing.text("type") ?? "").replace("_item", "");
    this.all = all;
    if (this.id !== undefined && !all.has(this.id)) all.set(this.id, this);
    this.children = elements(element, "child").flatMap((child) =>
      elements(child, "widget", "object").map((object) => new GladeObject(object, all, child))
    );
    for (const name of ["child", "start_child", "end_child"]) {
      const child = this.inline(name);
      if (child) this.children.push(new GladeObject(child, all));
    }
  }

  /** The object that a property holds or names. */
  linked(name: string): GladeObject | undefined {
    const inline = this.inline(name);
    return inline ? new GladeObject(inline, this.all) : this.all.get(this.text(name) ?? "");
  }

  /** Its text without markup or mnemonic, or else that of the first label that it holds. */
  caption(): string {
    let text = this.text("label");
    if (text === undefined) return this.children.map((child) => child.caption()).find(Boolean) ?? "";
    if (this.flag("use_markup")) text = withoutMarkup(text);
    return this.flag("use_underline") ? text.replace(/_(.)/g, "$1") : text;
  }
}

/** The words of a text in Pango markup. */
export function withoutMarkup(markup: string): string {
  const entities: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
  return markup.replace(/<[^<>]*>/g, "").replace(/&(lt|gt|amp|quot|apos);/g, (_, name: string) => entities[name]);
}
