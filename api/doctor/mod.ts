/**
 * Checks what Billet needs from the machine.
 *
 * @module
 */

/** The outcome of one check. */
export interface Diagnosis {
  /** What was checked: `geometry`, `vectors`, `adapter`, `windows`, `audio` or `tcl`. */
  name: string;
  /** Whether it works. */
  ok: boolean;
  /** Whether Billet is of no use without it. */
  required: boolean;
  /** What was found, or what went wrong. */
  detail: string;
  /** What to do, if it does not work. */
  fix?: string;
}

/** Tries the native libraries, the graphics adapter, the default sound device and Tcl, as `billet doctor` does. */
export async function diagnose(): Promise<Diagnosis[]> {
  return await (await import("./checks.ts")).runChecks();
}
