/** Reads the manual: its pages, and the examples in them and in the API's comments. */
import { checkoutFiles } from "../../tools/files.ts";
import { ROOT } from "../support/billet.ts";

/** A fenced block of code. */
export interface Example {
  /** The page or module that it is in. */
  file: string;
  /** That file, and the line of its fence. */
  place: string;
  language: string;
  code: string;
}

/** The paths of the files below some folders of the checkout that end in `extension`. */
export function filesIn(folders: string[], extension = ""): string[] {
  return [...checkoutFiles(folders).keys()].filter((path) => path.endsWith(extension) && !path.includes("__pycache__"));
}

export function read(path: string): string {
  return Deno.readTextFileSync(ROOT + path);
}

export const PAGES = ["README.md", ...filesIn(["docs"], ".md")];

export const FENCED = /^```(\w*)\n(.*?)^```$/gms;

function examplesIn(file: string): Example[] {
  const text = file.endsWith(".md") ? read(file) : read(file).replace(/^ +\*( |$)/gm, "");
  return Array.from(text.matchAll(FENCED), ({ 1: language, 2: code, index }) => {
    return { file, place: `${file}:${text.slice(0, index).split("\n").length}`, language, code };
  });
}

export const EXAMPLES = [...PAGES, "mod.ts", ...filesIn(["api", "webgpu"], ".ts")].flatMap(examplesIn);
