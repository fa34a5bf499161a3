/** Every way in decodes a script alike. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { lineBatches } from "../../api/files/mod.ts";
import { Shell } from "../../mod.ts";
import { BILLET } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";

function savedForms(text: string) {
  return {
    utf8: Buffer.from(text),
    marked: Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    utf16: Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
    bigEndian: Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    unmarked: Buffer.from(text.replaceAll("\n", "\r"), "utf16le"),
    windows: Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
  };
}

Deno.test("a stream gives the same lines however it is encoded and cut", async () => {
  const lines = ["title Träger", "", "€ µ", "last é"];
  for (const [name, bytes] of Object.entries(savedForms(lines.join("\n")))) {
    for (const size of [1, 2, 3, 7, 99]) {
      const chunks = Array.from(
        { length: bytes.length / size + 1 },
        (_, at) => bytes.subarray(at * size, (at + 1) * size),
      );
      assert.deepEqual(
        (await Array.fromAsync(lineBatches(ReadableStream.from(chunks)))).flat(),
        lines,
        `${name} ${size}`,
      );
    }
  }
});

Deno.test("source reads each encoding, in the caller's frame, and names the line of an error", async () => {
  using files = scratch();
  await using shell = await Shell.open();
  const path = files.path("s.tcl");
  await shell.evaluate("proc load_it path {list [source $path] $local [info script]}");
  const script =
    'set local Träger€\nif {$::fail} {\n  error no\n}\nreturn [file tail [info script]]\nerror "not reached"';
  for (const [name, bytes] of Object.entries(savedForms(script))) {
    Deno.writeFileSync(path, bytes);
    await shell.evaluate("set fail 0");
    assert.equal(await shell.call("load_it", path), "s.tcl Träger€ {}", name);
    await shell.evaluate("set fail 1");
    await assert.rejects(shell.call("source", path), { message: "no", location: { file: path, line: 3 } }, name);
  }
  // The low byte of this letter is the ^Z that ends a script.
  Deno.writeFileSync(path, savedForms("set a К; set a $a!").utf16);
  assert.equal(await shell.call("source", path), "К!");
  Deno.writeFileSync(path, savedForms("set a é").utf8);
  assert.equal(await shell.call("source", "-encoding", "iso8859-1", path), "Ã©");
  await assert.rejects(shell.call("source", files.path("none")), /couldn't read file/);
  await shell.call("journal", path);
});

Deno.test("a Windows-1252 script may be piped or run", async () => {
  using files = scratch();
  const bytes = savedForms("puts Träger€\n").windows;
  Deno.writeFileSync(files.path("s.tcl"), bytes);
  for (const args of [["mged"], ["run", files.path("s.tcl")]]) {
    const child = new Deno.Command(Deno.execPath(), { args: [...BILLET, ...args], stdin: "piped", stdout: "piped" })
      .spawn();
    await ReadableStream.from([bytes]).pipeTo(child.stdin).catch(() => {});
    assert.equal(new TextDecoder().decode((await child.output()).stdout), "Träger€\n");
  }
});
