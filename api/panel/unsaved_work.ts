/** Keeps the buttons and scripts that a user has edited on the page, when the program ends without asking. */
import { messageOf } from "../../ffi/billet_error.ts";
import { statOf } from "./files.ts";
import type { Panel } from "./panel.ts";

/** The panels that the user has edited, and has not agreed to lose. What a script built, it can build again. */
export const editedByUser: WeakSet<Panel> = new WeakSet();

/** Saves each panel with such edits in a new file beside its own, or else in the current folder. Gives what to say. */
export async function saveCopies(panels: readonly Panel[]): Promise<string[]> {
  const lines: string[] = [];
  for (const panel of panels.filter((each) => each.modified && editedByUser.has(each))) {
    const stem = `${panel.path?.replace(/\.gtf$/i, "") ?? "panel"}.unsaved`;
    let path = `${stem}.gtf`;
    for (let count = 2; await statOf(path); count++) path = `${stem}${count}.gtf`;
    const outcome = await panel.save(path).then(
      () => `are in ${panel.path}`,
      (error) => `are lost: ${messageOf(error)}`,
    );
    lines.push(`The unsaved changes to the panel ${panel.name} ${outcome}`);
  }
  return lines;
}
