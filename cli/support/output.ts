const encoder = new TextEncoder();

/** Writes all of `data` to standard output, adding nothing. */
export function write(data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? encoder.encode(data) : data;
  for (let sent = 0; sent < bytes.length;) sent += Deno.stdout.writeSync(bytes.subarray(sent));
}

/** Prints a warning on standard error. */
export function warn(message: string): void {
  console.error(`billet: warning: ${message}`);
}
