import { BilletError } from "../../ffi/billet_error.ts";
import type { Database } from "../geometry/database.ts";
import type { TclCommand, TclHost } from "../tcl/command.ts";
import type { CommandGroup, TclSession } from "../tcl/group.ts";

/** A command whose handler gets the {@linkcode MgedSession}. */
export type MgedCommand = TclCommand<MgedSession>;

/** A group of {@linkcode MgedCommand}s. */
export type MgedGroup = CommandGroup<MgedSession>;

/** What the commands of one shell share: the open database, and each group's state. */
export class MgedSession implements TclSession {
  readonly tcl: TclHost;
  readonly #states = new Map<unknown, object>();
  readonly #listeners: (() => void)[] = [];
  #database: Database | undefined;
  #ownsDatabase = false;
  #units: number | undefined;

  constructor(tcl: TclHost) {
    this.tcl = tcl;
  }

  /** The open database, if there is one. */
  get database(): Database | undefined {
    return this.#database;
  }

  /** The open database. Throws if there is none. */
  get db(): Database {
    if (!this.#database) throw new BilletError("state", "no database is open; use `opendb FILE`");
    return this.#database;
  }

  /** Millimetres in one of the database's units, or 1 with no database. */
  get mmPerUnit(): number {
    return this.#units ?? this.#database?.units ?? 1;
  }
  /** The units of a read-only database change for this session only. */
  set mmPerUnit(units: number) {
    if (this.db.readOnly) this.#units = units;
    else this.db.units = units;
  }

  /** Makes `database` the open one, or none. The one before is closed, unless it was only `borrowed`. */
  useDatabase(database: Database | undefined, { borrowed = false }: { borrowed?: boolean } = {}): void {
    const former = this.#ownsDatabase ? this.#database : undefined;
    this.#database = database;
    this.#ownsDatabase = !borrowed;
    this.#units = undefined;
    try {
      for (const listener of this.#listeners) listener();
    } finally {
      if (former !== database) former?.close();
    }
  }

  /** Calls `listener` whenever a database has been opened or closed. */
  onDatabaseSwitch(listener: () => void): void {
    this.#listeners.push(listener);
  }

  state<State extends object>(kind: new (session: this) => State): State {
    let state = this.#states.get(kind) as State | undefined;
    if (!state) this.#states.set(kind, state = new kind(this));
    return state;
  }

  /** Disposes of every state and closes the database, even if some of that fails. */
  async close(): Promise<void> {
    await using stack = new AsyncDisposableStack();
    stack.defer(() => this.useDatabase(undefined));
    for (const state of this.#states.values()) {
      if (Symbol.asyncDispose in state || Symbol.dispose in state) stack.use(state as AsyncDisposable | Disposable);
    }
    this.#states.clear();
    this.#listeners.length = 0;
  }
}
