import assert from "node:assert/strict";
import { setImmediate } from "node:timers";
import { callXmlRpc, serveXmlRpc } from "../../api/panel/mod.ts";
import { decodeResponse, encodeResponse } from "../../api/panel/xmlrpc/codec.ts";
import { exchangeOn, panelShell, rawExchange } from "./support.ts";

function python(script: string, ...args: string[]): Deno.ChildProcess {
  const program = Deno.env.get("BILLET_PYTHON") ?? "python3";
  return new Deno.Command(program, { args: ["-u", "-c", script, ...args], stdout: "piped" }).spawn();
}

function callText(method: string, text: string, prologue = ""): string {
  return `<?xml version="1.0"?>\n${prologue}<methodCall>\n<methodName>${method}</methodName>\n` +
    `<params>\n<param><value><string>${text}</string></value></param>\n</params>\n</methodCall>\n`;
}

const PYTHON_CLIENT = String.raw`
import json, re, sys, xmlrpc.client as rpc
def attempt(call):
    try: return call()
    except rpc.Fault as fault: return ["fault", fault.faultString]
    except rpc.ProtocolError as error: return ["http", error.errcode]
url = sys.argv[1]
billet = rpc.ServerProxy(url)
print(json.dumps([attempt(call) for call in [
    lambda: billet.Ping(""),
    lambda: billet.TclEval("set text {<é & 温>}; expr 6*7"),
    lambda: billet.TclEval("set text"),
    lambda: billet.TclEval("error oops"),
    lambda: billet.AppendToLog("first"),
    lambda: billet.AppendToLog("second\n"),
    lambda: billet.toString(""),
    lambda: rpc.ServerProxy(re.sub("//.*@", "//", url)).TclEval("set entered 1"),
    lambda: rpc.ServerProxy(url.replace("@", "0@")).TclEval("set entered 1"),
    lambda: billet.TclEval("#" * 5000000),
]]))`;

const PYTHON_SERVER = `
from xmlrpc.server import SimpleXMLRPCServer
server = SimpleXMLRPCServer(("127.0.0.1", 0), logRequests=False, allow_none=True, use_builtin_types=True)
server.register_function(lambda *values: values, "echo")
server.register_function(lambda text: text.upper(), "shout")
server.register_function(lambda: {"size": [1, 2.5], "name": "a b"}, "describe")
print(server.server_address[1])
server.serve_forever()`;

Deno.test("Python's client calls the server", async () => {
  await using shell = await panelShell();
  assert.equal(await shell.tcl("gemtcl_xmlrpc_server"), "");
  const url = await shell.tcl("gemtcl_xmlrpc_server -port 0");
  assert.equal(await shell.tcl("gemtcl_xmlrpc_server -on"), url);
  assert.deepEqual(JSON.parse(new TextDecoder().decode((await python(PYTHON_CLIENT, url).output()).stdout)), [
    "pong",
    "42",
    "<é & 温>",
    ["fault", "oops"],
    "Ok",
    "Ok",
    ["fault", 'no method "toString"; there are Ping, TclEval, AppendToLog'],
    ["http", 401],
    ["http", 401],
    ["http", 413],
  ]);
  assert.equal(await shell.tcl("info exists entered"), "0");
  assert.equal(shell.output(), "first\nsecond\n");
  assert.equal(await shell.tcl("gemtcl_get_last_command_log"), "first\nsecond\n");
  assert.equal(await shell.tcl("gemtcl_get_last_command_log"), "");
  await callXmlRpc(url, "AppendToLog", ["stale"]);
  assert.equal(await shell.tcl("gemtcl_enter {}; gemtcl_get_last_command_log"), "");
  assert.equal(await shell.call("gemtcl_xmlrpc_client", "-url", url, "-method", "TclEval", "-params", "expr 1+1"), "2");
  assert.equal(await shell.tcl("gemtcl_xmlrpc_server -off; gemtcl_xmlrpc_server"), "");
});

Deno.test("the client calls Python's server", async () => {
  await using server = python(PYTHON_SERVER);
  const reader = server.stdout.getReader();
  const port = parseInt(new TextDecoder().decode((await reader.read()).value));
  await using _ = { [Symbol.asyncDispose]: () => reader.cancel() };
  const values = [
    "<a> & é",
    "",
    -7,
    2 ** 40,
    0.5,
    true,
    null,
    new Date("2020-02-03T04:05:06Z"),
    Uint8Array.of(0, 255),
    [[]],
    { a: { b: 1 } },
  ];
  assert.deepEqual(await callXmlRpc(`http://127.0.0.1:${port}/RPC2`, "echo", values), values);

  await using shell = await panelShell();
  await shell.tcl(`set xh [gemtcl_xmlrpc_client -connect -host 127.0.0.1 -port ${port}]`);
  assert.equal(await shell.tcl("gemtcl_xmlrpc_client -handle $xh -method shout -params {a <é>}"), "A <É>");
  assert.equal(
    await shell.tcl(`gemtcl_xmlrpc_client -host 127.0.0.1 -port ${port} -method describe`),
    "size {1 2.5} name {a b}",
  );
  await assert.rejects(shell.tcl("gemtcl_xmlrpc_client -handle $xh -method nope"), {
    message: /"nope" is not supported/,
  });
  await shell.tcl("gemtcl_xmlrpc_client -close -handle $xh");
  await assert.rejects(shell.tcl("gemtcl_xmlrpc_client -handle $xh -method shout"), {
    message: /not an open xmlrpc handle/,
  });
});

