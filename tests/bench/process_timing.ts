/** Times whole processes. */
import { BILLET, ROOT } from "../support/billet.ts";

/** The folder of BRL-CAD's sample models. */
export const MODELS: string = Deno.env.get("BRLCAD_MODELS") ?? `${ROOT}../shared/conformance/models`;

export interface Timing {
  seconds: number;
  stdout: string;
}

/** The words that start the `billet` program. */
export const billetCommand = (...args: string[]): string[] => [Deno.execPath(), ...BILLET, ...args];

/** The quickest of `runs` runs. `before` is called, untimed, ahead of each. */
export async function fastest(
  [program, ...args]: string[],
  { runs = 5, input = "", before }: { runs?: number; input?: string; before?: () => void } = {},
): Promise<Timing> {
  let best: Timing = { seconds: Infinity, stdout: "" };
  for (let run = 0; run < runs; run++) {
    before?.();
    const start = performance.now();
    const child = new Deno.Command(program, { args, stdin: "piped", stdout: "piped", stderr: "piped" }).spawn();
    const fed = new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
    const { success, stdout, stderr } = await child.output();
    const seconds = (performance.now() - start) / 1000;
    await fed;
    if (!success) {
      throw new Error(`${program} ${args.join(" ")} failed: ${new TextDecoder().decode(stderr).slice(-400)}`);
    }
    if (seconds < best.seconds) best = { seconds, stdout: new TextDecoder().decode(stdout) };
  }
  return best;
}

/** One run's time and peak resident memory, from GNU time. */
export async function withPeak(command: string[]): Promise<{ seconds: number; megabytes: number }> {
  const { success, stderr } = await new Deno.Command("time", { args: ["-f", "%e %M", ...command], stdout: "null" })
    .output();
  const text = new TextDecoder().decode(stderr).trim();
  if (!success) throw new Error(`${command.join(" ")} failed: ${text.slice(-400)}`);
  const [seconds, kilobytes] = text.split("\n").at(-1)!.split(" ").map(Number);
  return { seconds, megabytes: Math.round(kilobytes / 1000) };
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeadings(first: string, ...rest: string[]): void {
  console.log();
  printRow(first, ...rest);
  printRow("---", ...rest.map(() => "--:"));
}
