/** The manual's links lead somewhere, and its lists are whole. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { SUBCOMMANDS } from "../../cli/subcommands.ts";
import * as api from "../../mod.ts";
import { ROOT } from "../support/billet.ts";
import { FENCED, PAGES, read } from "./manual.ts";

const prose = (page: string): string => read(page).replace(FENCED, "");
const captures = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, found]) => found);
const linksOf = (page: string): string[] => captures(prose(page).replace(/`[^`\n]*`/g, "code"), /\]\(([^)\s]+)\)/g);

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string): string[] {
  const headings = captures(prose(page), /^#+ (.*)$/gm);
  return headings.map((heading) => heading.toLowerCase().replace(/[^\p{L}\d _-]/gu, "").replaceAll(" ", "-"));
}

function resolves(page: string, link: string): boolean {
  const [path, anchor] = link.split("#");
  const target = path ? posix.join(posix.dirname(page), path) : page;
  return existsSync(ROOT + target) && (!anchor || anchorsOf(target).includes(anchor));
}

Deno.test("every relative link and anchor resolves", () => {
  const samples = ["docs/cli.md", "#limits", "docs/cli.md#limits", "cli.md"];
  assert.deepEqual(samples.map((link) => resolves("README.md", link)), [true, true, false, false]);
  const broken = PAGES.flatMap((page) =>
    linksOf(page).filter((link) => !/^https?:/.test(link) && !resolves(page, link)).map((link) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
});

Deno.test("the README's table lists every page", () => {
  const listed = captures(read("README.md"), /^\|.*\]\((docs\/.*?)\)/gm);
  assert.deepEqual(listed.sort(), PAGES.slice(1).sort());
});

Deno.test("the program's page has a row for each subcommand", () => {
  const rows = captures(read("docs/cli.md"), /^\| `(\w+)/gm);
  assert.deepEqual(rows.sort(), SUBCOMMANDS.map(({ name }) => name).sort());
});

Deno.test("the API's page names real exports, and every error code", () => {
  const [exports, errors] = read("docs/api.md").split("## Where to look")[1].split("## Conventions");
  const owners: Record<string, object> = { db: api.Database.prototype, scene: api.Scene.prototype };
  const names = captures(exports, /`([\w.]+)`/g).map((name) => name.split("."));
  assert.deepEqual(names.filter(([name, member]) => !(member ? member in owners[name] : name in api)), []);
  const codes = captures(read("ffi/billet_error.ts"), /^ {2}\| "(.*)"/gm);
  assert.ok(names.length > 0 && codes.length > 0);
  assert.deepEqual(codes.filter((code) => !errors.includes(`\`${code}\``)), []);
});

Deno.test("every task that the manual names exists", () => {
  const { tasks } = JSON.parse(read("deno.json"));
  const named = PAGES.flatMap((page) => captures(read(page), /(?:deno task|\.\/dev) ([a-z]+)/g));
  assert.ok(named.includes("demo"));
  assert.deepEqual(named.filter((task) => !(task in tasks)), []);
});
