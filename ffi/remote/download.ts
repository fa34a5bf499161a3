import { BilletError, messageOf } from "../billet_error.ts";

/** The bytes at `url`, or `undefined` if the server has no such file. */
export async function download(url: string | URL): Promise<Uint8Array<ArrayBuffer> | undefined> {
  try {
    const response = await fetch(url);
    if (response.ok) return await response.bytes();
    await response.body?.cancel();
    if (response.status === 404) return undefined;
    throw new Error(`the server answered ${response.status}`);
  } catch (cause) {
    if (cause instanceof Deno.errors.NotCapable) throw cause;
    throw new BilletError("network", `cannot fetch ${url}: ${messageOf(cause)}`, {
      cause,
    });
  }
}

export async function sha256(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).toHex();
}
