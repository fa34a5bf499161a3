import { Shell } from "../../api/shell/mod.ts";
import { ROOT } from "../support/billet.ts";

export const FIXTURES = `${ROOT}tests/panel/fixtures`;

/** A shell whose page is served, and whose output is kept. */
export async function panelShell() {
  const printed: string[] = [];
  const shell = await Shell.open({ onOutput: (text) => printed.push(text) });
  return {
    url: await shell.call("gemtcl_page"),
    tcl: (script: string) => shell.evaluate(script),
    call: (...words: string[]) => shell.call(...words),
    output: () => printed.join(""),
    [Symbol.asyncDispose]: () => shell.close(),
  };
}

/** Sends `request` to a port of this machine, and returns what comes back until `enough` or the end. */
export async function rawExchange(port: number, request: string, enough = /$^/): Promise<string> {
  using connection = await Deno.connect({ hostname: "127.0.0.1", port });
  return await exchangeOn(connection, request, enough);
}

export async function exchangeOn(connection: Deno.Conn, request: string, enough: RegExp): Promise<string> {
  const bytes = new TextEncoder().encode(request);
  for (let sent = 0; sent < bytes.length;) sent += await connection.write(bytes.subarray(sent));
  let answer = "";
  const chunk = new Uint8Array(1 << 16);
  do {
    const count = await connection.read(chunk);
    if (count === null) break;
    answer += new TextDecoder().decode(chunk.subarray(0, count));
  } while (!enough.test(answer));
  return answer;
}
