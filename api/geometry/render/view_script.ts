import { BilletError } from "../../../ffi/billet_error.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { Camera } from "./types.ts";

/** One picture that a view script asks for. What the script has not set is absent. */
export interface ViewScriptFrame {
  /** The number after `start`. */
  number: number;
  /** As much of the camera as the script gave. */
  camera: Partial<Camera>;
  /** From `ae`, in degrees. */
  azimuth?: number;
  /** From `ae`, in degrees. */
  elevation?: number;
  /** From `tree` or `draw`. */
  objects?: string[];
}

type Command = (frame: ViewScriptFrame, numbers: number[]) => void;

/** The commands that take numbers, with how many each needs. */
const NUMERIC = new Map<string, [count: number, run: Command]>([
  ["start", [1, (frame, [number]) => frame.number = number]],
  ["viewsize", [1, ({ camera }, [size]) => camera.size = size]],
  ["eye_pt", [3, ({ camera }, [x, y, z]) => camera.eye = [x, y, z]]],
  ["orientation", [4, ({ camera }, quaternion) => Object.assign(camera, axesOf(quaternion))]],
  ["viewrot", [16, ({ camera }, m) => Object.assign(camera, { up: m.slice(4, 7), direction: [-m[8], -m[9], -m[10]] })]],
  ["lookat_pt", [3, ({ camera }, target) => {
    camera.direction = [0, 1, 2].map((axis) => target[axis] - (camera.eye?.[axis] ?? 0)) as Vec3;
    camera.up = undefined;
  }]],
  ["ae", [
    2,
    (frame, [azimuth, elevation]) => Object.assign(frame, { azimuth, elevation, camera: { size: frame.camera.size } }),
  ]],
]);
const WITHOUT_EFFECT = ["clean", "prep"];

/**
 * Reads the commands that `rt -M` takes, or the whole shell script that `saveview` writes around them. Nothing is run.
 * There is a frame for each `end`, or one for the final view if there is none.
 */
export function parseViewScript(text: string): ViewScriptFrame[] {
  const frames: ViewScriptFrame[] = [];
  const frame: ViewScriptFrame = { number: 0, camera: {} };
  let seen = false;
  for (const { line, words: [name, ...words] } of statements(text)) {
    const fail = (why: string): BilletError => new BilletError("format", `view script, line ${line}: ${why}`);
    const numeric = NUMERIC.get(name);
    seen = true;
    if (numeric) {
      const numbers = words.map(Number);
      if (numbers.length < numeric[0] || !numbers.every(Number.isFinite)) {
        throw fail(`${name} takes ${numeric[0]} ${numeric[0] === 1 ? "number" : "numbers"}, not "${words.join(" ")}"`);
      }
      numeric[1](frame, numbers);
    } else if (name === "end") {
      frames.push(structuredClone(frame));
      frame.number++;
    } else if (name === "tree") frame.objects = words;
    else if (name === "draw") frame.objects = [...frame.objects ?? [], ...words];
    else if (!WITHOUT_EFFECT.includes(name)) throw fail(`the command "${name.slice(0, 40)}" is not supported`);
  }
  if (!seen) throw new BilletError("format", "the view script is empty");
  return frames.length > 0 ? frames : [frame];
}

function* statements(text: string): Generator<{ line: number; words: string[] }> {
  const lines = text.replace(/^\uFEFF/, "").split(/\r\n|[\r\n]/);
  const opening = lines.findIndex((line) => /<<\s*'?EOF'?\s*$/.test(line));
  const closing = lines.findIndex((line, index) => opening >= 0 && index > opening && line.trim() === "EOF");
  let [line, words]: [number, string[]] = [0, []];
  for (let index = opening + 1; index < (closing < 0 ? lines.length : closing); index++) {
    for (const word of lines[index].replace(/(^|[\s;])#.*/, "$1").match(/;|[^\s;]+/g) ?? []) {
      if (words.length === 0) line = index + 1;
      if (word !== ";") words.push(word);
      else if (words.length > 0) yield* expanded(line, words.splice(0));
    }
  }
  if (words.length > 0) yield* expanded(line, words);
}

/** The oldest scripts are bare numbers: for each frame a view size, an eye point and a rotation matrix. */
function* expanded(line: number, words: string[]): Generator<{ line: number; words: string[] }> {
  if (Number.isNaN(Number(words[0]))) return yield { line, words };
  while (words.length > 0) {
    for (const [name, count] of [["viewsize", 1], ["eye_pt", 3], ["viewrot", 16], ["end", 0]] as const) {
      yield { line, words: [name, ...words.splice(0, count)] };
    }
  }
}

function axesOf([x, y, z, w]: number[]): { up: Vec3; direction: Vec3 } {
  return {
    up: [2 * (x * y - w * z), w * w - x * x + y * y - z * z, 2 * (y * z + w * x)],
    direction: [-2 * (x * z + w * y), -2 * (y * z - w * x), -(w * w - x * x - y * y + z * z)],
  };
}
