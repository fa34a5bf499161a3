/** The `<menu>` elements that GTK 3 and 4 describe a menu with, in place of widgets. */
import { makeWidget, type Widget } from "../widget.ts";
import { elements, type XmlElement } from "../xml.ts";
import type { GladeObject } from "./glade_object.ts";

/**
 * The items of the menu that an object's `menu-model` names. An item is named after its action, without the group, and
 * that is also its handler: `app.save` is `save`. `unique` makes a name that no other widget has.
 */
export function menuModelItems(object: GladeObject, unique: (wanted: string | undefined) => string): Widget[] {
  const { root, heeded } = object.file, id = object.text("menu_model");
  const menu = id && elements(root, "menu").find(({ attributes }) => attributes.id === id);
  if (!menu) return [];
  heeded.add(menu);
  const itemsOf = (parent: XmlElement): Widget[] =>
    elements(parent, "item", "submenu", "section", "link").flatMap((element, index): Widget[] => {
      const attribute = (name: string): string | undefined =>
        elements(element, "attribute").find(({ attributes }) => attributes.name === name)?.text;
      const link = elements(element, "link")[0];
      const kind = link?.attributes.name ?? element.name, value = attribute("label")?.replace(/_(.)/g, "$1") ?? "";
      if (kind === "section") {
        const rule = index > 0 ? [makeWidget(unique(undefined), { kind: "separator", vertical: false })] : [];
        return [...rule, ...itemsOf(link ?? element)];
      }
      if (kind === "submenu") return [makeWidget(unique(undefined), { kind: "menu", value }, itemsOf(link ?? element))];
      const [handler, target] = [attribute("action")?.replace(/^[^.]*\./, ""), attribute("target")];
      const name = unique(handler && target ? `${handler}::${target}` : handler);
      const signals = handler ? [{ on: "action" as const, handler, subject: target ?? name }] : undefined;
      return [{ ...makeWidget(name, { kind: "button", value }), signals }];
    });
  return itemsOf(menu);
}
