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

/** Reads rays, one a line. A header may put the six numbers in any order, and among other columns. */
export class RayReader {
  #lineNumber = 0;
  #started = false;
  #header: { places: number[]; count: number } | undefined;

  /** Six numbers, or none for a blank line, a comment or the header. */
  read(line: string): number[] {
    this.#lineNumber++;
    const text = line.replace(COMMENT, "").trim(), words = wordsOf(text);
    if (words.length === 0 || /^sep=.$/.test(text)) return [];
    if (!this.#started && !text.includes("#") && !words.some((word) => /^[-+.]?\d/.test(word))) {
      return this.#readHeader(text), [];
    }
    this.#started = true;
    const { places = [0, 1, 2, 3, 4, 5], count = 6 } = this.#header ?? {};
    const ray = places.map((place) => decimal(words[place] ?? ""));
    if (words.length !== count || ray.some(Number.isNaN)) {
      const wanted = count === 6 ? "six numbers, x y z dx dy dz" : `the header's ${count} columns`;
      throw this.#fault(`want ${wanted}, not "${text.slice(0, 80)}"`);
    }
    if (ray.slice(3).every((part) => part === 0)) throw this.#fault("the direction has no length");
    return ray;
  }

  #readHeader(text: string): void {
    const cells = /[,;\t]/.test(text) ? text.split(/[,;\t]/) : wordsOf(text.replace(/\s+(?=[([])/g, ""));
    const names = cells.map((cell) => cell.toLowerCase().replace(/[^a-z0-9]/g, "")).filter(Boolean);
    const found = COLUMNS.map((pattern) => names.flatMap((name, place) => pattern.test(name) ? [place] : []));
    if (found.some((places) => places.length !== 1)) {
      throw this.#fault(
        `want six numbers, or a header that names x, y, z (in mm), dx, dy and dz, not "${text.slice(0, 80)}"`,
      );
    }
    this.#header = { places: found.flat(), count: names.length };
  }

  #fault(problem: string): BilletError {
    return new BilletError("format", `line ${this.#lineNumber}: ${problem}`);
  }
}

function wordsOf(text: string): string[] {
  // Beside semicolons or tabs, a comma can only be a decimal comma.
  return (/;|\t.*\d,\d/.test(text) ? text.replaceAll(",", ".") : text).split(/[\s,;"]+/).filter(Boolean);
}
