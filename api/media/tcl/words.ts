/** Scatter buffer lists as Tcl words. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { formatList, parseList } from "../../tcl/list.ts";
import { parseNumber } from "../../tcl/numbers.ts";
import type { BufferPool } from "../buffers.ts";
import type { ScatterList } from "../scatter_list.ts";

/** `{bufferid {type offset length} …} …` */
export function formatScatterList(list: ScatterList): string {
  return formatList(
    list.map(({ buffer, chunks }) => [buffer.id, ...chunks.map(({ type, offset, length }) => [type, offset, length])]),
  );
}

export function parseScatterList(text: string, pool: BufferPool): ScatterList {
  return parseList(text).map((element) => {
    const [id = "", ...chunks] = parseList(element);
    return {
      buffer: pool.get(id),
      chunks: chunks.map((chunk) => {
        const [type, ...numbers] = parseList(chunk);
        if (numbers.length !== 2) throw new BilletError("format", `a chunk is {type offset length}, not {${chunk}}`);
        return { type, offset: parseNumber(numbers[0], "an offset"), length: parseNumber(numbers[1], "a length") };
      }),
    };
  });
}
