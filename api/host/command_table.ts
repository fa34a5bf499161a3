import { type CommandContext, runCommand, type TclCommand } from "../tcl/command.ts";
import { formatList } from "../tcl/list.ts";
import type { Area, GroupEntry, Session, SessionCommand } from "./session.ts";

type Evaluate = (script: string) => Promise<unknown>;

const LOAD_GROUP = "::billet::load_group";
const RESOLVE = "::billet::resolve";

/** A name that no command has is ours to explain, unless Tcl can load a procedure of that name. */
const UNKNOWN = `namespace unknown {::apply {{name args} {
  if {[namespace which ::auto_load] ne "" && [auto_load $name]} {tailcall $name {*}$args}
  lassign [${RESOLVE} $name] made refusal
  if {$made} {tailcall $name {*}$args}
  if {$refusal ne ""} {return -code error -errorcode {BILLET unsupported} $refusal}
  if {[namespace which ::unknown] eq ""} {return -code error "invalid command name \\"$name\\""}
  tailcall ::unknown $name {*}$args
}}}`;

/** Puts every group's commands into a session's interpreter, and loads a group when one of its commands first runs. */
export class CommandTable {
  /** The commands that the shell's owner added. */
  readonly added: Map<string, TclCommand> = new Map();
  readonly #session: Session;
  readonly #placeholders = new Map<string, TclCommand>();
  readonly #loaded = new Set<GroupEntry>();
  readonly #groupOf = new Map<string, GroupEntry>();
  areas: readonly Area[] = [];

  constructor(session: Session) {
    this.#session = session;
  }

  /** Creates the commands, whose names `index` has by their group's title. Any other group is loaded at once. */
  async install(areas: readonly Area[], index: Readonly<Record<string, string>>, evaluate: Evaluate): Promise<void> {
    const { tcl } = this.#session, groups = areas.flatMap((area) => area.groups);
    this.areas = areas;
    tcl.register({ name: LOAD_GROUP, run: ([at], context) => this.#loadDuring(groups[Number(at)], context) });
    tcl.register({ name: RESOLVE, run: ([name]) => this.#resolve(name) });
    const script = [UNKNOWN, ...areas.map((area) => area.start?.(this.#session) ?? "")];
    for (const [at, group] of groups.entries()) {
      const names = index[group.title]?.trim().split(/\s+/);
      if (names) names.forEach((name) => tcl.register(this.#placeholder(name, group)));
      else await this.#load(group, evaluate).catch((error) => tcl.warn(`cannot load ${group.title}: ${error}`));
      for (const [name, version] of Object.entries(group.packages ?? {})) {
        const provide = `${LOAD_GROUP} ${at}; ${formatList(["package", "provide", name, version])}`;
        script.push(formatList(["package", "ifneeded", name, version, provide]));
      }
    }
    await evaluate(script.join("\n"));
  }

  /** An area's command of this name. Its group's module is loaded, and nothing is done in Tcl. */
  async declarationOf(name: string): Promise<SessionCommand | undefined> {
    const group = await this.#groupOf.get(name)?.load();
    return group?.commands.find((each) => each.name === name || each.aliases?.includes(name));
  }

  /** Why there is no such command, if an area knows. */
  async refusalOf(name: string): Promise<string | undefined> {
    return (await Promise.all(this.areas.map((area) => area.refusalOf?.(name)))).find(Boolean);
  }

  /** A command that becomes the real one in place, so that a script may rename or replace it before its group loads. */
  #placeholder(name: string, group: GroupEntry): TclCommand {
    const placeholder: TclCommand = {
      name,
      run: async (args, context) => {
        await this.#loadDuring(group, context);
        if (this.#placeholders.has(name)) throw new Error(`the command index is stale: there is no command ${name}`);
        return runCommand(placeholder, args, context);
      },
    };
    this.#placeholders.set(name, placeholder);
    this.#groupOf.set(name, group);
    return placeholder;
  }

  /**
   * Creates `_mged_NAME`, by which scripts reach a command that they have replaced. Gives whether it did, and else why
   * not if an area knows.
   */
  async #resolve(name: string): Promise<[made: boolean, refusal: string]> {
    const [, prefix, bare] = /^(?:::)?(_mged_)?(.*)$/s.exec(name)!;
    const command = prefix && await this.declarationOf(bare);
    if (!command) return [false, await this.refusalOf(bare) ?? ""];
    this.#define(prefix + bare, command);
    return [true, ""];
  }

  #loadDuring(group: GroupEntry, context: CommandContext): Promise<void> {
    return this.#load(group, (script) => context.evaluate(script, { global: true }));
  }

  async #load(group: GroupEntry, evaluate: Evaluate): Promise<void> {
    const { commands, script } = await group.load();
    if (this.#loaded.has(group)) return;
    this.#loaded.add(group);
    for (const command of commands) {
      for (const name of [command.name, ...command.aliases ?? []]) this.#define(name, command);
    }
    if (script) await evaluate(script);
  }

  #define(name: string, command: SessionCommand): void {
    const session = this.#session;
    const { usage, arity } = command;
    const bound: TclCommand = { name, usage, arity, run: (args, context) => command.run(args, context, session) };
    const placeholder = this.#placeholders.get(name);
    this.#placeholders.delete(name);
    if (placeholder) Object.assign(placeholder, bound);
    else session.tcl.register(bound);
  }
}
