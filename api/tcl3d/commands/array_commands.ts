/** Drawing from vertex arrays, on the current display and through its loaded matrix. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { oneOf } from "../../support/checks.ts";
import { parseList } from "../../tcl/list.ts";
import { checkRange, holdsIntegers, type Vector } from "../vectors.ts";
import { DRAWING_MODES, gather, type VertexArray } from "../vertex_arrays.ts";
import { declare } from "./declare.ts";
import { displayOf } from "./displays.ts";
import { enumName } from "./gl_enums.ts";
import { moded } from "./mode_commands.ts";
import { Vectors } from "./vector_commands.ts";

const INDEX_TYPES = { GL_UNSIGNED_BYTE: Uint8Array, GL_UNSIGNED_SHORT: Uint16Array, GL_UNSIGNED_INT: Uint32Array };
const TYPES = {
  ...INDEX_TYPES,
  GL_BYTE: Int8Array,
  GL_SHORT: Int16Array,
  GL_INT: Int32Array,
  GL_FLOAT: Float32Array,
  GL_DOUBLE: Float64Array,
};
const ARRAYS = ["GL_VERTEX_ARRAY", "GL_COLOR_ARRAY", "GL_NORMAL_ARRAY"];

function chosen(what: string, word: string, among: string[]): string {
  return oneOf(what, enumName(word, among), among);
}

/** The arrays that a session has pointed at, and which of them are in use. */
class ClientState {
  readonly enabled = new Set<string>();
  readonly #arrays = new Map<string, VertexArray>();
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  point(array: string, size: number, type: string, stride: number, name: string): void {
    const vector = this.#typed(name, type, TYPES), bytes = vector.BYTES_PER_ELEMENT;
    if (stride % bytes !== 0) {
      throw invalid(`a stride is a multiple of the ${bytes} bytes of an element, not ${stride}`);
    }
    this.#arrays.set(array, { vector, size, step: stride / bytes || size });
  }

  /** The first `count` of a vector of indices. */
  indices(name: string, type: string, count: number): Vector {
    const vector = this.#typed(name, type, INDEX_TYPES);
    checkRange(vector, 0, count);
    return vector.subarray(0, count);
  }

  array(name: string): VertexArray | undefined {
    if (this.enabled.has(name) && !this.#arrays.has(name)) {
      throw new BilletError("state", `${name} is enabled, but has no pointer`);
    }
    return this.enabled.has(name) ? this.#arrays.get(name) : undefined;
  }

  /** As in OpenGL, nothing is drawn while the vertex array is off. */
  draw(word: string, runs: (positions: VertexArray) => ArrayLike<number>[]): void {
    const [mode, display] = [chosen("the mode", word, Object.keys(DRAWING_MODES)), displayOf(this.#session)];
    const [positions, colors, normals] = ARRAYS.map((name) => this.array(name));
    if (positions) display.drawOnce(gather({ positions, colors, normals }, mode, runs(positions)));
  }

  #typed(name: string, word: string, types: Record<string, new () => Vector>): Vector {
    const [type, vector] = [chosen("the type", word, Object.keys(types)), this.#session.state(Vectors).get(name)];
    if (vector instanceof types[type]) return vector;
    throw invalid(`${name} is not of type ${type}`);
  }
}

export const arrayCommands: SessionCommand[] = [
  declare(
    "glVertexPointer size:2..4 type stride:0.. vec",
    "Takes the vertices from a vector.",
    (args, _, session) => {
      session.state(ClientState).point("GL_VERTEX_ARRAY", ...args);
    },
  ),
  declare(
    "glColorPointer size:3..4 type stride:0.. vec",
    "Takes their colours from a vector. Alpha is ignored.",
    (args, _, session) => {
      session.state(ClientState).point("GL_COLOR_ARRAY", ...args);
    },
  ),
  declare("glNormalPointer type stride:0.. vec", "Takes their normals from a vector.", (args, _, session) => {
    session.state(ClientState).point("GL_NORMAL_ARRAY", 3, ...args);
  }),
  declare("glEnableClientState array", "Uses the vertex, colour or normal array.", ([array], _, session) => {
    session.state(ClientState).enabled.add(chosen("the array", array, ARRAYS));
  }),
  declare("glDisableClientState array", "Stops using an array.", ([array], _, session) => {
    session.state(ClientState).enabled.delete(chosen("the array", array, ARRAYS));
  }),
  declare(
    "glDrawArrays mode first:0.. count:0..",
    "Draws a run of the vertices on the current display.",
    ([mode, first, count], _, session) => {
      session.state(ClientState).draw(mode, ({ vector }) => {
        if (count > vector.length) throw invalid(`the vertex array has no vertex ${first + count - 1}`);
        return [Array.from({ length: count }, (_, at) => first + at)];
      });
    },
  ),
  declare(
    "glDrawElements mode count:0.. type indices",
    "Draws the vertices that a vector names.",
    ([mode, count, type, name], _, session) => {
      const state = session.state(ClientState);
      state.draw(mode, () => [state.indices(name, type, count)]);
    },
  ),
  declare(
    "glMultiDrawElements mode count type indices primcount:0..",
    "As `glDrawElements`, for each of a list of vectors. `count` is a vector of their lengths.",
    ([mode, count, type, indices, runs], _, session) => {
      const [state, names, counts] = [
        session.state(ClientState),
        parseList(indices),
        session.state(Vectors).get(count),
      ];
      if (!holdsIntegers(counts)) throw invalid(`${count} is not a vector of whole numbers`);
      if (runs > Math.min(names.length, counts.length)) {
        throw invalid(`${runs} runs need as many vectors and counts, not ${names.length} and ${counts.length}`);
      }
      state.draw(mode, () => names.slice(0, runs).map((name, run) => state.indices(name, type, counts[run])));
    },
  ),
].map(moded);
