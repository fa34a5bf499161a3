import type { TclCommand, TclHost } from "./command.ts";

/** What a shell gives to the commands of every group. */
export interface TclSession {
  /** The interpreter. */
  readonly tcl: TclHost;
  /**
   * The session's one instance of a class, made on first use. If it is disposable, it is disposed of when the shell
   * closes, the latest first.
   */
  state<State extends object>(kind: new (session: this) => State): State;
}

/** Commands that load together, when a script first uses one of them. */
export interface CommandGroup<Session = TclSession> {
  commands: readonly TclCommand<Session>[];
  /** Tcl that is evaluated at the global level as the group loads, such as to set variables. */
  script?: string;
}