Deno.test("GemTcl's client is answered in bare line feeds, on a connection that stays open", async () => {
  await using shell = await panelShell();
  const { port, password } = new URL(await shell.tcl("gemtcl_xmlrpc_server -port 0 -notoken"));
  assert.equal(password, "");
  const request = (agent: string, body: string) =>
    `POST /RPC2 HTTP/1.0\nUser-Agent: ${agent}\nHost: localhost\nContent-Type: text/xml\nContent-length: ${body.length}\n\n${body}`;
  using connection = await Deno.connect({ hostname: "127.0.0.1", port: Number(port) });
  for (const count of [1, 2]) {
    const answer = await exchangeOn(
      connection,
      request("Frontier/5.1.2 (WinNT)", callText("TclEval", "incr n")),
      /<\/methodResponse>\n/,
    );
    assert.match(
      answer,
      new RegExp(`^HTTP/1.1 200 OK\n[^\r]*\n\n<\\?xml[^\r]*<value><string>${count}</string></value>`),
    );
  }
  // Any other client of HTTP/1.0 reads to the end.
  assert.match(await rawExchange(Number(port), request("other", callText("Ping", ""))), /pong/);
});

Deno.test("the client reads GemTcl's server, which uses bare line feeds and does not hang up", async () => {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const called = callXmlRpc(`http://127.0.0.1:${listener.addr.port}/RPC2`, "cmd", ["x"]);
  using connection = await listener.accept();
  assert.match(await exchangeOn(connection, "", /<\/methodCall>\n/), /<string>x<\/string>/);
  const body =
    '<?xml version="1.0"?>\n<methodResponse><params><param>\n  <value><string>42</string></value>\n</param></params></methodResponse>\n';
  await connection.write(
    new TextEncoder().encode(`HTTP/1.1 200 OK\nConnection: close\nContent-Length: ${body.length}\n\n${body}`),
  );
  assert.equal(await called, "42");
});

Deno.test("with no token the server still refuses web pages, entities and malformed requests", async () => {
  const calls: unknown[] = [];
  using server = await serveXmlRpc({ Note: (text) => calls.push(text) }, { port: 0, token: false });
  const post = (headers: string, body = callText("Note", "hi")) =>
    rawExchange(server.port, `POST /RPC2 HTTP/1.0\r\n${headers}\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
  assert.match(await post("Host: site.example"), /^HTTP\/1.1 403/);
  assert.match(await post("Host: localhost.site.example"), /^HTTP\/1.1 403/);
  assert.match(await post("Host: localhost\r\nOrigin: http://localhost:3000"), /^HTTP\/1.1 403/);
  assert.match(await post(`X-Long: ${"x".repeat(20_000)}`), /^HTTP\/1.1 431/);
  assert.match(
    await post("Host: localhost", callText("Note", "&e;", '<!DOCTYPE m [<!ENTITY e "x">]>')),
    /entity isn't defined/,
  );
  assert.match(await post("Host: localhost", "<methodCall/>"), /lacks its &lt;methodName/);
  assert.match(await rawExchange(server.port, "GET /RPC2 HTTP/1.1\r\n\r\n"), /^HTTP\/1.1 405/);
  assert.match(await rawExchange(server.port, "POST /RPC2 HTTP/1.1\r\n\r\n"), /^HTTP\/1.1 411/);
  assert.match(await rawExchange(server.port, "hello\r\n\r\n"), /^HTTP\/1.1 400/);
  assert.deepEqual(calls, []);
  assert.match(await post("Host: localhost"), /<int>1<\/int>/);
  await assert.rejects(serveXmlRpc({}, { port: server.port }), { code: "network", message: /it is in use/ });
});

Deno.test("a double has no exponent, and comes back the same", () => {
  for (const value of [1e21, -1.5e-7, 0.1, 2 ** 31, 123.456, Number.MAX_VALUE, Number.MIN_VALUE]) {
    const text = encodeResponse(value);
    assert.match(text, /<double>-?\d+\.\d+<\/double>/);
    assert.deepEqual(decodeResponse(new TextEncoder().encode(text)), { value });
  }
});

Deno.test("a server takes its port again while another thread starts programs", async () => {
  const script = `for (;;) postMessage((await new Deno.Command(Deno.execPath(), { args: ["-V"] }).output()).code);`;
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(script)}`, { type: "module" });
  let started = 0, server = await serveXmlRpc({}, { port: 0 });
  worker.onmessage = () => started++;
  try {
    while (started < 50) {
      server.close();
      server = await serveXmlRpc({ Ping: () => "pong" }, { port: server.port });
      await new Promise(setImmediate);
    }
    assert.equal(await callXmlRpc(server.url, "Ping"), "pong");
  } finally {
    worker.terminate();
    server.close();
  }
});
