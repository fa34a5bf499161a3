// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** What a search walks, and what it gives. */
export type Mode = "paths" | "unique" | "flat";

/** What to search for. */
export type SearchQuery = {
  /** The words of the plan. */
  plan: Array<string>;
  /** Results come in this order, but neighbours that give names share one list. */
  starts: Array<SearchStart>;
  /** Whether hidden objects are searched. */
  hidden: boolean;
  /** From 2 on, paths show operators; from 3 on, types. */
  verbosity: number;
  /** Whether a plan with `-exec` and no `-print` gives its matches. In MGED it does not. */
  listExecuted: boolean;
  /** A search whose paths would take more bytes than this is refused. */
  mostBytes: number;
};

/** Where a search starts. */
export type SearchStart = {
  /** A name or a path; by default the tops. */
  object: string | null;
  /** Also starts from everything below; by default, from every object. */
  everywhere: boolean;
  /** What is walked and given. */
  mode: Mode;
};

/** The request and the answer of each call. */
export interface SearchCalls {
  "search.close": { request: number; value: boolean };
  "search.cyclicPaths": { request: [number, string | null]; value: Array<string> };
  "search.glob": { request: [Array<string>, Array<string>]; value: Array<string> };
  "search.next": { request: [number, string, boolean]; value: [number, boolean, [Array<string>, string] | null] };
  "search.start": { request: [number, SearchQuery]; value: [number, Array<string>] };
}

export const searchCalls: Library<SearchCalls> = new Library("geometry");
