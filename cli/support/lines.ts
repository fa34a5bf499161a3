/** The whole lines of a stream, as many at a time as have arrived. It may be UTF-8, or UTF-16 with a byte order mark. */
export async function* lineBatches(stream: ReadableStream<Uint8Array>): AsyncGenerator<string[]> {
  let decoder: TextDecoder | undefined;
  let rest = "";
  for await (const chunk of stream) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    // A carriage return at the very end may be half of a line ending.
    const lines = (rest + decoder.decode(chunk, { stream: true })).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop()!;
    yield lines;
  }
  if (rest) yield [rest];
}

/** The encoding that a text's byte order mark names, else UTF-8. */
export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  return first === 0xff && second === 0xfe ? "utf-16le" : first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}
