/// <reference lib="dom" />
import type { FolderListing } from "../protocol.ts";
import { confirmAction, showDialog } from "./dialogs.ts";
import { el, field, toast } from "./dom.ts";
import { icon } from "./icons.ts";
import type { Link } from "./link.ts";

export interface FileChoice {
  title: string;
  /** A path whose folder is shown first. */
  start: string;
  mode: "open" | "save" | "folder";
  /** The files to list. */
  pattern?: RegExp;
}

/** Lets the user pick a path. A browser's own chooser will not do, since it hides the path from the page. */
export async function chooseFile(link: Link, { title, start, mode, pattern }: FileChoice): Promise<string | undefined> {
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

  async function browse(near: string, name: string): Promise<FolderListing | undefined> {
    const listing = await link.ask("list", near).catch((error: Error) => void toast(error.message));
    if (!listing) return undefined;
    const shown = listing.entries.filter((each) =>
      each.isFolder || (mode !== "folder" && (pattern?.test(each.name) ?? true))
    );
    list.replaceChildren(entry("..", true, listing), ...shown.map((each) => entry(each.name, each.isFolder, listing)));
    path.value = listing.folder + name;
    return listing;
  }

  async function onAccept(): Promise<boolean> {
    if (mode === "folder") return true;
    const [typed, name] = [path.value, nameOf(path.value)];
    const listing = await browse(typed, "");
    if (!listing || name === "" || nameOf(listing.folder.slice(0, -1)) === name) return false;
    path.value = mode === "save" && !name.includes(".") ? `${typed}.gtf` : typed;
    if (mode === "open" || !listing.entries.some((each) => each.name === nameOf(path.value))) return true;
    return confirmAction("Replace the file?", `${path.value} already exists.`, "Replace");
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
  return mode === "folder" ? path.value.replace(/(?<=[^:])[\\/]$/, "") : path.value;
}
