import { BilletError } from "../../../ffi/billet_error.ts";
import type { Sent } from "../../../ffi/library.ts";
import { searchCalls, type SearchQuery } from "../../../ffi/search_calls.ts";

/** How to search. By default it walks the trees of the tops, and gives each matching path. */
export interface SearchOptions {
  /** The names or paths to start from. An empty list finds nothing. */
  paths?: readonly string[];
  /** Tests just the starting objects, which by default are all objects, and gives names. */
  flat?: boolean;
  /** Searches hidden objects too. */
  hidden?: boolean;
  /** Gives the name at the end of each matching path, once. */
  unique?: boolean;
  /**
   * Serves `-exec`, once for each path, or each name if names are given. It gets the words of the `-exec` with every
   * `{}` replaced by that path or name. The test fails if it returns `false`. It may edit the database.
   */
  exec?: (words: string[], subject: string) => boolean | void;
  /** Told of each cycle that is met, and the like. */
  onWarning?: (warning: string) => void;
}

/** The most text of paths that a search gathers in memory. */
export const MOST_GATHERED_BYTES = 200e6;

/** Some results, and perhaps a command whose outcome the search needs before it can go on. */
export interface Piece {
  text: string;
  count: number;
  command: [words: string[], subject: string] | null;
}

/** The results of a search, each followed by `terminator`. The outcome of a piece's command goes to `next`. */
export function* pieces(
  database: number,
  query: Sent<SearchQuery>,
  terminator: string,
  onWarning?: (warning: string) => void,
): Generator<Piece, void, boolean> {
  const [search, warnings] = searchCalls.call("search.start", [database, query]);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  try {
    for (const warning of warnings) onWarning?.(warning);
    let [answer, done]: boolean[] = [true, false];
    while (!done) {
      const request: [number, string, boolean] = [search, terminator, answer];
      const { value: [count, last, command], buffers } = searchCalls.exchange("search.next", request);
      done = last;
      answer = yield { text: decoder.decode(buffers[0]), count, command };
    }
  } finally {
    searchCalls.call("search.close", search);
  }
}

/** The error for a plan that has an `-exec` which nothing serves. */
export function noExec(): never {
  throw new BilletError("invalid-argument", "bad search plan: -exec needs an exec function");
}

/** All results of a search. */
export function search(database: number, plan: string | readonly string[], options: SearchOptions): string[] {
  const { paths, flat = false, hidden = false, unique, exec = noExec, onWarning } = options;
  const mode = flat ? "flat" : unique ? "unique" : "paths";
  const query: Sent<SearchQuery> = {
    plan: typeof plan === "string" ? wordsOf(plan) : plan,
    starts: paths?.map((object) => ({ object, everywhere: false, mode })) ?? [{ everywhere: flat, mode }],
    hidden,
    verbosity: 0,
    listExecuted: true,
    mostBytes: MOST_GATHERED_BYTES,
  };
  const results: string[] = [];
  const source = pieces(database, query, "\0", onWarning);
  try {
    for (let next = source.next(); !next.done;) {
      const { text, count, command } = next.value;
      for (const result of text.split("\0", count)) results.push(result);
      next = source.next(command !== null && exec(...command) !== false);
    }
    return results;
  } finally {
    source.return();
  }
}

/** Splits a plan at blanks outside double quotes. Backslashes stay for the patterns, except before a quote or blank. */
function wordsOf(plan: string): string[] {
  const words = plan.match(/(?:\\.?|"(?:\\.|[^"\\])*"|[^\s"\\])+|"/gs) ?? [];
  if (words.some((word) => word === '"')) {
    throw new BilletError("invalid-argument", 'bad search plan: " is never closed');
  }
  return words.map((word) => word.replace(/\\(["\s])|(\\.)|"/gs, "$1$2"));
}
