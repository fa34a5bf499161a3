import { searchCalls } from "../../../ffi/search_calls.ts";
import { choicesOf } from "../../support/braces.ts";

/** Those of some texts that match any of the patterns, which mean what they do to `search` and `ls`. */
export function matching(patterns: string[], texts: string[]): Set<string> {
  return new Set(searchCalls.call("search.glob", [patterns, [...new Set(texts)]]));
}

/** As {@linkcode matching}, for patterns that may also hold choices such as `{a,b}`. */
export function matchingChoices(patterns: string[], texts: string[]): Set<string> {
  return matching(patterns.flatMap(choicesOf), texts);
}
