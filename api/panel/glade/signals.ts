import type { Widget, WidgetSignal } from "../widget.ts";
import { elements } from "../xml.ts";
import type { GladeObject } from "./glade_object.ts";

const TOGGLED = "toggled clicked activate state-set notify::active";

/** The signals that GTK sends at the moment when each kind of widget runs its script. */
const ACTIONS: Partial<Record<Widget["kind"], string>> = {
  button: "clicked activate",
  toggle: TOGGLED,
  check: TOGGLED,
  radio: TOGGLED,
  entry: "activate",
  spin: "value-changed changed",
  slider: "value-changed",
  combo: "changed notify::selected notify::selected-item",
  color: "color-set",
  file: "file-set selection-changed",
  table: "changed cursor-changed",
  notebook: "switch-page",
  expander: "activate notify::expanded",
};

/** The signals of a widget, and of its adjustment, selection or buffer, that the page can send. */
export function signalsOf(
  object: GladeObject,
  { kind, name }: Pick<Widget, "kind" | "name">,
): WidgetSignal[] | undefined {
  const parts = [object.linked("adjustment"), object.linked("buffer"), ...object.held(/^GtkTreeSelection$/)];
  const signals: WidgetSignal[] = [];
  for (const element of [object, ...parts].flatMap((part) => elements(part?.element, "signal"))) {
    const { name: event = "", handler, object: subject = name } = element.attributes;
    const on = momentOf(kind, event.replaceAll("_", "-"));
    if (!on || !handler) continue;
    object.file.heeded.add(element);
    signals.push({ on, handler, subject });
  }
  return signals.length > 0 ? signals : undefined;
}

function momentOf(kind: Widget["kind"], event: string): WidgetSignal["on"] | undefined {
  if (ACTIONS[kind]?.split(" ").includes(event)) return "action";
  if (event === "changed" && (kind === "entry" || kind === "text")) return "typing";
  return event === "row-activated" && kind === "table" ? "opening" : undefined;
}
