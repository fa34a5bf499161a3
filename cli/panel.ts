import { BilletError } from "../api/mod.ts";
import type { Shell } from "../api/shell/mod.ts";
import { runBatch } from "./shell/session.ts";
import type { Command } from "./support/command.ts";
import { write } from "./support/output.ts";

interface Flags {
  port: string;
  open: boolean;
  command?: string;
  xmlrpc?: true;
  xmlrpcPort?: string;
  token: boolean;
}

/** `billet panel`: GemTcl's console and panels, in the browser. */
export function define(command: Command): void {
  command
    .argument(
      "[files...]",
      "panels (.gtf, .glade, .ui) to open, a database (.g) to view, and Tcl scripts (.tcl) to run",
    )
    .option("-p, --port <port>", "the page's port, on loopback; 0 picks a free one", checkPort, "0")
    .option("--no-open", "print the page's address, and open no browser")
    .option("-c, --command <script>", "run this Tcl once the files are open")
    .option("--xmlrpc", "serve XML-RPC on loopback, and print its URL")
    .option("--xmlrpc-port <port>", "serve it at this port instead of 8822", checkPort)
    .option("--no-token", "let XML-RPC clients in without the token, so that any local user can run Tcl")
    .action(async (files: string[], flags: Flags) => {
      if (flags.xmlrpcPort) flags.xmlrpc = true;
      if (!flags.token && !flags.xmlrpc) throw new BilletError("invalid-argument", "--no-token goes with --xmlrpc");
      if (files.filter(isDatabase).length > 1) throw new BilletError("invalid-argument", "give one database at most");
      await runBatch((shell) => serve(shell, files, flags));
    });
}

async function serve(shell: Shell, files: string[], flags: Flags): Promise<void> {
  const url = await shell.call("gemtcl_page", "-port", flags.port);
  for (const file of files.filter(isDatabase)) {
    await shell.openDatabase(file);
    // The console and the panels need no graphics adapter.
    await shell.call("gemtcl_view").catch((error) => console.error(`billet: there is no View tab: ${error.message}`));
  }
  for (const file of files.filter((each) => !isScript(each) && !isDatabase(each))) {
    await shell.call("gemtcl_load", file);
  }
  const port = flags.xmlrpcPort ? ["-port", flags.xmlrpcPort] : [];
  const remote = flags.xmlrpc &&
    await shell.call("gemtcl_xmlrpc_server", "-on", ...port, ...flags.token ? [] : ["-notoken"]);
  write(`Panels: ${url}\n${remote ? `XML-RPC: ${remote}\n` : ""}`);
  if (flags.open) await shell.call("gemtcl_page", "-open");
  // They run as if typed on the page, which can then stop them and shows their errors.
  for (const file of files.filter(isScript)) await shell.call("gemtcl_enter", ["source", file]);
  if (flags.command) await shell.call("gemtcl_enter", flags.command);
  await shell.exited;
}

function isScript(file: string): boolean {
  return /\.tcl$/i.test(file);
}

function isDatabase(file: string): boolean {
  return /\.g$/i.test(file);
}

function checkPort(word: string): string {
  if (/^\d+$/.test(word) && Number(word) <= 65535) return word;
  throw new BilletError("invalid-argument", `a port is a whole number from 0 to 65535, not "${word}"`);
}
