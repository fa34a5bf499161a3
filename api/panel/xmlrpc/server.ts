import { setTimeout as delay } from "node:timers/promises";
import { BilletError, messageOf } from "../../../ffi/billet_error.ts";
import { listenOn } from "../../../ffi/listen_on.ts";
import { isLoopbackHost, isToken, LOOPBACK, MAX_REQUEST_BYTES, newToken } from "../access.ts";
import type { XmlRpcMethods, XmlRpcServer, XmlRpcServerOptions } from "../services.ts";
import { decodeCall, encodeFault, encodeResponse } from "./codec.ts";
import { HttpPeer, Refusal, type RequestHead } from "./http_peer.ts";

/** The codes that XML-RPC servers have agreed on. */
const FAULT = { malformed: -32700, noSuchMethod: -32601, failed: -32500 };

/** Gives the port of the listener that was closed last, which keeps it until its wait for a connection has ended. */
let lastClosed: Promise<number | undefined> = Promise.resolve(undefined);

/** A child process that is starting has a copy of every listener, so a port just closed gets a second to come free. */
async function listen(port: number): Promise<Deno.TcpListener> {
  for (let retries = await lastClosed === port ? 100 : 0;; retries--) {
    try {
      return listenOn(port, () => Deno.listen({ hostname: LOOPBACK, port }));
    } catch (error) {
      if (retries === 0) throw error;
      await delay(10);
    }
  }
}

export async function startXmlRpcServer(methods: XmlRpcMethods, options: XmlRpcServerOptions): Promise<XmlRpcServer> {
  const { port = 8822, token = newToken(), onFault = () => {} } = options;
  if (token === "") throw new BilletError("invalid-argument", "the token is empty");
  const listener = await listen(port);
  /** The connections that are not owed an answer. */
  const idle = new Set<HttpPeer>();
  let open = true;

  async function converse(peer: HttpPeer): Promise<void> {
    try {
      while (open) {
        idle.add(peer);
        const head = await peer.readHead();
        if (!head) return;
        admit(head, token);
        const body = await peer.readBody(head, MAX_REQUEST_BYTES);
        idle.delete(peer);
        const headers = ["Content-Type: text/xml; charset=utf-8", ...head.persistent ? [] : ["Connection: close"]];
        await peer.respond("200 OK", headers, await answer(methods, body, onFault));
        if (!head.persistent) return;
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      onFault(`a call was refused: ${error.message}`);
      const challenge = error.status.startsWith("401") ? ['WWW-Authenticate: Basic realm="billet"'] : [];
      await peer.respond(
        error.status,
        ["Content-Type: text/plain", "Connection: close", ...challenge],
        `${error.message}\n`,
      );
      await peer.linger();
    }
  }

  // A client that hangs up, or a connection that fails, concerns nobody else.
  const ignore = (): void => {};
  const accepting = (async () => {
    for await (const connection of listener) {
      const peer = new HttpPeer(connection);
      converse(peer).catch(ignore).finally(() => (idle.delete(peer), peer.close()));
    }
  })().catch(ignore);

  const close = (): void => {
    if (open) listener.close();
    lastClosed = lastClosed.then(() => accepting).then(() => listener.addr.port);
    open = false;
    for (const peer of idle) peer.close();
  };
  const credentials = token === false ? "" : `billet:${encodeURIComponent(token)}@`;
  const url = `http://${credentials}${LOOPBACK}:${listener.addr.port}/RPC2`;
  return { port: listener.addr.port, url, close, [Symbol.dispose]: close };
}

function admit({ method, path, headers }: RequestHead, token: string | false): void {
  // Browsers put an Origin on every POST, and no client of XML-RPC is a web page.
  if (!isLoopbackHost(headers.get("host") ?? LOOPBACK) || headers.has("origin")) {
    throw new Refusal("403 Forbidden", "wrong Host or Origin");
  }
  if (method !== "POST") throw new Refusal("405 Method Not Allowed", "XML-RPC is sent by POST");
  if (path !== "/RPC2" && path !== "/") throw new Refusal("404 Not Found", "XML-RPC is served at /RPC2");
  if (token !== false && !isToken(passwordOf(headers.get("authorization") ?? ""), token)) {
    throw new Refusal("401 Unauthorized", "give the token as the password: http://billet:TOKEN@host:port/RPC2");
  }
}

function passwordOf(authorization: string): string | undefined {
  try {
    const credentials = new TextDecoder().decode(Uint8Array.fromBase64(authorization.replace(/^basic +/i, "")));
    return credentials.slice(credentials.indexOf(":") + 1);
  } catch {
    return undefined;
  }
}

async function answer(methods: XmlRpcMethods, body: Uint8Array, onFault: (message: string) => void): Promise<string> {
  let code = FAULT.malformed;
  try {
    const { method, params } = decodeCall(body);
    if (!Object.hasOwn(methods, method)) {
      code = FAULT.noSuchMethod;
      throw new Error(`no method "${method}"; there are ${Object.keys(methods).join(", ")}`);
    }
    code = FAULT.failed;
    return encodeResponse(await methods[method](...params));
  } catch (error) {
    onFault(messageOf(error));
    return encodeFault(code, messageOf(error));
  }
}
