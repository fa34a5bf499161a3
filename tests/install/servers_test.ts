/** What the manual says of common static servers. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { read } from "../docs/manual.ts";
import { scratch } from "../support/scratch.ts";
import { assertBall, deno, emptyCaches, SLOW, tool, writeBall, writeScript } from "./outside.ts";

/** Each gives the command line that serves the folder in which it is run. */
const SERVERS: Record<string, (port: number, folder: string) => string[]> = {
  python(port) {
    const [, code] = /^python3 -c "(.*)"$/m.exec(read("docs/install.md"))!;
    return ["python3", "-c", code.replace("bind=", `port=${port}, bind=`)];
  },
  nginx(port, folder) {
    const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`);
    Deno.writeTextFileSync(
      `${folder}/nginx.conf`,
      `daemon off; master_process off; pid nginx.pid; events {}
      http { include /etc/nginx/mime.types; access_log off; ${temporary.join(" ")}
        server { listen 127.0.0.1:${port}; root .; } }`,
    );
    return ["nginx", "-e", "stderr", "-p", folder, "-c", "nginx.conf"];
  },
};

function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

for (const [name, commandLine] of Object.entries(SERVERS)) {
  Deno.test(`the package is imported from ${name}`, { ignore: name === "nginx" && !SLOW }, async () => {
    using home = scratch();
    const [cwd, port] = [home.folder, freePort()];
    const root = (await tool("package", [`--output=${cwd}`])).trim().replace(/\.tar\.gz$/, "");
    await writeBall(cwd);
    const env = await emptyCaches(cwd);
    const [program, ...args] = commandLine(port, root);
    await using _server = new Deno.Command(program, { args, cwd: root, stdout: "null", stderr: "null" }).spawn();
    const answers = () =>
      Deno.connect({ hostname: "127.0.0.1", port }).then((link) => (link.close(), true), () => false);
    for (let tries = 0; !await answers(); await sleep(100)) assert.ok(++tries < 600, `${program} does not answer`);
    writeScript(home.path("remote.ts"), `http://127.0.0.1:${port}/mod.ts`);
    await assertBall(deno(["run", "-A", "remote.ts"], { cwd, env }));
  });
}
