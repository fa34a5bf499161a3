/** The controls that show a list or tree model. */
import type { WidgetBranch, WidgetControl } from "../widget.ts";
import { elements, type XmlElement } from "../xml.ts";
import { type GladeObject, withoutMarkup } from "./glade_object.ts";

interface ModelRow extends WidgetBranch {
  /** By the number of their column. */
  cells: string[];
}

export function combo(object: GladeObject): WidgetControl {
  const model = object.linked("model");
  const column = shownColumns(object)[0]?.column ?? object.number("entry_text_column") ?? 0;
  const idColumn = object.number("id_column") ?? -1;
  const written = object.text("items")?.trimEnd().split(/[ \t]*\n/).filter((item, index) => item || index > 0) ?? [];
  const choices: { text: string; id?: string }[] = [
    ...written.map((text) => ({ text })),
    ...elements((model ?? object).parts("items")[0]).map(({ text, attributes: { id } }) => ({ text, id })),
    ...rowsOf(model).map(({ cells }) => ({ text: cells[column] ?? "", id: cells[idColumn] })),
    ...object.held(/^GtkMenu$/)[0]?.children.map((item) => ({ text: item.caption() })) ?? [],
  ];
  const activeId = object.text("active_id");
  const active = object.number("active") ?? object.number("history") ?? object.number("selected") ?? -1;
  const chosen = choices.find(({ id }) => id !== undefined && id === activeId) ?? choices[active];
  const editable = object.flag("has_entry") === true || object.className === "GtkComboBoxEntry";
  const typed = object.held(/^GtkEntry$/)[0]?.text("text");
  return { kind: "combo", value: chosen?.text ?? typed ?? "", items: choices.map(({ text }) => text), editable };
}

export function treeView(object: GladeObject): WidgetControl {
  const rows = rowsOf(object.linked("model"));
  const columns = object.held(/^GtkTreeViewColumn$/).filter((column) => column.flag("visible") !== false);
  const shown = columns.map(shownColumns);
  const cellsOf = (cells: string[]): string[] =>
    shown.map((parts) =>
      parts.map(({ column, markup }) => (markup ? withoutMarkup : String)(cells[column] ?? "")).join(" ")
    );
  const selection = object.held(/^GtkTreeSelection$/)[0];
  const titles = columns.map((column) => column.text("title") ?? "");
  return {
    kind: "table",
    headings: object.flag("headers_visible") === false ? [] : titles,
    rows: rows.map(({ cells }) => columns.length > 0 ? cellsOf(cells) : Array.from(cells, (cell = "") => cell)),
    selected: [],
    select: selection?.mentions("mode", "multiple") ? "many" : selection?.mentions("mode", "none") ? "none" : "one",
    outline: rows.some(({ depth }) => depth > 0) ? rows.map(({ depth, open }) => ({ depth, open })) : undefined,
  };
}

/** The columns of its model that the cell renderers of an object show. */
function shownColumns(object: GladeObject): { column: number; markup: boolean }[] {
  object.held(/^GtkCellRenderer(?!Pixbuf|Spinner)/);
  const shown = object.parts("child").flatMap((child) => elements(elements(child, "attributes")[0]))
    .filter(({ attributes }) => ["text", "markup", "active", "value"].includes(attributes.name));
  return shown.toSorted((a, b) => Number(a.attributes.name === "active") - Number(b.attributes.name === "active"))
    .map(({ text, attributes }) => ({ column: Number(text), markup: attributes.name === "markup" }));
}

function rowsOf(model: GladeObject | undefined): ModelRow[] {
  const width = elements(model?.parts("columns")[0]).length;
  const below = (parent: XmlElement | undefined, depth: number): ModelRow[] =>
    elements(parent, "row").flatMap((row) => {
      const [cells, members]: [string[], ModelRow[]] = [[], below(row, depth + 1)];
      const given = elements(row, "col");
      given.forEach(({ text, attributes }, index) => {
        const id = Number(attributes.id);
        cells[id >= 0 && id < Math.max(width, given.length) ? id : index] = text;
      });
      return [{ cells, depth, open: members.length > 0 ? false : undefined }, ...members];
    });
  return below(model?.parts("data")[0], 0);
}
