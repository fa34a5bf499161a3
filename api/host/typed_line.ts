/** What happens to a line that is typed or piped, as against one in a sourced script. */
import type { EvaluateOptions, Interpreter } from "../tcl/interpreter.ts";
import { formatList } from "../tcl/list.ts";
import { splitCommands } from "../tcl/script.ts";
import { TclError } from "../tcl/tcl_error.ts";
import { asImport } from "./concat_line.ts";
import { Console } from "./console.ts";
import { expandCommand, mayExpand } from "./globbing.ts";
import type { Session } from "./session.ts";

/** A Tcl procedure asks for an argument by failing with this, followed by its question. */
const MORE_ARGUMENTS = "more arguments needed::";

/** Runs each command of a line and prints its result, up to the first that fails. */
export async function enterLine(
  line: string,
  tcl: Interpreter,
  session: Session,
  { signal, ask }: EvaluateOptions,
): Promise<void> {
  const state = session.state(Console);
  const started = performance.now();
  const escaped = /^\s*!(.*\S.*)/s.exec(line);
  // The journal gets commands as they ran, since `source` neither globs nor asks.
  const ran: string[] = [];
  let [answers, succeeded] = ["", false];
  const askAndRecord: EvaluateOptions["ask"] = ask && (async (question, fallback) => {
    state.moreDefault = fallback ?? "";
    const answer = await ask(question, fallback);
    const words = ` ${answer?.trim() || state.moreDefault}`;
    answers += words;
    ran[ran.length - 1] += words;
    state.moreDefault = "";
    return answer;
  });
  try {
    for (const command of escaped ? [formatList(["!", escaped[1].trim()])] : splitCommands(line)) {
      const text = escaped ? command : await expand(session.database ? asImport(command) : command, tcl, session);
      ran.push(text);
      const result = await evaluateAsking(text, tcl, state, { signal, ask: askAndRecord });
      if (tcl.exitStatus !== undefined) break;
      if (result !== "") tcl.print(result.replace(/\n$/, ""));
      await state.delivered;
    }
    succeeded = true;
  } finally {
    state.remember(line + answers);
    ran.forEach((text, index) => state.journal?.record(text, succeeded || index < ran.length - 1, started));
  }
}

async function expand(command: string, tcl: Interpreter, { database }: Session): Promise<string> {
  if (!database || !mayExpand(command)) return command;
  if (await tcl.evaluate("expr {[info exists glob_compat_mode] && $glob_compat_mode}") === "0") return command;
  const isCommand = async (name: string): Promise<boolean> =>
    await tcl.evaluate(formatList(["namespace", "which", name])) !== "";
  return await expandCommand(command, database, isCommand);
}

async function evaluateAsking(
  text: string,
  tcl: Interpreter,
  state: Console,
  options: EvaluateOptions,
): Promise<string> {
  try {
    return await tcl.evaluate(text, options);
  } catch (error) {
    if (!(error instanceof TclError) || !error.message.includes(MORE_ARGUMENTS)) throw error;
    const [said, question] = error.message.split(MORE_ARGUMENTS);
    if (said !== "") tcl.print(said.trimEnd());
    const fallback = state.moreDefault;
    const answer = await options.ask?.(question, fallback || undefined);
    if (answer === undefined) throw new TclError(`more arguments needed: ${question.replace(/[:\s]+$/, "")}`);
    return await evaluateAsking(`${text} ${answer.trim() || fallback}`, tcl, state, options);
  }
}
