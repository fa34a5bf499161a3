import { BilletError } from "../../ffi/billet_error.ts";
import type { Database } from "../geometry/database.ts";
import type { TclCommand, TclHost } from "../tcl/command.ts";
import { Unit } from "./unit.ts";

/** A command whose handler gets the {@linkcode Session}. */
export type SessionCommand = TclCommand<Session>;

/** Commands that load together, when a script first uses one of them. */
export interface CommandGroup {
  commands: readonly SessionCommand[];
  /** Tcl that is evaluated at the global level as the group loads, such as to set variables. */
  script?: string;
}

/** A group of commands, and how to load it. */
export interface GroupEntry {
  /** Its heading in `help` and on the reference page. */
  title: string;
  /** The Tcl packages that it provides, with their versions. `package require` of one loads the group. */
  packages?: Readonly<Record<string, string>>;
  load(): Promise<CommandGroup>;
}

/** All that one folder of `api` hands to the shell. */
export interface Area {
  groups: readonly GroupEntry[];
  /** Prepares a new session, and gives Tcl to evaluate in it. */
  start?(session: Session): string;
  /** Why there is no command of this name, if it is one that users of the area would expect. */
  refusalOf?(name: string): Promise<string | undefined>;
}

/** What the commands of one shell share: the open database, and each group's state. */
export class Session {
  readonly tcl: TclHost;
  /** Whether a state that is disposed of saves a copy of what the user has not saved. */
  keepsUnsavedWork = false;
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

  /** The unit in which commands take and list lengths: the database's, or else millimetres. */
  get unit(): Unit {
    return new Unit(this.#units ?? this.#database?.units ?? 1);
  }
  /** That of a read-only database changes for this session only. */
  set unit({ mm }: Unit) {
    if (this.db.readOnly) this.#units = mm;
    else this.db.units = mm;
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

  /** The session's one instance of a class, made on first use, and disposed of when the shell closes. */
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
