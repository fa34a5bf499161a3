import { BilletError } from "../../ffi/billet_error.ts";
import { databaseCalls as calls, type OpenedDatabase } from "../../ffi/database_calls.ts";
import { Handle } from "../../ffi/handle.ts";
import { searchCalls } from "../../ffi/search_calls.ts";
import { shareInputs } from "../files/mod.ts";
import { closeAtExit, forgetAtExit } from "./database/batching.ts";
import { edit, natives } from "./database/handle.ts";
import { checkMember, tokenOf } from "./database/members.ts";
import type { DatabaseObject, NamedMember, ObjectOfType, RawObject } from "./database/objects.ts";
import type {
  AttributeChanges,
  ColorRange,
  CreateOptions,
  DatabaseCounts,
  DatabaseEntry,
  DatabaseSettings,
  ListOptions,
  ModelFile,
  OpenOptions,
  PutOptions,
  ReadOptions,
  Transaction,
} from "./database/options.ts";
import { pack, packMatrix, unpack } from "./database/wire.ts";
import type { FacetedRegion, FacetizeOptions, Facets } from "./facetize.ts";
import { prepareScene, Scene, wireframe } from "./scene.ts";
import type { PrepareSceneOptions, SceneOptions, Wireframe } from "./scene/types.ts";
import { search, type SearchOptions } from "./search/search.ts";
import { knownUnitName } from "./units.ts";
import { showable } from "./notebook/showable.ts";

/**
 * A BRL-CAD database, held in memory. Lengths are millimetres, whatever its `units`.
 *
 * Every edit is a transaction: it reaches the file whole or not at all, and `undo` takes it back.
 *
 * @example
 * ```ts
 * using db = Database.inMemory();
 * db.transaction(() => {
 *   db.put("ring.s", { type: "tor", center: [0, 0, 0], normal: [0, 0, 1], majorRadius: 20, minorRadius: 4 });
 *   db.put("ring.r", { type: "comb", region: true, regionId: 1000, members: [{ name: "ring.s" }] });
 * });
 * console.log(db.tops()); // ["ring.r"]
 * ```
 */
export class Database implements Disposable {
  /** The file, as it was named; none for a database in memory. */
  readonly path: string | undefined;
  /** Whether edits are refused: on request, because the file is protected, or because it is not v5. */
  readonly readOnly: boolean;
  /** The format of the file, such as `v5`, `v4`, `asc` or `stl`. */
  readonly format: string;
  /** What was odd about the file, though it could be read. */
  readonly warnings: readonly string[];
  readonly #handle: Handle;
  /** The open transactions, outermost first. */
  readonly #transactions: Transaction[] = [];

