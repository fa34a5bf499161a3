import { searchCalls } from "../../../ffi/search_calls.ts";

/** Those of some texts that match any of the patterns, which mean what they do to `search` and `ls`. */
export function matching(patterns: string[], texts: string[]): Set<string> {
  return new Set(searchCalls.call("search.glob", [patterns, [...new Set(texts)]]));
}
