/** Decodes text as editors save it: UTF-8, UTF-16 in either byte order, or else Windows-1252. Drops a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const wide = markedUtf16(bytes) ?? unmarkedUtf16(bytes);
  return wide ? new TextDecoder(wide).decode(bytes) : decodeNarrowText(bytes);
}

/** Decodes UTF-8, or else Windows-1252. */
export function decodeNarrowText(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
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
