/** GemTcl's remote control: the commands for its XML-RPC server and client. */
import { BilletError, messageOf } from "../../../ffi/billet_error.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { formatValue, type TclValue } from "../../tcl/list.ts";
import { callXmlRpc, serveXmlRpc, type XmlRpcMethods, type XmlRpcServer, type XmlRpcValue } from "../services.ts";
import { Handles } from "./handles.ts";
import { TclPanels } from "./tcl_panels.ts";
import { byteString } from "./xnm_command.ts";

const KEPT_LOG_CHARACTERS = 16 << 20;

const CLIENT =
  "[-connect|-close] [-handle handle] [-host host] [-port port:0..65535] [-token token] [-url url] [-method method] [-params text]";

class Remote implements Disposable {
  readonly clients = new Handles<URL>("xmlrpc");
  readonly methods: XmlRpcMethods;
  /** The client commands that are waiting for an answer. */
  readonly callers: CommandContext[] = [];
  server: XmlRpcServer | undefined;
  /** What AppendToLog has sent since the last command. */
  log = "";

  constructor(session: Session) {
    const { board } = session.state(TclPanels);
    board.on("command", () => this.log = "");
    this.methods = {
      Ping: () => "pong",
      TclEval: (script = "") => {
        board.print(`${textOf(script)}\n`, "input");
        // A server that calls back before it answers would otherwise wait for the script that waits for it.
        return this.callers.at(-1)?.evaluate(textOf(script), { global: true }) ?? board.run(textOf(script));
      },
      AppendToLog: (message = "") => {
        const line = textOf(message).replace(/\n$/, "");
        this.log = `${this.log}${line}\n`.slice(-KEPT_LOG_CHARACTERS);
        session.tcl.print(line);
        return "Ok";
      },
    };
  }

  [Symbol.dispose](): void {
    this.server?.close();
    this.server = undefined;
  }
}

export const xmlRpcCommands: SessionCommand[] = [
  command("gemtcl_xmlrpc_server [-on|-off|-notoken] [-port port:0..65535] [-token token]", {
    usage: "[-on] [-port port] [-token token|-notoken]\n-off",
    summary:
      "Turns the XML-RPC server on, at port 8822 unless told, or off. Gives its URL, which is empty while it is off.",
    differences: "It listens on loopback, and wants the URL's password unless -notoken is given.",
    async run([options], context, session): Promise<string> {
      const { port } = options, given = Object.keys(options).join();
      if (options.token !== undefined && options.notoken) throw context.usageError("give -token or -notoken, not both");
      const remote = session.state(Remote);
      if (given === "" || (remote.server && given === "on")) return remote.server?.url ?? "";
      remote[Symbol.dispose]();
      if (options.off) return "";
      remote.server = await serveXmlRpc(remote.methods, {
        port,
        token: options.notoken ? false : options.token,
        onFault: (message) => session.state(TclPanels).board.print(`XML-RPC: ${message}\n`, "error"),
      });
      return remote.server.url;
    },
  }),
  command(`gemtcl_xmlrpc_client ${CLIENT}`, {
    usage: "-connect [-host host] [-port port] [-token token] [-url url]\n" +
      "(-handle handle|[-host host] [-port port] [-token token] [-url url]) -method method [-params text]\n" +
      "-close -handle handle",
    summary: "Calls a method of an XML-RPC server, with one string as its parameter.",
    differences: "-token and -url are new. An array comes back as a list and a struct as a dict.",
    run: runClient,
  }),
  command("gemtcl_get_last_command_log", {
    summary: "Gives, and forgets, what AppendToLog has sent since a command was last typed or a button pressed.",
    run(_args, _context, session): string {
      const remote = session.state(Remote);
      const { log } = remote;
      remote.log = "";
      return log;
    },
  }),
];

async function runClient(
  [options]: Arguments<typeof CLIENT>,
  context: CommandContext,
  session: Session,
): Promise<string> {
  const { clients, callers } = session.state(Remote);
  if (options.close) {
    if (options.handle === undefined) throw context.usageError("-close needs a -handle");
    clients.close(options.handle);
    return "";
  }
  const url = options.handle === undefined ? addressOf(options, context) : clients.get(options.handle);
  if (options.connect) {
    await checkReachable(url, context.signal);
    return clients.add(url);
  }
  if (options.method === undefined) throw context.usageError("give -method, -connect or -close");
  const params = options.params === undefined ? [] : [options.params];
  callers.push(context);
  try {
    return textOf(await callXmlRpc(url, options.method, params, { signal: context.signal }));
  } finally {
    callers.splice(callers.indexOf(context), 1);
  }
}

function addressOf(options: Arguments<typeof CLIENT>[0], context: CommandContext): URL {
  const { host = "localhost", token } = options;
  const name = host.includes(":") && !host.startsWith("[") ? `[${host}]` : host;
  const url = URL.parse(options.url ?? `http://${name}:${options.port ?? 8822}/RPC2`);
  if (!url) throw context.usageError(`"${options.url ?? host}" is not an address`);
  if (token !== undefined) url.password = encodeURIComponent(token);
  return url;
}

async function checkReachable({ hostname, host, port, protocol }: URL, signal: AbortSignal): Promise<void> {
  try {
    const address = {
      hostname: hostname.replace(/[[\]]/g, ""),
      port: Number(port || (protocol === "https:" ? 443 : 80)),
    };
    (await Deno.connect({ ...address, signal })).close();
  } catch (cause) {
    throw new BilletError("network", `cannot connect to ${host}: ${messageOf(cause)}`, { cause });
  }
}

function textOf(value: XmlRpcValue): string {
  return formatValue(tclValueOf(value));
}

function tclValueOf(value: XmlRpcValue): TclValue {
  if (value === null || typeof value !== "object") return value ?? "";
  if (value instanceof Date) return value.toJSON() ?? "";
  if (value instanceof Uint8Array) return byteString(value);
  return (Array.isArray(value) ? value : Object.entries(value).flat()).map(tclValueOf);
}
