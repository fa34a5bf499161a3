/** Who may talk to a server that runs Tcl. */

export const LOOPBACK = "127.0.0.1";

/** The largest request that a server takes. */
export const MAX_REQUEST_BYTES = 4 << 20;

/** A secret that is safe in any part of a URL. */
export function newToken(): string {
  return crypto.getRandomValues(new Uint8Array(16)).toHex();
}

/** Compares in a time that does not tell how much of `offered` is right. */
export function isToken(offered: string | null | undefined, token: string): boolean {
  let difference = Number(offered?.length !== token.length);
  for (let at = 0; at < token.length; at++) difference |= token.charCodeAt(at) ^ (offered?.charCodeAt(at) ?? 0);
  return difference === 0;
}

/** Whether a Host header names this machine. Another site's name can be pointed at loopback, but stays in the header. */
export function isLoopbackHost(host: string): boolean {
  return /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i.test(host);
}
