/** nirt's own commands, and the running of its scripts. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import { holdInput, writeOutput } from "../../files/mod.ts";
import { add, directionOf, length, scale, unit } from "../../geometry/math/vector.ts";
import { parseUnit } from "../../geometry/units.ts";
import { Unit } from "../../host/unit.ts";
import { readSavedText, SMALL_MIB } from "../../support/saved_text.ts";
import { type CommandContext, usageLines } from "../../tcl/command.ts";
import { type Form, method } from "../../tcl/declare.ts";
import { choose } from "../../tcl/grammar.ts";
import { general } from "../../tcl/numbers.ts";
import { printf } from "../printf.ts";
import { CLAIM_RULES } from "./claims.ts";
import { BUILT_IN, spell, STATEMENT_TYPES, statementOf } from "./formats.ts";
import type { Nirt } from "./nirt.ts";
import { parseScript, quoteWord } from "./script.ts";

const MOST_NESTING = 16;
/** A long script lets the rest of the program run this often. */
const SLICE_MS = 50;

function show(nirt: Nirt, names: string, values: readonly number[], mm = 1): void {
  nirt.say(`(${names}) = (${values.map((value) => printf("%.2f", [value / mm])).join(", ")})`);
}

function stateOf(nirt: Nirt): string {
  return [
    "# The state of nirt, which `load` reads.",
    `units ${nirt.unit.name}`,
    `xyz ${scale(nirt.origin, 1 / nirt.unit.mm).join(" ")}`,
    nirt.azimuth === undefined ? `dir ${nirt.direction.join(" ")}` : `ae ${nirt.frame().angles.join(" ")}`,
    `backout ${Number(nirt.backout)}`,
    `useair ${Number(nirt.air)}`,
    `overlap_claims ${nirt.claims}`,
    "attr -f",
    ...Array.from(nirt.attributes, (name) => `attr -- ${quoteWord(name)}`),
    ...STATEMENT_TYPES.map((type) => `fmt ${type} ${spell(nirt.formats[type])}`),
    `dest ${quoteWord(nirt.destination ?? "default")}\n`,
  ].join("\n");
}

const COMMANDS: Record<string, Form<Nirt>> = {
  s: method("", (nirt) => nirt.shoot()),
  xyz: method("[point]", (nirt, [point]) => {
    if (point) nirt.origin = point;
    else show(nirt, "x, y, z", nirt.origin, nirt.unit.mm);
  }),
  hv: method("[h:length v:length [d:length]]", (nirt, [h, v, d]) => {
    const frame = nirt.frame(), now = frame.toGrid(nirt.origin);
    if (h === undefined) return show(nirt, "h, v, d", now, nirt.unit.mm);
    if (v === undefined) throw invalid("hv takes h and v, and perhaps d");
    nirt.origin = [h, v, d ?? now[2]].map((part, axis) => scale(frame.axes[axis], part)).reduce(add);
  }),
  dir: method("[vector]", (nirt, [vector]) => {
    if (!vector) return show(nirt, "x, y, z", nirt.direction);
    if (!(length(vector) > 0 && length(vector) < Infinity)) throw invalid("a direction needs a length");
    [nirt.direction, nirt.azimuth] = [unit(vector), undefined];
  }),
  ae: method("[azimuth,elevation:angle]", (nirt, [angles]) => {
    if (!angles) return show(nirt, "az, el", nirt.frame().angles);
    if (Math.abs(angles[1]) > 90) throw invalid("an elevation is from -90 to 90 degrees");
    [nirt.direction, nirt.azimuth] = [scale(directionOf(...angles), -1), angles[0]];
  }),
  backout: method(
    "[0|1:boolean]",
    (nirt, [on]) => on === undefined ? nirt.say(`backout = ${Number(nirt.backout)}`) : void (nirt.backout = on),
  ),
  useair: method(
    "[0|1:boolean]",
    (nirt, [on]) => on === undefined ? nirt.say(`use_air = ${Number(nirt.air)}`) : void (nirt.air = on),
  ),
  units: method(
    "[unit]",
    (nirt, [name]) => name ? void (nirt.unit = new Unit(parseUnit(name))) : nirt.say(`units = '${nirt.unit.name}'`),
  ),
  overlap_claims: method("[resolve|rebuild_fastgen|rebuild_all|retain]", (nirt, [word]) => {
    if (word === undefined) return nirt.say(`${nirt.claims} (${CLAIM_RULES.indexOf(nirt.claims)})`);
    nirt.claims = /^[0-3]$/.test(word) ? CLAIM_RULES[Number(word)] : choose(word, CLAIM_RULES, "rule");
  }),
  attr: method("[-f] [-p] [name…]", (nirt, [flags, ...names]) => {
    if (flags.f) nirt.attributes.clear();
    nirt.addAttributes(names);
    for (const name of flags.p ? nirt.attributes : []) nirt.say(`"${name}"`);
  }),
  fmt: method("type:r|h|p|f|m|o|g [word…]", (nirt, [type, ...words]) => {
    if (words.length > 0) return void (nirt.formats[type] = statementOf(words));
    const [format, ...items] = nirt.formats[type];
    nirt.say(`Format: ${quoteWord(format)}\nItem(s): ${items.join(" ")}`);
  }, { usage: 'r|h|p|f|m|o|g ["format" item…]' }),
  print: method("item", (nirt, [item]) => {
    if (!Object.hasOwn(nirt.items, item)) throw invalid(`there is no item ${item}`);
    const value = nirt.items[item];
    nirt.say(typeof value === "number" && !Number.isInteger(value) ? general(value) : String(value));
  }),
  dest: method("[file|default]", (nirt, [path]) => {
    if (path === undefined) return nirt.say(`destination = '${nirt.destination ?? "stdout"}'`);
    if (path.startsWith("|")) throw invalid("a script of nirt starts no program; give nirt's result to Tcl's exec");
    nirt.destination = path === "default" ? undefined : path;
  }),
  statefile: method(
    "[file]",
    (nirt, [path]) => path ? void (nirt.stateFile = path) : nirt.say(`statefile = '${nirt.stateFile}'`),
  ),
  dump: method("", (nirt) => writeOutput(nirt.stateFile, stateOf(nirt))),
  load: method("", (nirt, _args, context) => runFile(nirt, nirt.stateFile, context)),
  draw: method("object…", (nirt, names) => void (nirt.objects = [...new Set([...nirt.objects, ...names])])),
  erase: method("object…", (nirt, names) => void (nirt.objects = nirt.objects.filter((name) => !names.includes(name)))),
  state: method("what:model_bounds", (nirt) => {
    const [min, max] = [nirt.scene.bounds.min, nirt.scene.bounds.max].map((corner) =>
      corner.map((part) => general(nirt.unit.fromMm(part))).join(", ")
    );
    nirt.say(`model_min = (${min})    model_max = (${max})`);
  }),
  q: method("", (nirt) => void (nirt.ended = true)),
  "?": method("", (nirt) => {
    for (const [name, { usage }] of Object.entries(COMMANDS)) nirt.say(usageLines({ name, usage })[0]);
  }),
};

