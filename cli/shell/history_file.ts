/** Keeps typed lines between sessions, a JSON string a line. History is a comfort, so no fault here is reported. */
import { join } from "node:path";
import { writeOutput } from "../../api/files/mod.ts";

const KEPT = 1000;

function historyPath(): string {
  const { env } = Deno;
  const state = env.get("XDG_STATE_HOME") ?? env.get("LOCALAPPDATA") ?? join(env.get("HOME") ?? ".", ".local/state");
  return env.get("BILLET_HISTORY") ?? join(state, "billet", "history");
}

/** The lines of earlier sessions, the oldest first. */
export function readHistory(): string[] {
  try {
    return Deno.readTextFileSync(historyPath()).split("\n").filter(Boolean).map((line) => String(JSON.parse(line)));
  } catch {
    return [];
  }
}

/** Adds this session's lines. */
export function appendHistory(lines: readonly string[]): void {
  const path = historyPath();
  if (path === "" || lines.length === 0) return;
  const text = [...readHistory(), ...lines].slice(-KEPT).map((line) => `${JSON.stringify(line)}\n`).join("");
  try {
    writeOutput(path, text, { mode: 0o600, makeFolders: true });
  } catch {
    // As above.
  }
}
