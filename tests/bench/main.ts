/**
 * `deno task bench [NAME…]` runs benchmarks of this folder one after another; each prints Markdown.
 * docs/benchmarks.md says what each measures, and how to put BRL-CAD beside it.
 */
const USUAL = ["tracing", "scale", "search", "mged"];

for (const name of Deno.args.length > 0 ? Deno.args : USUAL) {
  console.log(`\n# ${name}\n`);
  const args = ["run", "-A", import.meta.resolve(`./${name}.ts`)];
  const { code } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
  if (code !== 0) Deno.exit(code);
}
