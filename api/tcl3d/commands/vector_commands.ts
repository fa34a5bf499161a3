/** Typed vectors as Tcl commands. */
import { invalid } from "../../../ffi/billet_error.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { type Form, method, type Methods } from "../../tcl/declare.ts";
import { formatList, parseList } from "../../tcl/list.ts";
import { parseInteger, parseNumber } from "../../tcl/numbers.ts";
import * as vectors from "../vectors.ts";
import { checkRange, holdsIntegers, storeValues, type Vector, vectorType } from "../vectors.ts";
import { declare, declareOn, type LaterArguments, real } from "./declare.ts";
import { ObjectTable } from "./object_table.ts";

const METHODS: Methods<Vector> = {
  get: method("index:integer", (vector, [index]) => wordsOf(part(vector, index, 1))[0]),
  set: method("index:integer value", store),
  setrgb: method("index:integer r g b", store),
  setrgba: method("index:integer r g b a", store),
  setvec: update((_, value) => value),
  addvec: update((old, value) => old + value),
  mulvec: update((old, value) => old * value),
  elemsize: method("", (vector) => vector.BYTES_PER_ELEMENT),
  length: method("", (vector) => vector.length),
};

/** A session's vectors. */
export class Vectors extends ObjectTable<Vector> {
  constructor({ tcl }: Session) {
    super(tcl, "vector", METHODS);
  }
}

const reader = declareOn((name, session) => session.state(Vectors).get(name));

export const vectorCommands: SessionCommand[] = [
  maker("tcl3dVector type size:integer = createVector", "A vector of zeros.", (type, [size]) => {
    return vectors.createVector(type, size);
  }),
  maker("tcl3dVectorFromArgs type [value…] = vectorFrom", "A vector of the arguments.", (type, values) => {
    return vectors.vectorFrom(type, values.map(element));
  }),
  maker(
    "tcl3dVectorFromList type list [maxElems:integer] = vectorFrom",
    "A vector of a list.",
    (type, [list, count = 0]) => {
      return vectors.vectorFrom(type, parseList(list).slice(0, count > 0 ? count : undefined).map(element));
    },
  ),
  maker(
    "tcl3dVectorFromLinspace type s e n:integer = linspace",
    "Evenly spaced values. Integer types round.",
    (type, args) => {
      return vectors.linspace(type, element(args[0]), element(args[1]), args[2]);
    },
  ),
  maker("tcl3dVectorFromString type str = vectorFromString", "A vector of character codes.", (type, [text]) => {
    return vectors.vectorFromString(type, text);
  }),
  maker(
    "tcl3dVectorFromByteArray type str = vectorFromBytes",
    "A vector of raw, native-order bytes.",
    (type, [text]) => {
      return vectors.vectorFromBytes(type, bytesOf(text));
    },
  ),
  reader("tcl3dVectorToList vec num:integer", "The first elements as a list.", (vector, [count]) => {
    return wordsOf(part(vector, 0, count));
  }),
  reader("tcl3dVectorToString vec = vectorToString", "The characters up to the first zero.", vectors.vectorToString),
  reader(
    "tcl3dVectorToByteArray vec numBytes:integer [srcOff:integer] [destOff:integer] = vectorToBytes",
    "Raw bytes of a vector of any type, after `destOff` zeros.",
    (vector, [count, from, padding]) => {
      return vectors.vectorToBytes(vector, { count, from, padding }).reduce(
        (text, byte) => text + String.fromCharCode(byte),
        "",
      );
    },
  ),
  declare(
    "tcl3dVectorInd vec type ind",
    "A new vector that shares the elements from `ind` on. Delete it like any other.",
    ([name, type, index], _, session) => {
      const vector = session.state(Vectors).get(name);
      if (vector.constructor !== vectors.createVector(vectorType(type), 0).constructor) {
        throw invalid(`${name} is not of type ${type}`);
      }
      return session.state(Vectors).add(vector.subarray(parseInteger(index, "the index", 0, vector.length - 1)));
    },
  ),
  reader(
    "tcl3dVectorPrint vec num:integer [format] = formatVector",
    "Prints the first elements, an index and a value to a line.",
    (vector, [count, format], context) => {
      return print(part(vector, 0, count), format, context, vectors.formatVector);
    },
  ),
  matrixPrinter("tcl3dVec3Print vec", "Prints three elements on a line.", 1, 3),
  matrixPrinter("tcl3dMatPrint mat", "Prints 16 elements, stored column by column, as four rows.", 4, 4),
];

/** The bytes of a Tcl binary string. */
export function bytesOf(text: string): Uint8Array {
  if (/[^\0-\xff]/.test(text)) {
    throw invalid("a binary string cannot hold characters past 255; use `encoding convertto`");
  }
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}

function maker<const Synopsis extends string>(
  synopsis: Synopsis,
  summary: string,
  make: (type: vectors.VectorType, args: LaterArguments<Synopsis>) => Vector,
): SessionCommand {
  const on = declareOn((type, session) => ({ type: vectorType(type), table: session.state(Vectors) }));
  return on(synopsis, summary, ({ type, table }, args) => table.add(make(type, args)));
}

function matrixPrinter(
  synopsis: "tcl3dVec3Print vec" | "tcl3dMatPrint mat",
  summary: string,
  rows: number,
  columns: number,
): SessionCommand {
  return reader(`${synopsis} [format] = formatMatrix`, summary, (vector, [pattern], context) => {
    return print(part(vector, 0, rows * columns), pattern, context, (values, format) => {
      return vectors.formatMatrix(values, { rows, columns, format });
    });
  });
}

/** Tcl formats the values, so that every conversion of its `format` works. */
export async function formatEach(pattern: string, values: string[], context: CommandContext): Promise<string[]> {
  const formatAll = "{pattern values} {lmap value $values {format $pattern $value}}";
  return parseList(await context.evaluate(formatList(["::apply", formatAll, pattern, values])));
}

/** `layOut` places the formatted values by index. */
async function print(
  vector: Vector,
  pattern: string = "%6.3f",
  context: CommandContext,
  layOut: (indices: number[], format: (index: number) => string) => string,
): Promise<void> {
  const cells = await formatEach(pattern, wordsOf(vector), context);
  if (cells.length > 0) context.print(layOut([...cells.keys()], (index) => cells[index]).slice(0, -1));
}

function element(word: string): number {
  return /^[+-]?inf(inity)?$/i.test(word) ? (word[0] === "-" ? -Infinity : Infinity) : parseNumber(word, "an element");
}

function part(vector: Vector, start: number, count: number): Vector {
  checkRange(vector, start, count);
  return vector.subarray(start, start + count);
}

export function wordsOf(vector: Vector): string[] {
  return Array.from(vector, holdsIntegers(vector) ? String : real);
}

function store(vector: Vector, [index, ...values]: [number, ...string[]]): void {
  storeValues(vector, index, values.map(element));
}

function update(change: (old: number, value: number) => number): Form<Vector> {
  return method("value start:integer count:integer", (vector, [word, start, count]) => {
    const [value, range] = [element(word), part(vector, start, count)];
    storeValues(range, 0, Float64Array.from(range, (old) => change(old, value)));
  });
}
