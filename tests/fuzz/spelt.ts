/** The bytes as a format for the shell's `printf`, between its quotes. */
export function spelt(bytes: Uint8Array): string {
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  const escaped = (char: string) => char === "\n" ? "\\n" : `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `'${text.replace(/[^ -~]|[\\%']/g, escaped)}'`;
}
