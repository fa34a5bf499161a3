const [LINE_FEED, RETURN] = [10, 13];
/** What DOS editors put after the last line. */
const END_OF_FILE = "\x1a";
/** A file that has been converted for Windows more than once has several returns before each line feed. */
export const LINE_END = /\r{0,8}\n|\r/g;

/** Decodes text as editors save it: UTF-8, UTF-16 in either byte order, or else Windows-1252. Drops a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const wide = markedUtf16(bytes) ?? unmarkedUtf16(bytes);
  return wide ? new TextDecoder(wide).decode(bytes) : decodeNarrowText(bytes);
}

/** Decodes UTF-8, or else Windows-1252. */
export function decodeNarrowText(bytes: Uint8Array): string {
  return decodeUtf8(bytes) ?? new TextDecoder("windows-1252").decode(bytes);
}

/** The kind of UTF-16 that a byte order mark announces. */
export function markedUtf16([first, second]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

function unmarkedUtf16([first, second]: Uint8Array): string | undefined {
  if (first > 0 && second === 0) return "utf-16le";
  return first === 0 && second > 0 ? "utf-16be" : undefined;
}

/** The name of the encoding that {@linkcode decodeText} takes these bytes to be in. */
export function encodingOf(bytes: Uint8Array): string {
  return markedUtf16(bytes) ?? unmarkedUtf16(bytes) ?? (decodeUtf8(bytes) === undefined ? "windows-1252" : "utf-8");
}

/**
 * The whole lines of a stream, as many at a time as have arrived, decoded as by {@linkcode decodeText}. Since the rest
 * has yet to come, each line that is not UTF-16 decides between UTF-8 and Windows-1252 for itself.
 */
export async function* lineBatches(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string[]> {
  let wide: TextDecoder | undefined | null;
  let waiting: Uint8Array[] = [], rest = "", afterReturn = false;
  const linesOf = (more: string): string[] => {
    if (more === "") return [];
    // A line feed may be the second half of the last line ending.
    const lines = (afterReturn ? more.replace(/^\r*\n/, "") : more).split(LINE_END);
    afterReturn = more.endsWith("\r");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    return lines;
  };
  for await (let chunk of chunks) {
    if (wide === undefined) {
      chunk = joined([...waiting.splice(0), chunk]);
      if (chunk.length < 2 && !chunk.includes(LINE_FEED)) {
        waiting = [chunk];
        continue;
      }
      const encoding = markedUtf16(chunk) ?? unmarkedUtf16(chunk);
      wide = encoding ? new TextDecoder(encoding) : null;
    }
    const end = Math.max(chunk.lastIndexOf(LINE_FEED), chunk.lastIndexOf(RETURN)) + 1;
    if (wide) yield linesOf(wide.decode(chunk, { stream: true }));
    else {
      if (end > 0) yield linesOf(decodeLines(joined([...waiting.splice(0), chunk.subarray(0, end)])));
      waiting.push(chunk.slice(end));
    }
  }
  const last = (rest + (wide ? wide.decode() : decodeNarrowText(joined(waiting)))).replace(END_OF_FILE, "");
  if (last !== "") yield [last];
}

function decodeLines(bytes: Uint8Array): string {
  let text = decodeUtf8(bytes);
  if (text !== undefined) return text;
  text = "";
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
    text += decodeNarrowText(bytes.subarray(start, end));
  }
  return text;
}

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function joined(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
