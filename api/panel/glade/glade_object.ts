import { truthOf } from "../../support/truth.ts";
import { elements, type XmlElement } from "../xml.ts";

/** The `<property>` elements of an object or of its packing. GTK takes `-` and `_` in a name to be the same. */
class Properties {
  readonly #values = new Map<string, XmlElement>();
  readonly #read = new Set<string>();

  constructor(...parents: XmlElement[]) {
    for (const property of parents.flatMap((parent) => elements(parent, "property"))) {
      this.#values.set((property.attributes.name ?? "").replaceAll("-", "_"), property);
    }
  }

  /** The names of those that nothing has asked for. */
  get unread(): string[] {
    return [...this.#values.keys()].filter((name) => !this.#read.has(name));
  }

  text(name: string): string | undefined {
    this.#read.add(name);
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
    this.#read.add(name);
    return elements(this.#values.get(name), "object")[0];
  }
}

/** What the objects of one file share. */
export class GladeFile {
  readonly objects: GladeObject[] = [];
  readonly byId = new Map<string, GladeObject>();
  /** The elements that have had their effect: objects, signals, menus and the like. */
  readonly heeded = new Set<XmlElement>();
  readonly root: XmlElement;

  constructor(root: XmlElement) {
    this.root = root;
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
  readonly file: GladeFile;
  readonly #inline = new Map<string, GladeObject>();

  constructor(element: XmlElement, file: GladeFile, slot?: XmlElement) {
    super(element);
    this.element = element;
    this.className = element.attributes.parent ?? element.attributes.class ?? "";
    this.id = element.attributes.id;
    this.packing = new Properties(...elements(slot, "packing"), ...this.parts("layout", file));
    this.role = (slot?.attributes.type ?? this.packing.text("type") ?? "").replace("_item", "");
    this.file = file;
    file.objects.push(this);
    if (this.id !== undefined && !file.byId.has(this.id)) file.byId.set(this.id, this);
    this.children = this.parts("child").flatMap((child) =>
      elements(child, "widget", "object").map((object) => new GladeObject(object, file, child))
    );
    for (const name of ["child", "start_child", "end_child"]) {
      const child = this.inline(name);
      if (child) this.children.push(new GladeObject(child, file));
    }
  }

  /** Notes that it has had its effect. */
  heed(): this {
    this.file.heeded.add(this.element);
    return this;
  }

  /** Its elements of this name, which the caller heeds. */
  parts(name: string, file: GladeFile = this.file): XmlElement[] {
    const parts = elements(this.element, name);
    for (const part of parts) file.heeded.add(part);
    return parts;
  }

  /** Its children of a class, which the caller heeds. */
  held(className: RegExp): GladeObject[] {
    return this.children.filter((child) => className.test(child.className)).map((child) => child.heed());
  }

  /** The object that a property holds or names. */
  linked(name: string): GladeObject | undefined {
    const inline = this.inline(name);
    if (inline && !this.#inline.has(name)) this.#inline.set(name, new GladeObject(inline, this.file));
    return (this.#inline.get(name) ?? this.file.byId.get(this.text(name) ?? ""))?.heed();
  }

  /** Its text without markup or mnemonic, or else that of the first label that it holds. */
  caption(): string {
    let text = this.heed().text("label");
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