/** These set up BRL-CAD's own ray tracer, or its terminal. */
const WITHOUT_EFFECT = ["bot_minpieces", "debug", "libdebug", "clear"];
const nesting = new WeakMap<Nirt, number>();

/** Runs commands up to the first that fails, or to `q`. `file` is where they are from. */
export async function runScript(nirt: Nirt, text: string, context: CommandContext, file?: string): Promise<void> {
  const where = (line: number): string => file === undefined ? "" : `${file}:${line}: `;
  let pause = performance.now() + SLICE_MS;
  for (const { words: [name, ...words], line } of parseScript(text, where)) {
    if (nirt.ended) return;
    if (WITHOUT_EFFECT.includes(name)) continue;
    try {
      if (!Object.hasOwn(COMMANDS, name)) {
        throw invalid(`nirt has no command "${name}"; it has ${Object.keys(COMMANDS).join(" ")}`);
      }
      await COMMANDS[name].run(
        name === "dest" && words[0]?.[0] === "|" ? words.slice(0, 1) : words,
        context,
        nirt,
        name,
      );
    } catch (cause) {
      if (!(cause instanceof BilletError) || cause.code === "limit") throw cause;
      throw new BilletError(cause.code, where(line) + cause.message, { cause });
    }
    if (performance.now() < pause) continue;
    await new Promise((resolve) => setTimeout(resolve));
    context.signal.throwIfAborted();
    pause = performance.now() + SLICE_MS;
  }
}

async function runFile(nirt: Nirt, path: string, context: CommandContext): Promise<void> {
  const depth = nesting.get(nirt) ?? 0;
  if (depth >= MOST_NESTING) {
    throw new BilletError("limit", `${path}: scripts load one another over ${MOST_NESTING} deep`);
  }
  const text = readSavedText(path, "nirt script", SMALL_MIB);
  using _script = holdInput(path);
  nesting.set(nirt, depth + 1);
  await runScript(nirt, text, context, path).finally(() => nesting.set(nirt, depth));
}

/** Runs a file if there is one of this name, or else takes on the built-in format. */
export async function useFormat(nirt: Nirt, name: string, context: CommandContext): Promise<void> {
  if ((await Deno.stat(name).catch(() => undefined))?.isDirectory === false) {
    nirt.inputs.use(holdInput(name));
    return await runFile(nirt, name, context);
  }
  const found = BUILT_IN.get(name.replace(/\.nrt$/, ""));
  if (!found) {
    throw new BilletError("not-found", `${name} is no file, and none of the formats ${[...BUILT_IN.keys()].join(" ")}`);
  }
  nirt.formats = { ...found.formats };
  if (found.unit) nirt.unit = new Unit(parseUnit(found.unit));
}
