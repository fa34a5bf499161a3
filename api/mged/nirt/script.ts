/** The words of nirt's scripts. */
import { invalid } from "../../../ffi/billet_error.ts";
import { LINE_END } from "../../support/decode_text.ts";

/** A comment, the end of a command, a quoted word (in straight or curly quotes), or a bare one. */
const TOKEN = /#[^\n]*|[;\n]|"((?:\\.|[^"\\\n])*)"|“([^”\n]*)”|[^\s;]+/g;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", '"': '"', "\\": "\\" };

/** One command of a script. */
export interface ScriptCommand {
  words: string[];
  /** Counted from 1. */
  line: number;
}

/** Commands end at a semicolon or the end of a line. `where` gives the start of an error's message. */
export function parseScript(text: string, where: (line: number) => string = () => ""): ScriptCommand[] {
  const commands: ScriptCommand[] = [];
  let line = 1, words: string[] | undefined;
  for (const [token, straight, curly] of text.split("\x1a")[0].replace(LINE_END, "\n").matchAll(TOKEN)) {
    const quoted = straight ?? curly;
    if (token === "\n") line++;
    if (token === "\n" || token === ";" || token[0] === "#") words = undefined;
    else if (quoted === undefined && /^["“]/.test(token)) throw invalid(`${where(line)}a quote is not closed`);
    else {
      if (!words) commands.push({ words: words = [], line });
      words.push(quoted?.replace(/\\(.)/g, (whole, letter) => ESCAPES[letter] ?? whole) ?? token);
    }
  }
  return commands;
}

/** A text as one word of a script. */
export function quoteWord(text: string): string {
  const letters = new Map(Object.entries(ESCAPES).map(([letter, meaning]) => [meaning, letter]));
  return `"${text.replace(/[\n\t\r"\\]/g, (special) => `\\${letters.get(special)}`)}"`;
}
