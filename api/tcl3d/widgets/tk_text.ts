import { invalid } from "../../../ffi/billet_error.ts";
import { method, type Methods } from "../../tcl/declare.ts";
import { TkWidget } from "./tk_widget.ts";

const INDEX = /^(?:end|(\d+)\.(\d+|end))((?:\s*(?:[-+]\s*\d+\s*[cl][a-z]*|linestart|lineend))*)\s*$/;

/** Tk's `text`, without marks or tags. As in Tk, indices count a last newline that cannot be deleted. */
export class TkText extends TkWidget<"text"> {
  protected methods(): Methods<unknown> {
    return {
      insert: method("index text…", (_, [index, ...parts]) => {
        const at = this.#offset(index);
        this.#replace(at, at, parts.filter((_, place) => place % 2 === 0).join(""));
      }),
      delete: method("index [index]", (_, indices) => this.#delete(...this.#range(indices))),
      get: method("index [index]", (_, indices) => this.#text.slice(...this.#range(indices))),
      index: method("index", (_, [index]) => position(this.#text, this.#offset(index)).join(".")),
      see: method("index", (_, [index]) => this.update({ followEnd: this.#offset(index) >= this.widget.value.length })),
    };
  }

  protected override apply(option: string, value: string): void {
    if (option === "-state") this.update({ editable: value !== "disabled" });
    else super.apply(option, value);
  }

  get #text(): string {
    return `${this.widget.value}\n`;
  }

  /** When whole lines go up to the very end, the newline before them goes in place of the last one. */
  #delete(start: number, end: number): void {
    const text = this.#text;
    const wholeLines = end === text.length && start < end && text[start - 1] === "\n";
    this.#replace(wholeLines ? start - 1 : start, end, "");
  }

  #replace(start: number, end: number, text: string): void {
    const { value, editable } = this.widget;
    if (editable && start <= end) this.update({ value: value.slice(0, start) + text + value.slice(end) });
  }

  #range([first, last]: [string, string | undefined]): [start: number, end: number] {
    const start = this.#offset(first);
    return [start, last === undefined ? start + 1 : this.#offset(last)];
  }

  #offset(index: string): number {
    const [whole, line, column, moves] = INDEX.exec(index) ?? [];
    if (whole === undefined) throw invalid(`bad text index "${index}"`);
    const text = this.#text;
    let at = line === undefined
      ? text.length
      : offsetOf(text, Number(line), column === "end" ? Infinity : Number(column));
    for (const [move, count, unit] of moves.replaceAll(" ", "").matchAll(/line(?:start|end)|([-+]\d+)([cl])/g)) {
      const [row, place] = position(text, at);
      if (unit === "c") at = Math.max(0, Math.min(text.length, at + Number(count)));
      else if (unit === "l") at = offsetOf(text, Math.max(1, row + Number(count)), place);
      else at = offsetOf(text, row, move === "linestart" ? 0 : Infinity);
    }
    return at;
  }
}

/** Lines count from 1 and columns from 0. Either is held to what there is. */
function offsetOf(text: string, line: number, column: number): number {
  if (line < 1) return 0;
  let start = 0;
  for (let passed = 1; passed < line && start < text.length; passed++) start = text.indexOf("\n", start) + 1;
  return start === text.length ? start : Math.min(start + column, text.indexOf("\n", start));
}

function position(text: string, offset: number): [line: number, column: number] {
  const lines = text.slice(0, offset).split("\n");
  return [lines.length, lines[lines.length - 1].length];
}
