import { BilletError, messageOf } from "../../../ffi/billet_error.ts";
import type { XmlRpcValue } from "../services.ts";
import { decodeResponse, encodeCall } from "./codec.ts";

const MAX_RESPONSE_BYTES = 64 << 20;

/** Makes one XML-RPC call. */
export async function call(
  address: string | URL,
  method: string,
  params: XmlRpcValue[],
  signal?: AbortSignal,
): Promise<XmlRpcValue> {
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new BilletError("invalid-argument", "expected an http or https URL");
  }
  const headers = new Headers({ "content-type": "text/xml" });
  if (url.username || url.password) {
    const credentials = new TextEncoder().encode(decodeURIComponent(`${url.username}:${url.password}`));
    headers.set("authorization", `Basic ${credentials.toBase64()}`);
    url.username = url.password = "";
  }
  const body = encodeCall(method, params);
  try {
    const response = await fetch(url, { method: "POST", headers, body, signal, redirect: "manual" });
    if (!response.ok) {
      await response.body?.cancel();
      throw new Error(response.status === 401 ? "the server wants the right token" : `HTTP status ${response.status}`);
    }
    const outcome = decodeResponse(await readBody(response));
    if ("fault" in outcome) throw new Error(outcome.fault);
    return outcome.value;
  } catch (cause) {
    if (signal?.aborted) throw new BilletError("aborted", "interrupted", { cause });
    // `fetch` wraps the reason that matters, such as a refused connection, in several others.
    const inner = cause instanceof TypeError ? messageOf(cause.cause ?? cause).split(": ").pop() : messageOf(cause);
    throw new BilletError("network", `${method} at ${url.host} failed: ${inner}`, { cause });
  }
}

async function readBody({ body }: Response): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    if ((size += chunk.length) > MAX_RESPONSE_BYTES) {
      throw new Error(`the answer is over ${MAX_RESPONSE_BYTES >> 20} MiB`);
    }
    chunks.push(chunk);
  }
  return new Blob(chunks).bytes();
}
