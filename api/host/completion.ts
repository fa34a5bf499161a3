import type { Form } from "../tcl/declare.ts";
import type { Interpreter } from "../tcl/interpreter.ts";
import type { Expected } from "../tcl/kinds.ts";
import { parseList } from "../tcl/list.ts";
import { CommandTable } from "./command_table.ts";
import type { Session } from "./session.ts";

/** The last word of a line, and the words that it could become. */
export interface Completion {
  /** The end of the line, which each candidate would replace. */
  word: string;
  /** In alphabetical order. */
  candidates: string[];
}

/** Completes a command, a variable, or what the command's grammar expects: by default an object, or else a file. */
export async function completeLine(line: string, tcl: Interpreter, session: Session): Promise<Completion> {
  const word = /[^\s;[\]{}"]*$/.exec(line)![0];
  const before = line.slice(0, line.length - word.length);
  const matching = (names: readonly string[]): string[] =>
    [...new Set(names)].filter((name) => name.startsWith(word)).sort();
  const listed = async (script: string): Promise<string[]> => parseList(await tcl.evaluate(script));
  if (word.startsWith("$")) return { word, candidates: matching((await listed("info globals")).map((n) => `$${n}`)) };
  if (/(^|[;[\n]|\bhelp\s)\s*$/.test(before)) return { word, candidates: matching(await listed("info commands")) };
  const [expected, folder] = [
    await expectedAfter(before, word, tcl, session),
    word.slice(0, word.lastIndexOf("/") + 1),
  ];
  if (typeof expected !== "string") return { word, candidates: matching(expected) };
  const objects = expected === "file" ? [] : matching(objectsIn(folder, session));
  return { word, candidates: objects.length > 0 || expected === "object" ? objects : matching(filesIn(folder)) };
}

async function expectedAfter(before: string, word: string, tcl: Interpreter, session: Session): Promise<Expected> {
  try {
    const [name, ...words] = parseList(/[^;[\n]*$/.exec(before)![0]);
    const command = await session.state(CommandTable).declarationOf(name) ?? tcl.find(name);
    return (command as Partial<Form<Session>> | undefined)?.expects?.(words, word) ?? "name";
  } catch {
    // The line is not whole yet, and may be wrong.
    return "name";
  }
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
