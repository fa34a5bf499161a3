/** A worker that is sent each input, and ends the run if the next one is long in coming. */
import { spelt } from "./spelt.ts";

const SECONDS = 5;
let timer: ReturnType<typeof setTimeout> | undefined;

addEventListener("message", (event) => {
  clearTimeout(timer);
  timer = setTimeout(() => {
    console.error(`error: no answer in ${SECONDS} s, for the input ${spelt((event as MessageEvent).data)}`);
    Deno.kill(Deno.pid, "SIGKILL");
  }, 1000 * SECONDS);
});
