import { BilletError } from "../../../ffi/billet_error.ts";
import type { Sent } from "../../../ffi/library.ts";
import type { SearchQuery, SearchStart } from "../../../ffi/search_calls.ts";
import type { Database } from "../database.ts";
import { handleOf } from "../database/handle.ts";
import { MOST_GATHERED_BYTES, noExec, pieces } from "./search.ts";

/** What {@linkcode searchWords} takes besides the words. */
export interface SearchWordsOptions {
  /** Runs the words of an `-exec`, in which `{}` has been replaced, and says whether the test passes. */
  exec?: (words: string[]) => boolean | Promise<boolean>;
  /** Told of each cycle that is met, and the like. */
  onWarning?: (warning: string) => void;
  /** Stops the search, which then throws a `BilletError` of code `aborted`. */
  signal?: AbortSignal;
  /** A search whose paths would take more bytes than this is refused before it gives any. The default is 200 MB. */
  mostBytes?: number;
}

const USAGE = "Usage: search [-a] [-v[v[v]]] [-Q] [path…] [plan…]\n";
/** How long a search keeps the event loop waiting, and with it any signal to stop. */
const TURN_MS = 100;

/**
 * Searches as MGED's `search` does, and gives its output as it comes, in pieces of whole lines.
 *
 * @param words `[-a] [-v] [-Q] [path…] [plan…]`
 */
export async function* searchWords(
  db: Database,
  words: readonly string[],
  { exec = noExec, onWarning, signal, mostBytes = MOST_GATHERED_BYTES }: SearchWordsOptions = {},
): AsyncGenerator<string, void> {
  const { flags, starts, plan } = split(words);
  if (flags.includes("h")) return yield USAGE;
  const verbosity = Math.min(3, flags.split("v").length - 1);
  const quiet = flags.includes("Q");
  const query: Sent<SearchQuery> = {
    plan,
    starts,
    hidden: flags.includes("a"),
    verbosity,
    listExecuted: false,
    mostBytes,
  };
  const source = pieces(handleOf(db), query, "\n", quiet ? undefined : onWarning);
  let total = 0;
  try {
    for (let next = begin(source, quiet), turn = performance.now(); !next.done;) {
      const { text, count, command } = next.value;
      total += count;
      if (count > 0) yield text;
      if (signal && performance.now() - turn > TURN_MS) {
        await new Promise((resolve) => setTimeout(resolve));
        turn = performance.now();
      }
      if (signal?.aborted) throw new BilletError("aborted", "interrupted", { cause: signal.reason });
      if (command?.[0].length === 0) {
        throw new BilletError("invalid-argument", "bad search plan: -exec needs a command");
      }
      next = source.next(command !== null && await exec(command[0]));
    }
  } finally {
    source.return();
  }
  if (verbosity > 0) yield `[${total}] items found in search\n`;
}

/** With `quiet`, a bad plan or path finds nothing. */
function begin<Item>(source: Iterator<Item, void>, quiet: boolean): IteratorResult<Item, void> {
  try {
    return source.next();
  } catch (error) {
    if (!(quiet && error instanceof BilletError && ["invalid-argument", "not-found"].includes(error.code))) throw error;
    return { done: true, value: undefined };
  }
}

function split(words: readonly string[]): { flags: string; starts: Sent<SearchStart>[]; plan: string[] } {
  const end = (from: number, goesOn: RegExp): number => {
    while (from < words.length && goesOn.test(words[from])) from++;
    return from;
  };
  const flagsEnd = end(0, /^-[aQvh]+$/);
  const pathsEnd = end(flagsEnd, /^[^-!()]/);
  const paths = pathsEnd > flagsEnd ? words.slice(flagsEnd, pathsEnd) : ["."];
  return { flags: words.slice(0, flagsEnd).join(""), starts: paths.map(startOf), plan: words.slice(pathsEnd) };
}

function startOf(form: string): Sent<SearchStart> {
  const everywhere = form.startsWith("|");
  const path = form.slice(Number(everywhere));
  const mode = path === "" ? "flat" : path.startsWith("/") ? "paths" : "unique";
  return { object: /^[./]*$/.test(path) ? undefined : path, everywhere, mode };
}
