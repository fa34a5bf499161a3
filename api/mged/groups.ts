import type { MgedGroup } from "./session.ts";

/** A group of commands, and how to load it. */
export interface GroupEntry {
  /** Its heading in `help` and on the reference page. */
  title: string;
  /** The Tcl packages that it provides, with their versions. `package require` of one loads the group. */
  packages?: Readonly<Record<string, string>>;
  load(): Promise<MgedGroup>;
}

/** Every group of commands, in the order of the reference page. */
export const GROUPS: readonly GroupEntry[] = [
  { title: "The shell", load: async () => (await import("./shell/shell_commands.ts")).shellGroup },
  { title: "Display managers", load: async () => (await import("../display/tcl/commands.ts")).displayGroup },
];
