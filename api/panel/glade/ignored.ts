import { walk, type Widget } from "../widget.ts";
import { elements } from "../xml.ts";
import type { GladeFile, GladeObject } from "./glade_object.ts";

/** Properties that only concern GTK's own focus, events, windows and drawing, which the browser sees to. */
const NEEDLESS = new RegExp(`^(${
  [
    "visible name response_id events extension_events app_paintable double_buffered no_show_all use_action_appearance",
    "(can|has|is|receives)_(focus|default) focusable focus_on_\\w+ has_tooltip draw_indicator use_(underline|markup|stock)",
    "page_(increment|size) climb_rate invisible_char(_set)? \\w+_icon_(activatable|sensitive) n_(rows|columns) [hv]expand",
  ].join(" ").replaceAll(" ", "|")
})$`);
const MOST_NAMED = 3;

/** What a file asks for that has had no effect on its widgets: a phrase for each thing, with the objects that have it. */
export function ignoredParts({ root, objects, heeded }: GladeFile, widgets: Widget[]): string[] {
  const found: [what: string, where: string | undefined][] = [];
  for (const widget of walk(widgets)) if (widget.kind === "unknown") found.push([widget.className, widget.name]);
  for (const menu of elements(root, "menu")) if (!heeded.has(menu)) found.push(["<menu>", menu.attributes.id]);
  for (const object of objects) {
    const whats = heeded.has(object.element) ? partsOf(object) : [object.className];
    for (const what of whats) found.push([what, object.id]);
  }
  return [...Map.groupBy(found, ([what]) => what)].map(([what, uses]) => {
    const named = [...new Set(uses.flatMap(([, where]) => where ?? []))];
    const more = named.length > MOST_NAMED ? ` and ${named.length - MOST_NAMED} more` : "";
    return named.length > 0 ? `${what} (${named.slice(0, MOST_NAMED).join(", ")}${more})` : what;
  });
}

function partsOf({ element, className, unread, file }: GladeObject): string[] {
  const others = elements(element).filter((part) => part.name !== "property" && !file.heeded.has(part));
  const isWindow = /^Gtk(Application)?(Window|Dialog)$/.test(className);
  return [
    ...others.map(({ name, attributes }) => name === "signal" ? `signal ${attributes.name}` : `<${name}>`),
    ...unread.filter((name) => !isWindow && !NEEDLESS.test(name)).map((name) => name.replaceAll("_", "-")),
  ];
}
