/** Damages valid inputs, and gives them to a parser. */
import { Buffer } from "node:buffer";
import { BilletError, TclError } from "../../mod.ts";
import { mged } from "../commands/support.ts";
import { seededFractions } from "../support/random.ts";
import { spelt } from "./spelt.ts";

/** Where a target works: a shell on `MODEL`, and a file that holds the input. */
export type Bench = Awaited<ReturnType<typeof mged>> & { file(): string };

export interface Target {
  /** Inputs that it accepts. */
  seeds: (string | Uint8Array)[];
  /** Whether it refuses next to nothing. */
  takesAll?: true;
  /** Parses, and may assert what holds of every result. Its changes to the database are dropped. */
  read(input: { bytes: Uint8Array; text: string }, bench: Bench): unknown;
}

const MODEL = `in s sph 0 0 0 1; in t rpp 2 4 -1 1 -1 1; in {a b} sph 2 0 0 1; r w.r u s - t; r t.r u t; g all w.r t.r
  arced w.r/t matrix rarc rot 20 30 10; attr set w.r note "one\\ntwo"; B all`;

const encoder = new TextEncoder(), decoder = new TextDecoder();
const PIECES = [
  ..."\n\r\t\0\x1a ,;:|=#%\"'\\/(){}[]<>&*?$+-.09e\u00a0\ufeff\u2212😀",
  ..."1e999 -1e308 1e-320 4294967296 NaN INF __proto__ constructor #N/A".split(" "),
].map((piece) => encoder.encode(piece));

const bytesOf = (seed: string | Uint8Array) => typeof seed === "string" ? encoder.encode(seed) : seed;

/** One of the seeds, with one to four of its stretches or words replaced. */
function mutant(seeds: Uint8Array[], random: () => number): Uint8Array {
  const below = (count: number) => Math.floor(random() * count);
  const pick = <Item>(items: Item[]) => items[below(items.length)];
  const stretchOf = (bytes: Uint8Array): [start: number, end: number] => {
    let start = below(bytes.length + 1), end = Math.min(start + pick([0, 1, 1, 2, below(40)]), bytes.length);
    const inWord = (at: number) => /[\w.]/.test(String.fromCharCode(bytes[at]));
    const wholeWords = below(2) === 0;
    while (wholeWords && inWord(start - 1)) start--;
    while (wholeWords && inWord(end)) end++;
    return [start, end];
  };
  let bytes = pick(seeds);
  for (let left = pick([1, 1, 2, 4]); left > 0; left--) {
    const [start, end] = stretchOf(bytes), other = pick(seeds), own = bytes.subarray(start, end);
    const parts = pick([
      () => [],
      () => [pick(PIECES)],
      () => [pick(PIECES)],
      () => [Uint8Array.of(below(256))],
      () => [other.subarray(...stretchOf(other))],
      // Many copies find the parsers that recurse, or that go back over what they have read.
      () => Array(own.length <= 40 && below(20) === 0 ? 5000 : 2).fill(own),
    ])();
    const rest = below(20) === 0 ? [] : [bytes.subarray(end)];
    bytes = new Uint8Array(Buffer.concat([bytes.subarray(0, start), ...parts, ...rest]));
  }
  return bytes;
}

/** Tcl wraps whatever a command throws, so there the error's code tells a refusal from a crash. */
function isRefusal(error: unknown): boolean {
  if (error instanceof TclError) return /^(BILLET (?!internal)|TCL )/.test(error.errorCode);
  return error instanceof BilletError && error.code !== "internal";
}

/** Runs the seeds, and then mutants while `goOn` says so. Throws with the input at an error that is no refusal. */
export async function fuzz({ seeds, read }: Target, seed: number, goOn: (done: number, next: Uint8Array) => boolean) {
  await using shell = await mged(MODEL);
  const samples = seeds.map(bytesOf), random = seededFractions(seed);
  const tally = { accepted: 0, refused: 0 };
  const attempt = async (bytes: Uint8Array) => {
    using _dropped = shell.db.begin();
    const file = () => (Deno.writeFileSync(shell.path("input"), bytes), shell.path("input"));
    await read({ bytes, text: decoder.decode(bytes) }, { ...shell, file });
  };
  for (const sample of samples) await attempt(sample);
  for (let bytes; goOn(tally.accepted + tally.refused, bytes = mutant(samples, random));) {
    await attempt(bytes).then(() => tally.accepted++, (cause) => {
      if (!isRefusal(cause)) throw new Error(`${cause}, for the input ${spelt(bytes)}`, { cause });
      tally.refused++;
    });
  }
  return tally;
}
