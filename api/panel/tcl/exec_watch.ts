import { attempt } from "../../../ffi/files/inputs.ts";
import type { TclHost } from "../../tcl/command.ts";

const TELL = "::billet::exec_state";

/**
 * An execution trace would not do, since Tcl forgets a cancellation that comes during one. Linux tells the children of
 * Tcl's thread from those of the program around it.
 */
const WRAP_EXEC = `rename ::exec ::billet::exec
proc ::exec args {
  ${TELL} enter [expr {[file exists /proc/thread-self/children] ? [file readlink /proc/thread-self] : ""}]
  try {::billet::exec {*}$args} finally {${TELL} leave}
}`;

/** Ends the programs that Tcl's `exec` is waiting for, since no cancellation reaches Tcl until they end. */
export class ExecWatch {
  /** While an `exec` runs: how to list Tcl's children, and those that it had before, which are not that command's. */
  #running: { list: () => number[]; others: number[] } | undefined;

  constructor(tcl: TclHost) {
    tcl.register({
      name: TELL,
      run: ([step, thread]) => {
        const list = (): number[] => thread ? pidsIn(`/proc/${thread}/children`) : childrenOf(Deno.pid);
        this.#running = step === "enter" ? { list, others: list() } : undefined;
      },
    });
    tcl.post(WRAP_EXEC);
  }

  /** Asks them to end, with all that they have started; or makes them. */
  end(force: boolean): void {
    const { list, others } = this.#running ?? {};
    const pids = new Set(list?.().filter((pid) => !others!.includes(pid)));
    for (const pid of pids) for (const child of childrenOf(pid)) pids.add(child);
    for (const pid of pids) attempt(() => Deno.kill(pid, force ? "SIGKILL" : "SIGTERM"));
  }

  /** No `exec` is running. One that was cancelled does not say so itself. */
  idle(): void {
    this.#running = undefined;
  }
}

/** None on Windows, which has no quick way to ask. */
function childrenOf(pid: number): number[] {
  return attempt(() => {
    if (Deno.build.os === "windows") return [];
    const tasks = `/proc/${pid}/task`;
    if (Deno.build.os === "linux") {
      return [...Deno.readDirSync(tasks)].flatMap(({ name }) => pidsIn(`${tasks}/${name}/children`));
    }
    return numbers(new TextDecoder().decode(new Deno.Command("pgrep", { args: ["-P", `${pid}`] }).outputSync().stdout));
  }) ?? [];
}

function pidsIn(file: string): number[] {
  return numbers(attempt(() => Deno.readTextFileSync(file)) ?? "");
}

function numbers(text: string): number[] {
  return text.match(/\d+/g)?.map(Number) ?? [];
}
