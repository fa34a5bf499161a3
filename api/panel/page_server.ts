/** The HTTP server of the panel page. */
import { listenOn } from "../../ffi/listen_on.ts";
import { isLoopbackHost, isToken, LOOPBACK, newToken } from "./access.ts";
// The page is typed against the DOM, which must not leak into the programs that import Billet.
// @ts-types="./page/assets.d.ts"
import { ASSETS } from "./page/assets.ts";
import { DisplaySizes } from "./display_sizes.ts";
import { PageConnection } from "./page_connection.ts";
import type { PanelBoard } from "./panel_board.ts";
import type { PanelServer, PanelServerOptions } from "./services.ts";

const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; " +
    "connect-src 'self' ws://127.0.0.1:* ws://localhost:*; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

export function startPageServer(board: PanelBoard, { port = 0 }: PanelServerOptions): PanelServer {
  const token = newToken();
  const tickets = new Set<string>();
  const connections = new Set<PageConnection>();
  const sizes = new DisplaySizes();

  function respond(request: Request): Response {
    const host = request.headers.get("host") ?? "";
    const origin = request.headers.get("origin");
    if (!isLoopbackHost(host) || (origin !== null && origin !== `http://${host}`)) {
      return refusal(403, "wrong Host or Origin");
    }
    if (request.method !== "GET") return refusal(405, "only GET is served");
    const { pathname, searchParams } = new URL(request.url);
    if (pathname === "/socket") {
      if (!isToken(searchParams.get("token"), token)) return refusal(403, "wrong token");
      return request.headers.get("upgrade")?.toLowerCase() === "websocket"
        ? connect(request)
        : refusal(426, "not a WebSocket");
    }
    if (pathname === "/open") {
      const location = tickets.delete(searchParams.get("ticket") ?? "") ? `/#${token}` : "/";
      return new Response(null, { status: 303, headers: { ...HEADERS, location } });
    }
    const asset = ASSETS.get(pathname);
    return asset
      ? new Response(asset.text, { headers: { ...HEADERS, "content-type": asset.type } })
      : refusal(404, "no such page");
  }

  function connect(request: Request): Response {
    const { socket, response } = Deno.upgradeWebSocket(request);
    socket.onopen = () => {
      const connection = new PageConnection(board, socket, sizes);
      connections.add(connection);
      socket.onclose = () => connections.delete(connection) && connection.close();
    };
    return response;
  }

  const stop = new AbortController();
  const server = listenOn(
    port,
    () => Deno.serve({ hostname: LOOPBACK, port, signal: stop.signal, onListen() {} }, respond),
  );
  const base = `http://${LOOPBACK}:${server.addr.port}`;
  const close = async (): Promise<void> => {
    for (const connection of connections) connection.close();
    stop.abort();
    await server.finished;
  };
  return {
    port: server.addr.port,
    url: `${base}/#${token}`,
    openBrowser() {
      // Other users of the machine can read a command line, so it holds a ticket that works once, not the token.
      const ticket = newToken();
      tickets.add(ticket);
      return launchBrowser(`${base}/open?ticket=${ticket}`);
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}

function refusal(status: number, reason: string): Response {
  return new Response(`${reason}\n`, { status, headers: HEADERS });
}

function launchBrowser(url: string): boolean {
  try {
    const openers: Record<string, string[]> = {
      darwin: ["open"],
      windows: ["rundll32", "url.dll,FileProtocolHandler"],
    };
    const chosen = Deno.env.get("BROWSER");
    const [program, ...args] = chosen ? [chosen] : openers[Deno.build.os] ?? ["xdg-open"];
    new Deno.Command(program, { args: [...args, url], stdin: "null", stdout: "null", stderr: "null" }).spawn().unref();
    return true;
  } catch {
    return false;
  }
}
