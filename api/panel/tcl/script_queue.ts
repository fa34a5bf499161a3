import { BilletError } from "../../../ffi/billet_error.ts";
import type { CommandContext, TclHost } from "../../tcl/command.ts";
import { formatList, parseList } from "../../tcl/list.ts";
import type { Panel } from "../panel.ts";
import type { PanelRunOptions } from "../panel_board.ts";

interface Job extends PromiseWithResolvers<string>, PanelRunOptions {
  script: string;
  panel: Panel | undefined;
}

const RUN_NEXT = "::billet::run_panel_script";

/** Runs a board's scripts in Tcl, in order: when Tcl is idle, in `vwait` or `update`, or in `gemtcl_serve`. */
export class ScriptQueue {
  readonly #tcl: TclHost;
  readonly #waiting: Job[] = [];
  readonly #running: Job[] = [];
  #pauses = 0;

  constructor(tcl: TclHost) {
    this.#tcl = tcl;
    tcl.register({
      name: RUN_NEXT,
      run: (_, context) => this.#runNext(context, (script) => context.evaluate(script, { global: true })),
    });
  }

  /** The panel whose script is running. */
  get panel(): Panel | undefined {
    return this.#running.at(-1)?.panel;
  }

  run(script: string, panel: Panel | undefined, options?: PanelRunOptions): Promise<string> {
    const job = { ...Promise.withResolvers<string>(), ...options, script, panel };
    this.#waiting.push(job);
    this.#tcl.post(RUN_NEXT);
    return job.promise;
  }

  /** Starts no script until `work` has ended. */
  async pauseFor(work: Promise<unknown>): Promise<void> {
    this.#pauses++;
    await work.finally(() => this.#pauses--);
    this.#waiting.forEach(() => this.#tcl.post(RUN_NEXT));
  }

  dropWaiting(): void {
    for (const job of this.#waiting.splice(0)) job.reject(stopped());
  }

  /** Runs what is waiting from inside the command of `context`. */
  async serve(context: CommandContext): Promise<void> {
    for (let left = this.#waiting.length; left > 0 && !context.signal.aborted; left--) {
      await this.#runNext(context, (script) => evaluateNearCaller(script, context));
    }
  }

  async #runNext({ signal }: CommandContext, evaluate: (script: string) => Promise<string>): Promise<void> {
    const job = this.#pauses > 0 ? undefined : this.#waiting.shift();
    if (!job) return;
    const isRunning = this.#running.some(({ script, panel }) => script === job.script && panel === job.panel);
    if (job.repeat && isRunning) return job.resolve("");
    job.onStart?.();
    this.#running.push(job);
    await evaluate(job.script).then(job.resolve, (error) => job.reject(signal.aborted ? stopped() : error));
    this.#running.pop();
  }
}

/**
 * GemTcl runs a served script in the frame of the loop that serves it, and its manual's Stop button, `set abort 1`,
 * counts on that to reach a local variable. Other loops test a global one. So a name is the caller's if the caller has
 * it, and else global.
 */
async function evaluateNearCaller(script: string, context: CommandContext): Promise<string> {
  const locals = new Set(parseList(await context.evaluate("::if {[::info level] > 0} {::info vars}")));
  const names = [...new Set(script.match(/\w+/g))];
  if (!names.some((name) => locals.has(name))) return context.evaluate(script, { global: true });
  const links = names.map((name) => formatList(["::upvar", locals.has(name) ? "1" : "#0", name, name]));
  return context.evaluate(formatList(["::apply", ["", `${links.join("\n")}\n${script}`]]));
}

function stopped(): BilletError {
  return new BilletError("aborted", "stopped");
}
