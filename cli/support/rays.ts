/** Reads rays and points, as text or as `.npy`. */
import { lineBatches, readSavedFile, splitCells } from "../../api/files/mod.ts";
import { isNpy, npyRows } from "../../api/geometry/rays/mod.ts";
import { BilletError } from "../../api/mod.ts";
import { decimal } from "./numbers.ts";

/** A spreadsheet's error, such as `#DIV/0!`, is no comment: its ray must not go missing. */
const COMMENT = /#(?!N\/A|[A-Z/0]+[!?]).*/;
const ORIGIN = "o|p|pos|position|origin|start|point", DIRECTION = "d|dir|direction|v|n";
/** The names that a header may give to x, y, z, dx, dy and dz, in lower case and without punctuation. */
const COLUMNS = [
  ...["x", "y", "z"].map((axis) => new RegExp(`^(${ORIGIN})?${axis}0?(mm)?$`)),
  ...["xu", "yv", "zw"].map(([axis, cosine]) =>
    new RegExp(`^((${DIRECTION})${axis}|${axis}(${DIRECTION})|${cosine})$`)
  ),
];
const NAME_COLUMN = /^((point|part|detector)?(name|id)|label|point|part|detector)$/;
const KINDS = {
  rays: { size: 6, numbers: "six numbers", order: "x y z dx dy dz", headings: "x, y, z (in mm), dx, dy and dz" },
  points: { size: 3, numbers: "three numbers", order: "x y z", headings: "x, y and z (in mm)" },
};

interface Header {
  places: number[];
  count: number;
  /** The column of names, or −1. */
  name: number;
  separator?: string;
  /** As it was written, to know it when it comes again. */
  text: string;
}

/** Reads rays or points, one a line. A header may put the numbers in any order, and among other columns. */
export class RowReader {
  /** The name of each point so far, if the header has a column of them. */
  readonly names: string[] = [];
  readonly #kind: keyof typeof KINDS;
  readonly #path: string | undefined;
  #lineNumber = 0;
  #started = false;
  #header: Header | undefined;

  /** Reads the file at `path`, or standard input if that is absent or `-`. */
  constructor(kind: keyof typeof KINDS, path?: string) {
    this.#kind = kind;
    this.#path = path === "-" ? undefined : path;
  }

  /** The numbers, as many rows at a time as have arrived. Those before a bad line come before its error. */
  async *batches(): AsyncGenerator<Float64Array> {
    const chunks = this.#chunks(), { value: first = new Uint8Array() } = await chunks.next();
    const all = (async function* (): AsyncGenerator<Uint8Array<ArrayBuffer>> {
      yield first;
      yield* chunks;
    })();
    if (isNpy(first)) {
      const bytes = this.#path === undefined ? await new Blob(await Array.fromAsync(all)).bytes() : first;
      return yield npyRows(bytes, KINDS[this.#kind].size, this.#path ?? "standard input");
    }
    for await (const lines of lineBatches(all)) {
      const numbers: number[] = [];
      try {
        for (const line of lines) numbers.push(...this.#read(line));
      } catch (error) {
        yield Float64Array.from(numbers);
        throw error;
      }
      yield Float64Array.from(numbers);
    }
  }

  /** All the numbers. */
  async whole(): Promise<Float64Array> {
    const batches = await Array.fromAsync(this.batches());
    if (batches.length === 1) return batches[0];
    const all = new Float64Array(batches.reduce((sum, { length }) => sum + length, 0));
    batches.reduce((at, batch) => (all.set(batch, at), at + batch.length), 0);
    return all;
  }

  async *#chunks(): AsyncGenerator<Uint8Array<ArrayBuffer>, undefined> {
    if (this.#path === undefined) return void (yield* Deno.stdin.readable);
    const bytes = readSavedFile(this.#path, `file of ${this.#kind}`), size = isNpy(bytes) ? bytes.length : 1 << 22;
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }

  /** A row's numbers, or none for a blank line, a comment or the header. */
  #read(line: string): number[] {
    this.#lineNumber++;
    const { size, numbers, order } = KINDS[this.#kind], text = line.replace(COMMENT, "").trim();
    const { places = [0, 1, 2, 3, 4, 5].slice(0, size), count = size, name = -1, separator } = this.#header ?? {};
    // A name may hold blanks, commas and #.
    const cells = name < 0 || !separator || text === "" ? [] : cellsOf(line, separator);
    const words = cells.length !== count
      ? wordsOf(text)
      : cells.map((cell, at) => at === name || separator === "," ? cell : cell.replace(",", "."));
    if (words.length === 0 || /^sep=.$/.test(text) || text === this.#header?.text) return [];
    if (!this.#started && !text.includes("#") && !words.some((word) => /^[-+.]?\d/.test(word))) {
      return this.#readHeader(text), [];
    }
    this.#started = true;
    const grouped = /;/.test(text) && /\d,\d/.test(text) && /(?<=^|[;\s-])[1-9]\d{0,2}\.\d{3}(?=$|[;\s])/.exec(text);
    if (grouped) {
      throw this.#fault(`beside decimal commas, the point in ${grouped[0]} may mark thousands; leave it out`);
    }
    const row = places.map((place) => decimal(words[place] ?? ""));
    if (words.length !== count || row.some(Number.isNaN)) {
      const wanted = count === size ? `${numbers}, ${order}` : `the header's ${count} columns`;
      throw this.#fault(`want ${wanted}, not "${text.slice(0, 80)}"`);
    }
    if (size === 6 && row.slice(3).every((part) => part === 0)) throw this.#fault("the direction has no length");
    if (size === 3 && name >= 0) this.names.push(words[name]);
    return row;
  }

  #readHeader(text: string): void {
    const { size, numbers, headings } = KINDS[this.#kind], separator = /[,;\t]/.exec(text)?.[0];
    const cells = separator ? text.split(/[,;\t]/) : wordsOf(text.replace(/\s+(?=[([])/g, ""));
    const names = cells.map((cell) => cell.toLowerCase().replace(/[^a-z0-9]/g, "")).filter(Boolean);
    const found = COLUMNS.slice(0, size).map((pattern) =>
      names.flatMap((name, place) => pattern.test(name) ? [place] : [])
    );
    if (found.some((places) => places.length !== 1)) {
      throw this.#fault(`want ${numbers}, or a header that names ${headings}, not "${text.slice(0, 80)}"`);
    }
    const name = names.findIndex((each) => NAME_COLUMN.test(each));
    this.#header = { places: found.flat(), count: names.length, name, separator, text };
  }

  #fault(problem: string): BilletError {
    return new BilletError("format", `${this.#path ? `${this.#path}, ` : ""}line ${this.#lineNumber}: ${problem}`);
  }
}

function wordsOf(text: string): string[] {
  // Beside semicolons or tabs, a comma can only be a decimal comma.
  return (/;|\t.*\d,\d/.test(text) ? text.replaceAll(",", ".") : text).split(/[\s,;"]+/).filter(Boolean);
}

function cellsOf(line: string, separator: string): string[] {
  return splitCells(line.replace(/\s+#\s.*/, ""), separator).map((cell) => cell.trim()).filter(Boolean);
}
