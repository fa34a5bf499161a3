/** When the reader of the process's output goes away, as `head` does, a script finishes its work in silence. */
import type { Interpreter } from "../tcl/interpreter.ts";
import { writeToProcess } from "../tcl/output.ts";
import type { Session } from "./session.ts";

/** A script that prints this often to nobody, and edits nothing meanwhile, would probably never end. */
const MOST_UNREAD = 100_000;

/** Tcl writes to the pipe itself, and would end the script at the first failure. */
const SCRIPT = `apply {{} {foreach name {puts flush} {
  rename ::$name ::billet::strict_$name
  proc ::$name args [string map [list NAME $name] {
    if {![catch {::billet::strict_NAME {*}$args} message options]} return
    set code [dict get $options -errorcode]
    if {[lindex $code 1] eq "EPIPE" && [regexp {"std(out|err)"} $message]} {return [::billet::unread]}
    return -code error -errorcode $code [string map {::billet::strict_ {}} $message]
  }]
}}}`;

/** Sends an interpreter's output to the process, and gives the script that makes Tcl's own output as forgiving. */
export function printToProcess(tcl: Interpreter, session: Session): string {
  let count = 0, lastRevision: number | undefined;
  const noteUnread = (): void => {
    const revision = session.database?.revision;
    if (revision !== lastRevision) [lastRevision, count] = [revision, 0];
    if (++count !== MOST_UNREAD) return;
    writeToProcess(`billet: the output is closed; stopping after ${MOST_UNREAD} prints with no edit\n`, "stderr");
    tcl.evaluateSoon("exit 1");
  };
  tcl.output.destination = (text, stream) => void (writeToProcess(text, stream) || noteUnread());
  if (Deno.stdout.isTerminal() && Deno.stderr.isTerminal()) return "";
  tcl.register({ name: "::billet::unread", run: noteUnread });
  return SCRIPT;
}
