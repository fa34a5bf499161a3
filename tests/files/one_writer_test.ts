/** Nothing but the writer makes, changes or removes a file. */
import assert from "node:assert/strict";
import { checkoutFiles, PROGRAM, RUST } from "../../tools/files.ts";
import { ROOT } from "../support/billet.ts";

const DENO = "write|create|open|rename|copyFile|truncate|mkdir|makeTemp|link|symlink|remove(?!Signal)|chmod|chown";
const FS = "write|rename|copy|create_dir|remove_|hard_link|soft_link|set_permissions|DirBuilder";
const WRITES = new RegExp(
  [
    `Deno\\.(?!open(Sync)?\\(\\w+\\))(${DENO})\\w*`,
    `Deno\\[(?!stream\\])|\\b(${DENO})\\w*\\b[^=;\\n]*\\} = Deno;|"node:fs`,
    `\\bfs::(\\{[^}]*\\b)?(${FS})|\\bFile::(create|options)|OpenOptions::|\\btempfile::|\\.save(_with_format)?\\(&?path`,
  ].join("|"),
  "g",
);

/** The writer itself, and those that fill private folders before it can be loaded. */
const WRITERS = ["ffi/files/", "core-rs/crates/files/", "ffi/remote/install.ts", "core-rs/crates/launcher/"];
/** The private folder that holds copies of a packaged program's files. */
const ALLOWED = ["Deno.makeTempDir", "Deno.removeSync"].map((call) => `api/tcl3d/files.ts: ${call}`);

function writesIn(path: string, text: string): string[] {
  const code = text.split(/^#\[cfg\(test\)\]\s*mod \w+ \{/m)[0].replace(/^\s*(\/\/|\/?\*).*/gm, "");
  const found = [...code.matchAll(WRITES)].map(([call]) => call);
  return found.filter((call) => path.endsWith(".rs") || !call.startsWith(".save"));
}

Deno.test("the rule tells writes from reads", () => {
  const reads = [
    "Deno.readFileSync(p)",
    "Deno.open(path)",
    "Deno.removeSignalListener(a)",
    "fs::read(p)",
    "File::open(p)",
  ];
  const writes = [
    "Deno.writeTextFileSync(p, t)",
    "Deno.open(p, { write: true })",
    "Deno.remove(p)",
    "const { writeFile } = Deno;",
    'import fs from "node:fs/promises";',
    "std::fs::write(p, b)",
    "use std::fs::{File, rename};",
    "File::create(p)",
    "OpenOptions::new()",
    "image.save(path)",
  ];
  assert.deepEqual([...reads, ...writes].filter((code) => writesIn("a.rs", code).length > 0), writes);
});

Deno.test("only the writer writes", () => {
  const sources = [...checkoutFiles([...PROGRAM, ...RUST]).keys()]
    .filter((path) => /\.(ts|rs)$/.test(path) && !/\/(tests|benches|examples)(\/|\.rs)/.test(path));
  const found = sources.flatMap((path) =>
    writesIn(path, Deno.readTextFileSync(ROOT + path)).map((call) => `${path}: ${call}`)
  );
  for (const writer of WRITERS) assert.ok(found.some((each) => each.startsWith(writer)), writer);
  assert.deepEqual(found.filter((each) => !ALLOWED.includes(each) && !WRITERS.some((own) => each.startsWith(own))), []);
});
