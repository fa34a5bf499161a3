/** Writes the files `ffi/*_calls.ts`, and the table of units, from what the native libraries say of themselves. */
import { Library } from "../ffi/library.ts";
import type { LibraryName } from "../ffi/locate.ts";

/** The calls that share a prefix; see `types.rs` in `core-rs/crates/abi`. */
interface Group {
  calls: Record<string, [request: string, value: string]>;
  types: Record<string, string>;
}

interface SelfDescription {
  "library.describe": { request: null; value: Record<string, Group> };
  "database.unitTable": { request: null; value: [number, string[]][] };
}

const ROOT = new URL("..", import.meta.url);

/** The libraries that have calls. */
export const LIBRARIES: readonly LibraryName[] = ["geometry", "audio", "window"];
/** The first line of each file. */
export const NOTICE = "// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.";

function source(library: LibraryName, prefix: string, { calls, types }: Group): string {
  const table = `${prefix[0].toUpperCase()}${prefix.slice(1)}Calls`;
  const rows = Object.entries(calls).map(([name, [request, value]]) =>
    `"${name}": { request: ${request}; value: ${value} };`
  );
  return [
    `${NOTICE}\nimport { Library } from "./library.ts";`,
    ...Object.values(types),
    `/** The request and the answer of each call. */\nexport interface ${table} {\n${rows.join("\n")}\n}`,
    `export const ${prefix}Calls: Library<${table}> = new Library("${library}");`,
  ].join("\n\n").replace(/\/\*\*\n \* (.{1,110})\n \*\//g, "/** $1 */");
}

/** A copy, so that a unit can be read with no library loaded. */
function unitTable(rows: [number, string[]][]): string {
  return `${NOTICE}\n\n/** Millimetres in each unit, and its names; the first is the one that is printed. */
    export const UNITS: readonly [number, ...string[]][] = ${JSON.stringify(rows.map((row) => row.flat()))};`;
}

async function formatted(text: string): Promise<string> {
  const fmt = new Deno.Command(Deno.execPath(), { args: ["fmt", "-"], cwd: ROOT, stdin: "piped", stdout: "piped" })
    .spawn();
  const [, { success, stdout }] = await Promise.all([new Blob([text]).stream().pipeTo(fmt.stdin), fmt.output()]);
  if (!success) throw new Error(`a library described its calls in bad TypeScript:\n${text}`);
  return new TextDecoder().decode(stdout);
}

/** Each file of a library's calls, with what it should hold. */
export function callFiles(library: LibraryName): Promise<[URL, string][]> {
  const native = new Library<SelfDescription>(library);
  const texts = Object.entries(native.call("library.describe", null))
    .map(([prefix, group]) => [`${prefix || library}_calls`, source(library, prefix || library, group)]);
  if (library === "geometry") texts.push(["unit_table", unitTable(native.call("database.unitTable", null))]);
  return Promise.all(
    texts.map(async ([name, text]): Promise<[URL, string]> => [new URL(`ffi/${name}.ts`, ROOT), await formatted(text)]),
  );
}

if (import.meta.main) {
  for (const library of LIBRARIES.filter((name) => Deno.args.length === 0 || Deno.args.includes(name))) {
    for (const [url, text] of await callFiles(library)) await Deno.writeTextFile(url, text);
  }
}
