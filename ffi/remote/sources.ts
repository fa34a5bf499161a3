/**
 * Fetches a library's Rust sources from a server that cannot list its folders, by following what Cargo and rustc would:
 * path dependencies, `mod` declarations and `include` macros. So there is no list of files to go stale.
 */
import { BilletError } from "../billet_error.ts";
import { download } from "./download.ts";

/** Requests at a time. */
const BATCH = 16;
const MODULE = /^(?:#\[path = "([^"]+)"\]\s*)?(?:pub(?:\([^)]*\))? )?mod (?:r#)?(\w+);/gm;
const INCLUDE = /\binclude(?:_str|_bytes)?!\(\s*"([^"]+)"/g;

/** The workspace's manifest and lock file and every file that `crate` is built from, by path within the workspace. */
export async function fetchSources(workspace: string, crate: string): Promise<Map<string, Uint8Array>> {
  const files = new Map<string, Uint8Array>();
  const texts = new Map<string, string>();
  const asked = new Set<string>();
  /** Each entry is the places where one file may be. */
  const wanted: string[][] = [];

  async function fetchFirst(paths: string[]): Promise<string> {
    for (const path of paths) {
      const bytes = await download(workspace + path);
      if (!bytes) continue;
      files.set(path, bytes);
      texts.set(path, new TextDecoder().decode(bytes));
      return path;
    }
    throw new BilletError(
      "library",
      `there is no prebuilt library for ${Deno.build.target}, and no source at ${workspace}${paths[0]}`,
    );
  }

  await Promise.all([fetchFirst(["Cargo.toml"]), fetchFirst(["Cargo.lock"])]);
  const shared = pathDependencies(texts.get("Cargo.toml")!);
  wanted.push([`${crate}/Cargo.toml`]);
  while (wanted.length > 0) {
    for (const path of await Promise.all(wanted.splice(0, BATCH).map(fetchFirst))) {
      const text = texts.get(path)!;
      const found = path.endsWith(".toml")
        ? manifestNeeds(path, text, shared)
        : path.endsWith(".rs")
        ? moduleNeeds(path, text)
        : [];
      for (const places of found) {
        if (!asked.has(places[0])) wanted.push(places);
        asked.add(places[0]);
      }
    }
  }
  return files;
}

/** A path relative to the file `from`. Resolving it as a URL keeps it inside the workspace. */
function beside(from: string, relative: string): string {
  return new URL(`./${relative}`, `file:///${from}`).pathname.slice(1);
}

function pathDependencies(manifest: string): Map<string, string> {
  const lines = manifest.matchAll(/^([\w-]+) = \{[^}]*\bpath = "([^"]+)"/gm);
  return new Map(lines.map(([, name, path]) => [name, `${path}/Cargo.toml`]));
}

function manifestNeeds(path: string, manifest: string, shared: Map<string, string>): string[][] {
  const own = pathDependencies(manifest).values().map((relative) => beside(path, relative));
  const inherited = manifest.matchAll(/^([\w-]+)(?:\.| = \{[^}]*\b)workspace = true/gm).map(([, name]) =>
    shared.get(name)
  );
  return [beside(path, "src/lib.rs"), ...own, ...inherited].filter((found) => found !== undefined).map((
    found,
  ) => [found]);
}

function moduleNeeds(path: string, source: string): string[][] {
  const folder = /(^|\/)(lib|mod)\.rs$/.test(path) ? path : `${path.slice(0, -".rs".length)}/`;
  const modules = source.matchAll(MODULE).map(([, given, name]) =>
    given ? [beside(path, given)] : [beside(folder, `${name}.rs`), beside(folder, `${name}/mod.rs`)]
  );
  return [...modules, ...source.matchAll(INCLUDE).map(([, given]) => [beside(path, given)])];
}
