import type { Interpreter } from "../tcl/interpreter.ts";
import { parseList } from "../tcl/list.ts";
import type { Session } from "./session.ts";

/** The last word of a line, and the words that it could become. */
export interface Completion {
  /** The end of the line, which each candidate would replace. */
  word: string;
  /** In alphabetical order. */
  candidates: string[];
}

/** Completes a command, a variable, an object, a path through combinations or, where none fits, a file. */
export async function completeLine(line: string, tcl: Interpreter, session: Session): Promise<Completion> {
  const word = /[^\s;[\]{}"]*$/.exec(line)![0];
  const before = line.slice(0, line.length - word.length);
  const matching = (names: string[]): string[] => [...new Set(names)].filter((name) => name.startsWith(word)).sort();
  const listed = async (script: string): Promise<string[]> => parseList(await tcl.evaluate(script));
  if (word.startsWith("$")) return { word, candidates: matching((await listed("info globals")).map((n) => `$${n}`)) };
  if (/(^|[;[\n]|\bhelp\s)\s*$/.test(before)) return { word, candidates: matching(await listed("info commands")) };
  const folder = word.slice(0, word.lastIndexOf("/") + 1);
  const objects = matching(objectsIn(folder, session));
  return { word, candidates: objects.length > 0 ? objects : matching(filesIn(folder)) };
}

function objectsIn(folder: string, { database }: Session): string[] {
  if (!database) return [];
  const parent = folder.split("/").at(-2);
  const names = !parent ? database.list() : database.has(parent) ? database.references(parent) : [];
  return names.map((name) => folder + name);
}

function filesIn(folder: string): string[] {
  try {
    return [...Deno.readDirSync(folder || ".")].map(({ name, isDirectory }) =>
      folder + name + (isDirectory ? "/" : "")
    );
  } catch {
    return [];
  }
}
