/** `deno task fuzz NAME [SECONDS]` */
import { fuzz } from "./fuzzer.ts";
import { TARGETS } from "./targets.ts";

const [name, seconds = "10"] = Deno.args;
if (!Object.hasOwn(TARGETS, name) || !(Number(seconds) > 0)) {
  console.error(`usage: deno task fuzz NAME [SECONDS]\nThe names are ${Object.keys(TARGETS).join(", ")}.`);
  Deno.exit(2);
}
const watchdog = new Worker(import.meta.resolve("./watchdog.ts"), { type: "module" });
const end = Date.now() + 1000 * Number(seconds);
const { accepted, refused } = await fuzz(TARGETS[name], end, (_, next) => {
  watchdog.postMessage(next);
  return Date.now() < end;
});
watchdog.terminate();
console.log(`${name}: ${accepted} inputs were accepted, and ${refused} refused`);
