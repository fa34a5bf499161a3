import { BilletError } from "../../../ffi/billet_error.ts";
import { savedLines } from "../../support/saved_text.ts";

/** Reads each line with content, naming the line in any error. */
export function eachLine<Row>(text: string | Uint8Array, read: (line: string) => Row[]): Row[] {
  return savedLines(text).flatMap((line) => {
    try {
      return read(line.text);
    } catch (cause) {
      if (!(cause instanceof BilletError)) throw cause;
      throw new BilletError(cause.code, `line ${line.number}: ${cause.message}; nothing was changed`, { cause });
    }
  });
}
