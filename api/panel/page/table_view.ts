/// <reference lib="dom" />
import type { WidgetBranch, WidgetOf } from "../widget.ts";
import { type Child, el } from "./dom.ts";
import { icon } from "./icons.ts";
import type { View, ViewContext } from "./view.ts";

/** The rows that no closed row holds. */
export function unfoldedRows({ rows, outline }: WidgetOf<"table">): number[] {
  let closedAt = Infinity;
  return [...rows.keys()].filter((row) => {
    const { depth, open } = outline?.[row] ?? { depth: 0 };
    if (depth > closedAt) return false;
    closedAt = open === false ? depth : Infinity;
    return true;
  });
}

/** A list, a table or a tree. */
export function tableView(table: WidgetOf<"table">, { link, panel }: ViewContext): View<typeof table> {
  let [shown, listed, drawn] = [table, [0], ""];
  let cursor = -1;
  const [head, body] = [el("thead"), el("tbody")];
  const grid = el("table", {}, head, body);
  const element = el("div", { tabIndex: 0, role: "group" }, grid);
  const toggle = (row: number, part: "open" | "checked"): void =>
    void link.tell("toggleRow", panel, table.name, row, part);
  const open = (): void => void link.tell("openRow", panel, table.name);

  function select(row: number | undefined, adding: boolean): void {
    if (shown.select === "none" || row === undefined) return;
    cursor = row;
    const others = adding && shown.select === "many" ? shown.selected.filter((each) => each !== row) : [];
    const rows = adding && shown.selected.includes(row) ? others : [...others, row].sort((a, b) => a - b);
    link.tell("selectRows", panel, table.name, rows);
    body.children[listed.indexOf(row)].scrollIntoView({ block: "nearest" });
  }

  element.onkeydown = (event) => {
    const [at, branch] = [listed.indexOf(cursor), shown.outline?.[cursor]];
    const place = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: listed.length - 1 }[event.key];
    if (place !== undefined && shown.select !== "none") select(listed[place], event.shiftKey);
    else if (event.key === (branch?.open ? "ArrowLeft" : "ArrowRight") && branch) toggle(cursor, "open");
    else if (event.key === " " && branch) toggle(cursor, "checked");
    else if (event.key === "Enter" && at >= 0) open();
    else return;
    event.preventDefault();
  };

  function branchParts({ depth, open, checked }: WidgetBranch, row: number, label: string): Child[] {
    const press = (part: "open" | "checked") => (event: Event): void => {
      event.stopPropagation();
      toggle(row, part);
      element.focus();
    };
    const ariaLabel = `${open ? "Fold" : "Unfold"} ${label}`;
    const twisty = open === undefined ? el("span", { className: "twisty" }) : el(
      "button",
      { type: "button", className: "twisty quiet", tabIndex: -1, ariaLabel, onclick: press("open") },
      icon("more"),
    );
    twisty.style.marginLeft = `${16 * depth}px`;
    const state = { checked: checked === true, indeterminate: checked === "partly" };
    return [
      twisty,
      checked !== undefined &&
      el("input", { type: "checkbox", tabIndex: -1, ariaLabel: label, ...state, onclick: press("checked") }),
    ];
  }

  function rowOf(row: number): HTMLElement {
    const [[first = "", ...others], branch] = [shown.rows[row], shown.outline?.[row]];
    const onclick = ({ ctrlKey, metaKey, shiftKey, detail }: MouseEvent): void =>
      detail === 2 ? open() : select(row, ctrlKey || metaKey || shiftKey);
    return el(
      "tr",
      { onclick, ariaLevel: branch ? `${branch.depth + 1}` : null, ariaExpanded: branch?.open?.toString() ?? null },
      el("td", {}, ...branch ? branchParts(branch, row, first) : [], first),
      ...others.map((cell) => el("td", {}, cell)),
    );
  }

  return {
    element,
    control: element,
    show(widget): void {
      [shown, listed] = [widget, unfoldedRows(widget)];
      const content = JSON.stringify([widget.headings, widget.rows, widget.outline]);
      if (content !== drawn) {
        grid.role = widget.outline ? "treegrid" : "grid";
        head.replaceChildren(el("tr", {}, ...widget.headings.map((heading) => el("th", {}, heading))));
        body.replaceChildren();
        for (const row of listed) body.append(rowOf(row));
      }
      drawn = content;
      const selected = new Set(widget.selected);
      listed.forEach((row, index) => body.children[index].ariaSelected = `${selected.has(row)}`);
    },
  };
}
