/// <reference lib="dom" />
import { scanScript } from "../../tcl/script.ts";
import type { PanelLogEntry } from "../panel_board.ts";
import { el } from "./dom.ts";
import type { Link } from "./link.ts";

export const CONSOLE_ENTRIES = 2000;

/** The Tcl console: a log, and a line to type on with history. */
export class ConsoleView {
  readonly element: HTMLElement;
  readonly input: HTMLTextAreaElement;
  readonly #link: Link;
  readonly #log = el("div", { className: "log", role: "log", ariaLabel: "Console output" });
  #history: readonly string[] = [];
  /** How many commands back the line shows; 0 is the draft. */
  #back = 0;
  #draft = "";

  constructor(link: Link, prompt: string) {
    this.#link = link;
    this.input = el("textarea", { rows: 1, spellcheck: false, autocapitalize: "off", ariaLabel: "Tcl command" });
    this.input.addEventListener("keydown", (event) => this.#key(event) && event.preventDefault());
    this.input.oninput = () => this.#fit();
    this.input.onfocus = () => link.ask("history").then((history) => this.#history = history, () => {});
    const line = el("div", { className: "line" }, el("span", { ariaHidden: "true" }, prompt), this.input);
    const onclick = (): void => void (getSelection()?.isCollapsed && this.input.focus());
    this.element = el("div", { className: "console", onclick }, this.#log, line);
    this.element.style.setProperty("--prompt", JSON.stringify(`${prompt.trimEnd()} `));
  }

  append(entries: readonly PanelLogEntry[]): void {
    const { element } = this;
    const atEnd = element.scrollHeight - element.scrollTop - element.clientHeight < 40;
    this.#log.append(...entries.map(({ kind, text }) => el("span", { className: kind }, text)));
    for (let extra = this.#log.children.length - CONSOLE_ENTRIES; extra > 0; extra--) this.#log.firstChild!.remove();
    if (atEnd) element.scrollTop = element.scrollHeight;
  }

  clear(): void {
    this.#log.replaceChildren();
  }

  /** Returns whether the key has been dealt with. */
  #key({ key, ctrlKey, shiftKey, isComposing }: KeyboardEvent): boolean {
    const { value, selectionStart, selectionEnd } = this.input;
    if (isComposing) return false;
    if (key === "Enter" && !shiftKey && (ctrlKey || scanScript(value).complete)) this.#enter(value);
    else if (key === "ArrowUp" && !value.slice(0, selectionStart).includes("\n")) this.#recall(this.#back + 1);
    else if (key === "ArrowDown" && !value.slice(selectionEnd).includes("\n")) this.#recall(this.#back - 1);
    else if (key === "l" && ctrlKey) this.#link.tell("clear");
    else if (key === "c" && ctrlKey && selectionStart === selectionEnd) this.#link.tell("stop");
    else return false;
    return true;
  }

  #enter(command: string): void {
    if (command.trim() === "") return;
    if (command !== this.#history.at(-1)) this.#history = [...this.#history, command];
    this.#link.tell("enter", command);
    [this.#back, this.input.value] = [0, ""];
    this.#fit();
  }

  #recall(back: number): void {
    if (back < 0 || back > this.#history.length) return;
    if (this.#back === 0) this.#draft = this.input.value;
    this.#back = back;
    this.input.value = back === 0 ? this.#draft : this.#history.at(-back)!;
    this.#fit();
  }

  #fit(): void {
    this.input.rows = this.input.value.split("\n").length;
    this.element.scrollTop = this.element.scrollHeight;
  }
}