  private constructor(opened: OpenedDatabase, path?: string, batch = false) {
    this.path = path;
    this.readOnly = opened.readOnly;
    this.format = opened.format;
    this.warnings = opened.warnings;
    this.#handle = new Handle("database", opened.handle, release);
    natives.set(this, { handle: this.#handle, revision: 0, listeners: new Set(), tight: opened.tight });
    if (batch) closeAtExit(this.#handle);
  }

  /** Opens a BRL-CAD database, or a mesh or CAD file. Unless it is `readOnly`, no other writer can open it. */
  static async open(path: string, options: OpenOptions = {}): Promise<Database> {
    const { readOnly = false, create, batch = false, units, skipUnsupported } = options;
    const reading = { units: units === undefined ? undefined : checkedUnits(units), skipUnsupported };
    try {
      const { value } = await calls.job("database.open", [path, readOnly, batch, reading], options);
      return new Database(value, path, batch);
    } catch (error) {
      const missing = error instanceof BilletError && error.code === "not-found";
      if (!(missing && create && !readOnly && units === undefined) || await exists(path)) throw error;
      return Database.create(path, { batch });
    }
  }

  /**
   * Reads several files into one database in memory, whose group `all` holds a group for each. Its scenes give each
   * file's regions the file's `material`. If some files state no unit, `options.units` is for those alone.
   */
  static async openTogether(files: readonly (string | ModelFile)[], options: ReadOptions = {}): Promise<Database> {
    return (await import("./database/open_together.ts")).openTogether(files, options);
  }

  /** Makes an empty v5 file, and opens it. */
  static async create(path: string, options: CreateOptions = {}): Promise<Database> {
    const { overwrite = false, batch = false } = options;
    using _shared = shareInputs();
    const { value } = await calls.job("database.create", [path, initial(options), overwrite, batch]);
    return new Database(value, path, batch);
  }

  /** Makes an empty database with no file. `saveAs` gives it one. */
  static inMemory(settings: DatabaseSettings = {}): Database {
    return new Database(calls.call("database.create", [null, initial(settings), false, false]));
  }

  /** The title. */
  get title(): string {
    return calls.call("database.title", this.#handle.id);
  }

  set title(title: string) {
    edit(this, "database.configure", [this.#handle.id, { title }]);
  }

  /** Millimetres per editing unit. Only MGED's commands use it. */
  get units(): number {
    return calls.call("database.units", this.#handle.id);
  }

  set units(units: number) {
    edit(this, "database.configure", [this.#handle.id, { units: checkedUnits(units) }]);
  }

  /** The name of the editing unit, such as `mm` or `in`, if it has one. */
  get unitName(): string | undefined {
    return knownUnitName(this.units);
  }

  /** The colours of regions by id, in rising order. On setting it, a range cuts into those before it. */
  get colorTable(): ColorRange[] {
    return calls.call("database.colorTable", this.#handle.id);
  }

  set colorTable(colorTable: ColorRange[]) {
    edit(this, "database.configure", [this.#handle.id, { colorTable }]);
  }

  /** Whether there is an object of this name. */
  has(name: string): boolean {
    return this.entry(name) !== undefined;
  }

  /** What the directory knows of an object, if there is one. */
  entry(name: string): DatabaseEntry | undefined {
    return calls.call("database.entry", [this.#handle.id, name]) as DatabaseEntry | null ?? undefined;
  }

  /** The name that `name` is most likely a misspelling of. */
  nearestName(name: string): string | undefined {
    return calls.call("database.nearestName", [this.#handle.id, name]) ?? undefined;
  }

  /** The names of objects, in natural order: `s2` comes before `s10`. */
  list(options: ListOptions = {}): string[] {
    return calls.call("database.list", [this.#handle.id, options]);
  }

  /** Like `list`, with what the directory knows of each object. */
  entries(options: ListOptions = {}): DatabaseEntry[] {
    return calls.call("database.entries", [this.#handle.id, options]) as DatabaseEntry[];
  }

  /** How many objects there are, hidden ones included, apart from `_GLOBAL`. */
  counts(): DatabaseCounts {
    return calls.call("database.counts", this.#handle.id);
  }

  /** The visible geometry that no other object uses. */
  tops(): string[] {
    return this.list({ tops: true, primitives: true, combinations: true });
  }

  /** The names that an object uses, with repeats: a combination's members, or a primitive's sketch or data. */
  references(name: string): string[] {
    return calls.call("database.references", [this.#handle.id, name]);
  }

  /** The objects that use `name`, which need not exist. */
  referrers(name: string): string[] {
    return calls.call("database.referrers", [this.#handle.id, name]);
  }

  /**
   * Finds what matches a plan in the language of MGED's `search`, in natural order.
   *
   * @example
   * ```ts
   * using db = Database.inMemory();
   * db.put("wheel.r", { type: "comb", region: true, members: [] });
   * db.put("car", { type: "comb", members: [{ name: "wheel.r" }] });
   * console.log(db.search("-type region -name *wheel*")); // ["/car/wheel.r"]
   * ```
   */
  search(plan: string | readonly string[] = [], options: SearchOptions = {}): string[] {
    return search(this.#handle.id, plan, options);
  }

  /** For each combination that holds itself, or for just `name`, a shortest path from it back to itself. */
  cyclicPaths(name?: string): string[] {
    return searchCalls.call("search.cyclicPaths", [this.#handle.id, name ?? null]);
  }

  /** A copy of an object. */
  get(name: string): DatabaseObject;
  /** A copy of an object that must be of the given type. */
  get<Type extends DatabaseObject["type"]>(name: string, type: Type): ObjectOfType<Type>;
  get(name: string, type?: DatabaseObject["type"]): DatabaseObject {
    const object = unpack(calls.exchange("database.get", [this.#handle.id, name]));
    if (type === undefined || object.type === type) return object;
    throw new BilletError("invalid-argument", `${name} is of type ${object.type}, not ${type}`);
  }

  /** Stores an object. One that it replaces hands on its attributes, and whether it is hidden. */
  put(name: string, object: DatabaseObject, { attributes = {}, hidden }: PutOptions = {}): void {
    try {
      const { wire, buffers } = pack(object);
      edit(this, "database.put", [this.#handle.id, name, wire, Object.entries(attributes), hidden ?? null], buffers);
    } catch (cause) {
      const unnamed = cause instanceof BilletError && cause.code === "invalid-argument";
      if (!unnamed || cause.message.startsWith(`${name}:`) || cause.message.startsWith(`${name} `)) throw cause;
      throw new BilletError(cause.code, `${name}: ${cause.message}`, { cause });
    }
  }

  /** Adds to the end of a combination's list, in a time that does not grow with the list. */
  addMembers(name: string, members: readonly NamedMember[]): void {
    members.forEach(checkMember);
    edit(this, "database.addMembers", [
      this.#handle.id,
      name,
      members.map(({ op, name, matrix }) => [tokenOf(op), name, matrix ? packMatrix(matrix) : null]),
    ]);
  }

  /** An object exactly as it is stored. */
  getRaw(name: string): RawObject {
    const { value, buffers } = calls.exchange("database.getRaw", [this.#handle.id, name]);
    return { ...value, attributes: new Uint8Array(buffers[0]), body: new Uint8Array(buffers[1]) };
  }

  /** Stores an object exactly as given, in place of any of that name. */
  putRaw(name: string, { attributes, body, ...head }: RawObject): void {
    edit(this, "database.putRaw", [this.#handle.id, name, head], [attributes, body]);
  }

  /** Removes an object. References to it stay. */
  delete(name: string): void {
    edit(this, "database.delete", [this.#handle.id, name]);
  }

  /** Gives an object a name that is free. References to it keep the old name. */
  rename(name: string, newName: string): void {
    edit(this, "database.rename", [this.#handle.id, name, newName]);
  }

  /** Copies an object of this or another database, byte for byte, to a name that is free. */
  copy(name: string, newName: string, { from = this }: { from?: Database } = {}): void {
    edit(this, "database.copy", [from.#handle.id, name, this.#handle.id, newName]);
  }

  /** An object's attributes, spelt as they are stored. */
  attributes(name: string): Record<string, string> {
    return Object.fromEntries(calls.call("database.attributes", [this.#handle.id, name]));
  }

  /** Sets or removes some of an object's attributes. */
  setAttributes(name: string, changes: AttributeChanges): void {
    edit(this, "database.setAttributes", [this.#handle.id, name, Object.entries(changes)]);
  }

  /** Hides an object from ordinary listings, or shows it again. */
  setHidden(name: string, hidden: boolean): void {
    edit(this, "database.setHidden", [this.#handle.id, name, hidden]);
  }

  /**
   * Runs `action`, and keeps all of its edits or, if it throws, none. Transactions nest; only the outermost is
   * written, and is one step for `undo`. For work that awaits, use `begin`.
   */
  transaction<Result>(action: () => Result): Result {
    if (action.constructor.name === "AsyncFunction") refuseAsync();
    const transaction = this.begin();
    try {
      const result = action();
      if (result instanceof Promise) refuseAsync();
      transaction.commit();
      return result;
    } finally {
      transaction.rollback();
    }
  }

  /** Opens a transaction, which takes in every edit of this database until it ends. */
  begin(): Transaction {
    calls.call("database.begin", this.#handle.id);
    const open = this.#transactions;
    const depth = open.length;
    const rollback = (): void => {
      while (open[depth] === transaction && !this.#handle.closed) {
        open.pop();
        edit(this, "database.rollback", this.#handle.id);
      }
    };
    const commit = (): void => {
      if (open[depth] !== transaction) throw new BilletError("state", "the transaction has already ended");
      if (open.length > depth + 1) throw new BilletError("state", "a transaction inside this one is still open");
      open.pop();
      calls.call("database.commit", this.#handle.id);
    };
    const transaction: Transaction = { commit, rollback, [Symbol.dispose]: rollback };
    open.push(transaction);
    return transaction;
  }

  /** Prepares objects, or paths such as `all/wheel`, for rays. With none named it takes the only top-level object. */
  scene(objects?: string | readonly string[], options?: SceneOptions): Scene {
    return new Scene(this, objects, options);
  }

  /**
   * As {@linkcode Database.scene}, on other threads, with progress and cancelling: a large assembly takes seconds. An
   * edit made meanwhile either comes before it or waits for it.
   */
  prepareScene(objects?: string | readonly string[], options?: PrepareSceneOptions): Promise<Scene> {
    return prepareScene(this, objects, options);
  }

  /** Makes a closed triangle mesh of each region below some objects or paths. The default is the only top. */
  async facetize(objects?: string | readonly string[], options?: FacetizeOptions): Promise<Facets> {
    return await (await import("./facetize.ts")).facetize(this, objects, options);
  }

  /** As {@linkcode Database.facetize}, into files that end in `.stl`, `.obj`, `.ply`, `.3mf`, `.glb` or `.g`. */
  async facetizeTo(
    paths: string | readonly string[],
    objects?: string | readonly string[],
    options?: FacetizeOptions,
  ): Promise<Facets<FacetedRegion>> {
    return await (await import("./facetize.ts")).facetizeTo(this, paths, objects, options);
  }

  /** Outlines every solid below some objects or paths, air and subtracted ones too. */
  wireframe(objects?: string | readonly string[]): Wireframe {
    return wireframe(this, objects);
  }

  /** Takes back the last transaction. Returns whether there was one. */
  undo(): boolean {
    return edit(this, "database.undo", this.#handle.id);
  }

  /** Makes again the transaction that was last undone. Returns whether there was one. */
  redo(): boolean {
    return edit(this, "database.redo", this.#handle.id);
  }

  /** A number that rises with every edit, rollback, undo and redo. */
  get revision(): number {
    return natives.get(this)!.revision;
  }

  /** Calls `listener` each time that `revision` rises, even inside a transaction. Returns what stops that. */
  onChange(listener: () => void): () => void {
    const { listeners } = natives.get(this)!;
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }

  /** Returns once every finished transaction is on the disk. Only a batching database has any waiting. */
  flush(): void {
    calls.call("database.flush", this.#handle.id);
  }

  /** Rewrites the file without its free space. Every object stays, byte for byte. */
  compact(): void {
    calls.call("database.compact", this.#handle.id);
  }

  /**
   * Writes a copy, as v5 for `.g` and in the Tcl form for `.asc`. A file that is there is replaced whole or not at all.
   *
   * @returns A warning for each thing that the format cannot hold.
   */
  async saveAs(path: string): Promise<string[]> {
    using _shared = shareInputs();
    return (await calls.job("database.saveAs", [this.#handle.id, path])).value;
  }

  /** Whether it has been closed. */
  get closed(): boolean {
    return this.#handle.closed;
  }

  /**
   * Writes what is waiting, and lets go of the file. If that cannot be written, it throws and stays open, so that you
   * can make room or `saveAs`; `force` closes it all the same.
   */
  close({ force = false }: { force?: boolean } = {}): void {
    if (!force && !this.closed) this.flush();
    forgetAtExit(this.#handle);
    this.#handle.close();
    natives.get(this)!.joined?.files.forEach((file) => file.close());
  }

  /** Closes it. */
  [Symbol.dispose](): void {
    this.close();
  }
}

showable("database", Database.prototype);

/** A file that is there may name one that is not. */
function exists(path: string): Promise<boolean> {
  return Deno.stat(path).then(() => true, () => false);
}

function refuseAsync(): never {
  throw new BilletError("invalid-argument", "the function of a transaction cannot be async; use begin()");
}

function release(id: number): void {
  calls.call("database.close", id);
}

function initial({ title = "Untitled BRL-CAD Database", units = 1 }: DatabaseSettings): DatabaseSettings {
  return { title, units: checkedUnits(units) };
}

/** JSON would turn NaN into a setting that is left alone. */
function checkedUnits(units: number): number {
  if (Number.isFinite(units)) return units;
  throw new BilletError("invalid-argument", `the unit must be a positive number of millimetres, not ${units}`);
}
