/** The servers and the client of this area, which load on first use. */
import type { PanelBoard } from "./panel_board.ts";

/** How to serve the panel page. */
export interface PanelServerOptions {
  /** A port of the loopback interface; by default a free one. */
  port?: number;
}

/** A running server of the panel page. */
export interface PanelServer extends AsyncDisposable {
  /** The port that it listens on. */
  readonly port: number;
  /** The address of the page. It holds the token, so whoever has it can run the board's scripts. */
  readonly url: string;
  /** Opens the page with `BROWSER`, or else with the system's browser. False if there is no such program. */
  openBrowser(): boolean;
  /** Disconnects the pages and stops listening. */
  close(): Promise<void>;
}

/**
 * Serves a board as a web page, on the loopback interface.
 *
 * @example
 * ```ts
 * const board = new PanelBoard();
 * const panel = await board.load("lamp.glade");
 * panel.on("action", (name) => board.print(`${name} is ${panel.get(name)}\n`));
 * (await servePanels(board)).openBrowser();
 * ```
 */
export async function servePanels(board: PanelBoard, options: PanelServerOptions = {}): Promise<PanelServer> {
  return (await import("./page_server.ts")).startPageServer(board, options);
}

/** A value of XML-RPC. `null` is the `nil` extension, bytes are `base64`, and a date's time is taken as UTC. */
export type XmlRpcValue =
  | string
  | number
  | boolean
  | null
  | Date
  | Uint8Array
  | XmlRpcValue[]
  | { [member: string]: XmlRpcValue };

/** The methods of an XML-RPC server, by name. What one throws reaches the caller as a fault. */
export type XmlRpcMethods = Record<string, (...params: XmlRpcValue[]) => XmlRpcValue | Promise<XmlRpcValue>>;

/** How to serve XML-RPC. */
export interface XmlRpcServerOptions {
  /** A port of the loopback interface; 8822 by default, and 0 picks a free one. */
  port?: number;
  /** The password that callers must give; by default a random one. With `false`, any local user may call. */
  token?: string | false;
  /** Is told why each call that fails or is refused did so. */
  onFault?(message: string): void;
}

/** A running XML-RPC server. */
export interface XmlRpcServer extends Disposable {
  /** The port that it listens on. */
  readonly port: number;
  /** The address for clients, with the token as its password. */
  readonly url: string;
  /** Stops listening. Calls under way are still answered. */
  close(): void;
}

/** Serves XML-RPC on the loopback interface. Web pages are refused, with or without a token. */
export async function serveXmlRpc(methods: XmlRpcMethods, options: XmlRpcServerOptions = {}): Promise<XmlRpcServer> {
  return (await import("./xmlrpc/server.ts")).startXmlRpcServer(methods, options);
}

/**
 * Calls a method of an XML-RPC server. A name and a password in `url` are sent as basic authentication. A fault rejects
 * with code `network`.
 */
export async function callXmlRpc(
  url: string | URL,
  method: string,
  params: XmlRpcValue[] = [],
  options: { signal?: AbortSignal } = {},
): Promise<XmlRpcValue> {
  return (await import("./xmlrpc/client.ts")).call(url, method, params, options.signal);
}
