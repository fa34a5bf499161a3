import { Library } from "./library.ts";

/** Where a search starts; see `Start` in `crates/search`. */
export interface SearchStart {
  object?: string;
  everywhere: boolean;
  mode: "paths" | "unique" | "flat";
}

/** What to search for; see `Query` in `crates/search`. */
export interface SearchQuery {
  plan: readonly string[];
  starts: SearchStart[];
  hidden: boolean;
  verbosity: number;
  listExecuted: boolean;
  mostBytes: number;
}

interface SearchCalls {
  "search.start": { request: [database: number, SearchQuery]; value: [search: number, warnings: string[]] };
  /** The buffer holds the results, each followed by the terminator. `answer` is for the last command. */
  "search.next": {
    request: [search: number, terminator: string, answer: boolean];
    value: [count: number, done: boolean, command: [words: string[], subject: string] | null];
  };
  "search.close": { request: number; value: boolean };
  "search.cyclicPaths": { request: [database: number, name: string | null]; value: string[] };
}

/** The calls of `libs/geometry/src/search.rs`. */
export const searchCalls: Library<SearchCalls> = new Library("geometry");
