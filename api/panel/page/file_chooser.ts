/// <reference lib="dom" />
import type { ChooserMode, FolderListing } from "../protocol.ts";
import { showDialog } from "./dialogs.ts";
import { el, field, toast } from "./dom.ts";
import { icon } from "./icons.ts";
import type { Link } from "./link.ts";

export interface FileChoice {
  title: string;
  /** A path whose folder is shown first. */
  start: string;
  mode: ChooserMode;
  /** The files to list. */
  pattern?: RegExp;
  /** Does the work. The chooser stays open unless it resolves to true. */
  use?(path: string): Promise<boolean>;
}

/** Lets the user pick a path. A browser's own chooser will not do, since it hides the path from the page. */
export async function chooseFile(link: Link, choice: FileChoice): Promise<string | undefined> {
  const { title, start, mode, pattern, use } = choice;
  let [shownFolder, chosen, lastName] = ["", "", ""];
  const path = el("input", { required: true, spellcheck: false, autofocus: true });
  const list = el("div", { className: "files", role: "group", ariaLabel: "Files" });
  const nameOf = (text: string): string => text.replace(/.*[\\/]/, "");

  function entry(name: string, isFolder: boolean, { folder }: FolderListing): HTMLElement {
    const button = el("button", { type: "button", className: "quiet" }, icon(isFolder ? "open" : "file"), name);
    button.onclick = async () => {
      if (isFolder) await browse(folder + name, mode === "save" ? nameOf(path.value) : "");
      else path.value = folder + name;
      (isFolder ? list.querySelector("button") : path)?.focus();
    };
    button.ondblclick = () => void (isFolder || path.form?.requestSubmit());
    return button;
  }

  async function browse(near: string, name: string): Promise<void> {
    const listing = await link.ask("list", near).catch((error: Error) => void toast(error.message));
    if (!listing) return;
    const shown = listing.entries.filter((each) =>
      each.isFolder || (mode !== "folder" && (pattern?.test(each.name) ?? true))
    );
    list.replaceChildren(entry("..", true, listing), ...shown.map((each) => entry(each.name, each.isFolder, listing)));
    [shownFolder, lastName, path.value] = [listing.folder, name, listing.folder + name];
  }

  async function onAccept(): Promise<boolean> {
    const meant = await link.ask("interpret", path.value, shownFolder, mode).catch((error: Error) =>
      void toast(error.message)
    );
    if (!meant) return false;
    if (meant.isFolder && mode !== "folder") return await browse(meant.path, lastName), false;
    chosen = meant.path;
    return await use?.(chosen) ?? true;
  }

  list.onkeydown = (event) => {
    const focused = document.activeElement;
    const next = { ArrowDown: focused?.nextElementSibling, ArrowUp: focused?.previousElementSibling }[event.key];
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
  };
  await browse(start, mode === "save" ? nameOf(start) : "");
  const accept = mode === "save" ? "Save" : "Choose";
  if (!await showDialog({ title, body: [field("Path", path), list], accept, onAccept })) return undefined;
  return chosen;
}
