/** Tk's `listbox`, and the `tablelist` and `table` of its extensions. */
import { invalid } from "../../../ffi/billet_error.ts";
import { method, type Methods } from "../../tcl/declare.ts";
import { pairsOf, parseList, type TclValue } from "../../tcl/list.ts";
import { parseInteger } from "../../tcl/numbers.ts";
import { TkWidget } from "./tk_widget.ts";

const MAX_CELLS = 1_000_000;

export class TkListbox extends TkWidget<"table"> {
  protected methods(): Methods<unknown> {
    return {
      insert: method("index [item…]", (_, [index, ...items]) => {
        const { length } = this.widget.rows;
        this.#splice(Math.max(0, this.#index(index, length)), 0, items.map((item) => this.cellsOf(item)));
      }),
      delete: method("first [last]", (_, indices) => {
        const rows = this.#range(indices);
        this.#splice(rows[0] ?? 0, rows.length, []);
      }),
      get: method("first [last]", (_, indices) => {
        const items = this.#range(indices).map((row) => this.itemOf(this.widget.rows[row]));
        return indices[1] === undefined ? items[0] : items;
      }),
      size: method("", () => this.widget.rows.length),
      curselection: method("", () => this.widget.selected),
      selection: method(
        "action:set|clear|includes first [last]",
        (_, [action, first, last = first]) => this.#selection(action, first, last),
      ),
    };
  }

  protected override apply(option: string, value: string): void {
    if (option === "-selectmode") this.update({ select: ["multiple", "extended"].includes(value) ? "many" : "one" });
    else if (option === "-state") this.update({ sensitive: value !== "disabled" });
    else super.apply(option, value);
  }

  protected cellsOf(item: string): string[] {
    return [item];
  }

  protected itemOf(cells: string[]): TclValue {
    return cells[0];
  }

  #splice(start: number, count: number, added: string[][]): void {
    const { rows, selected } = this.widget;
    const kept = selected.filter((row) => row < start || row >= start + count);
    rows.splice(start, count, ...added);
    this.update({ selected: kept.map((row) => row < start ? row : row - count + added.length) });
  }

  #selection(action: string, first: string, last: string): boolean | undefined {
    // Here alone Tk takes the ends in either order.
    const rows = new Set([...this.#range([first, last]), ...this.#range([last, first])]);
    const selected = new Set(this.widget.selected);
    if (action === "includes") return !rows.isDisjointFrom(selected);
    this.update({
      selected: [...action === "set" ? selected.union(rows) : selected.difference(rows)].sort((a, b) => a - b),
    });
  }

  /** The rows that exist from `first` to `last`. */
  #range([first, last = first]: [string, string | undefined]): number[] {
    const end = this.widget.rows.length - 1;
    const [low, high] = [Math.max(0, this.#index(first, end)), Math.min(end, this.#index(last, end))];
    return Array.from({ length: high - low + 1 }, (_, step) => low + step);
  }

  #index(word: string, end: number): number {
    return word === "end" ? end : parseInteger(word, "an index other than end");
  }
}

/** A list whose items are lists of cells. */
export class TkTablelist extends TkListbox {
  protected override apply(option: string, value: string): void {
    if (option === "-columntitles") this.update({ headings: parseList(value) });
    else if (option === "-columns") this.update({ headings: columnTitles(parseList(value)) });
    else super.apply(option, value);
  }

  protected override cellsOf(item: string): string[] {
    return parseList(item);
  }

  protected override itemOf(cells: string[]): TclValue {
    return cells;
  }
}

/** Each column is a width, a title and perhaps an alignment. */
function columnTitles(words: string[]): string[] {
  const titles: string[] = [];
  for (let at = 0; at < words.length; at += ["left", "right", "center"].includes(words[at + 2]) ? 3 : 2) {
    parseInteger(words[at], "a column's width");
    titles.push(words[at + 1] ?? "");
  }
  return titles;
}

/** TkTable's grid of cells, which are named `row,column` from 0. A title row becomes the headings. */
export class TkTable extends TkWidget<"table"> {
  readonly #cells = new Map<string, string>();
  #shape = { "-rows": 10, "-cols": 10, "-titlerows": 0 };

  override configure(words: string[]): void {
    super.configure(words);
    const { "-rows": count, "-cols": columns, "-titlerows": titles } = this.#shape;
    const rows = Array.from(
      { length: count },
      (_, row) => Array.from({ length: columns }, (_, column) => this.#cells.get(`${row},${column}`) ?? ""),
    );
    this.update({ headings: titles > 0 ? rows.shift() ?? [] : [], rows, select: "none" });
  }

  protected methods(): Methods<unknown> {
    return {
      set: method("word…", (_, args) => this.#set(args), { usage: "row,column [value] [row,column value…]" }),
      get: method("first [last]", (_, [first, last]) => {
        const [[top, left], [bottom, right]] = [this.#cell(first), this.#cell(last ?? first)];
        const values = this.#grid().slice(top, bottom + 1).flatMap((cells) => cells.slice(left, right + 1));
        return last === undefined ? values[0] : values;
      }),
    };
  }

  protected override apply(option: string, value: string): void {
    if (!Object.hasOwn(this.#shape, option)) return super.apply(option, value);
    const shape = { ...this.#shape, [option]: parseInteger(value, option, 0, MAX_CELLS) };
    if (shape["-rows"] * shape["-cols"] > MAX_CELLS) throw invalid(`a table may have up to ${MAX_CELLS} cells`);
    this.#shape = shape;
  }

  #set(args: string[]): string | undefined {
    if (args.length === 1) return this.#cells.get(this.#cell(args[0]).join());
    const grid = this.#grid();
    for (const [index, value] of pairsOf(args)) {
      const [row, column] = this.#cell(index);
      this.#cells.set(`${row},${column}`, grid[row][column] = value);
    }
    this.update({});
  }

  #grid(): string[][] {
    const { headings, rows } = this.widget;
    return this.#shape["-titlerows"] > 0 ? [headings, ...rows] : rows;
  }

  #cell(index: string): [row: number, column: number] {
    const { "-rows": rows, "-cols": columns } = this.#shape;
    const [row, column] = index === "end"
      ? [rows - 1, columns - 1]
      : /^(\d+),(\d+)$/.exec(index)?.slice(1).map(Number) ?? [];
    if (row >= 0 && row < rows && column >= 0 && column < columns) return [row, column];
    throw invalid(`bad table index "${index}": must be end, or row,column within ${rows} rows and ${columns} columns`);
  }
}
