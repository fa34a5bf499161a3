/** What the page does that could lose work. Each asks first if it would, and gives whether it went ahead. */
import { nameAfter } from "./choosing.ts";
import { resolve, statOf } from "./files.ts";
import { Panel } from "./panel.ts";
import type { PanelBoard } from "./panel_board.ts";
import type { ButtonEdit, Question } from "./protocol.ts";
import type { PanelButton } from "./widget.ts";

/** Puts a question to the user, and resolves to whether they agree. */
export type Confirm = (question: Question) => Promise<boolean>;

/** Whether the user lets these panels go. */
export async function mayDiscard(panels: Panel[], verb: string, confirm: Confirm): Promise<boolean> {
  const names = panels.filter(({ unsaved }) => unsaved).map(({ name }) => name);
  const text = `${names.join(", ")} ${names.length === 1 ? "has" : "have"} unsaved changes.`;
  return names.length === 0 || await confirm({ title: `${verb} without saving?`, text, accept: "Discard" });
}

/** Opens a file in place of the tabs that have it open. */
export async function openPanel(board: PanelBoard, path: string, confirm: Confirm): Promise<boolean> {
  const former = board.panels.filter((panel) => panel.path === resolve(path));
  if (!await mayDiscard(former, "Open again", confirm)) return false;
  await board.load(path);
  for (const panel of former) board.remove(panel);
  return true;
}

/** A panel that has no name takes that of its file. */
export async function savePanel(panel: Panel, path: string, confirm: Confirm): Promise<boolean> {
  const own = resolve(path) === panel.path;
  const text = own ? `${path} has changed on disk since this panel read it.` : `${path} already exists.`;
  const inTheWay = own ? await panel.changedOnDisk() : (await statOf(path))?.isFile;
  if (inTheWay && !await confirm({ title: "Replace the file?", text, accept: "Replace" })) return false;
  const { name } = panel;
  if (name === new Panel().name) panel.name = nameAfter(path);
  await panel.save(path).catch((error) => (panel.name = name, Promise.reject(error)));
  return true;
}

/** Changes one button, and leaves the others as they are now. */
export async function editButton(panel: Panel, { from, to }: ButtonEdit, confirm: Confirm): Promise<boolean> {
  const find = (...fields: (keyof PanelButton)[]): number | undefined =>
    from && [from.index, ...panel.buttons.keys()]
      .find((index) => fields.every((field) => panel.buttons[index]?.[field] === from[field]));
  let index = find("label", "script");
  if (from && index === undefined && (find("label") ?? find("script")) !== undefined) {
    if (!await confirm(changedElsewhere(`The button ${from.label}`, to ? "Replace" : "Delete"))) return false;
    index = find("label") ?? find("script");
  }
  const others = panel.buttons.filter((_, at) => at !== index);
  panel.buttons = to ? others.toSpliced(to.index ?? index ?? others.length, 0, to) : others;
  return true;
}

/** `former` is the script that the user began from. */
export async function editScript(
  panel: Panel,
  name: string,
  [former, script]: string[],
  confirm: Confirm,
): Promise<boolean> {
  const untouched = [former, script].includes(panel.scripts.get(name) ?? "");
  if (!untouched && !await confirm(changedElsewhere(`The script of ${name}`, "Replace"))) return false;
  panel.setScript(name, script);
  return true;
}

function changedElsewhere(what: string, accept: string): Question {
  return { title: `${accept} the other change?`, text: `${what} was changed elsewhere while you edited it.`, accept };
}
