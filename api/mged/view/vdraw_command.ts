/** `vdraw`: named lists of drawing steps, which are edited and then sent to the display. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import { method, type Methods, subcommands } from "../../tcl/declare.ts";
import { choose } from "../../tcl/grammar.ts";
import { parseInteger } from "../../tcl/numbers.ts";
import { hexOf, type Mark } from "../../view/marks.ts";
import { printf } from "../printf.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

/** BRL-CAD's codes of the steps that start a line, a polygon or a triangle; that continue one; and that make a point. */
const [MOVES, DRAWS, POINT] = [[0, 3, 8], [1, 4, 5, 9, 10], 12];
const PREFIX = "_VDRW";

interface StepList {
  name: string;
  color: Vec3;
  steps: { code: number; at: Vec3 }[];
}

class StepLists {
  readonly all: StepList[] = [];
  opened: StepList | undefined;

  get current(): StepList {
    if (!this.opened) throw new BilletError("state", "no list is open; use `vdraw open NAME`");
    return this.opened;
  }

  find(name: string): StepList | undefined {
    return this.all.find((list) => list.name === name);
  }

  /** The place that a word names: that of a step or, with `orEnd`, the one after the last. */
  indexOf(word: string, orEnd = false): number {
    const last = this.current.steps.length - (orEnd ? 0 : 1);
    if (last < 0) throw new BilletError("not-found", `the list ${this.current.name} is empty`);
    return parseInteger(word, "the index", 0, last);
  }
}

function markOf({ color, steps }: StepList): Mark {
  const lines: number[] = [], points: number[] = [];
  let pen: Vec3 | undefined;
  for (const { code, at } of steps) {
    if (code === POINT) points.push(...at);
    if (DRAWS.includes(code) && pen) lines.push(...pen, ...at);
    if (DRAWS.includes(code) || MOVES.includes(code)) pen = at;
  }
  return { color, lines, points };
}

/** A word that is a number, or else the one of `names` that it is the start of. */
function keyword<Name extends string>(word: string, names: Name[]): Name | undefined {
  return /^[a-z]/.test(word) ? choose(word, names, "argument") : undefined;
}

const METHODS: Methods<{ lists: StepLists; viewing: ViewSession }> = {
  open: method("[name]", ({ lists }, [name]) => {
    if (name === undefined) return lists.opened !== undefined;
    const found = lists.find(name);
    lists.opened = found ?? { name, color: [255, 255, 0], steps: [] };
    if (!found) lists.all.unshift(lists.opened);
    return !found;
  }),
  write: method("index|next code:0..18 vector", ({ lists }, [place, code, at]) => {
    const { steps } = lists.current;
    steps[keyword(place, ["next"]) ? steps.length : lists.indexOf(place, true)] = { code, at };
  }),
  insert: method("index code:0..18 vector", ({ lists }, [place, code, at]) => {
    lists.current.steps.splice(lists.indexOf(place, true), 0, { code, at });
  }),
  delete: method("index|last|all", ({ lists }, [place]) => {
    const { steps } = lists.current, which = keyword(place, ["last", "all"]);
    if (which) steps.splice(which === "all" ? 0 : -1);
    else steps.splice(lists.indexOf(place), 1);
  }),
  read: method("index|color|length|name", ({ lists }, [place]) => {
    const { name, color, steps } = lists.current, which = keyword(place, ["color", "length", "name"]);
    if (which) return { name, color: hexOf(color), length: steps.length }[which];
    const { code, at } = steps[lists.indexOf(place)];
    return printf("%d %.12e %.12e %.12e", [code, ...at]);
  }),
  params: method("color|name value", ({ lists }, [key, value], context) => {
    const list = lists.current;
    if (choose(key, ["color", "name"], "parameter") === "name") {
      if ((lists.find(value) ?? list) !== list) throw new BilletError("exists", `there is already a list ${value}`);
      list.name = value;
      return 0;
    }
    if (!/^(0x)?[\da-f]{1,6}$/i.test(value)) throw context.usageError(`a colour is rrggbb in hex, not "${value}"`);
    list.color = [16, 8, 0].map((shift) => parseInt(value, 16) >> shift & 255) as Vec3;
  }),
  send: method("", ({ lists: { current }, viewing: { marks, session } }) => {
    if (session.database?.has(PREFIX + current.name)) return -1;
    marks.set(PREFIX + current.name, markOf(current));
    return 0;
  }),
  vlist: method("list|delete [name]", ({ lists }, [action, name], context) => {
    if (choose(action, ["list", "delete"], "argument") === "list") return lists.all.map((list) => list.name);
    if (name === undefined) throw context.usageError();
    const list = lists.find(name);
    if (!list) throw new BilletError("not-found", `there is no list ${name}`);
    lists.all.splice(lists.all.indexOf(list), 1);
    if (lists.opened === list) lists.opened = lists.all.at(-1);
  }),
};

export const vdrawCommand: ViewCommand = {
  name: "vdraw",
  summary:
    "Builds named lists of moves (0), draws (1), polygons (2 to 6) and points (12) in millimetres, and displays them.",
  differences: "Polygons are outlined. Subcommands may be shortened, as the manual says.",
  ...subcommands((viewing: ViewSession) => ({ lists: viewing.session.state(StepLists), viewing }), METHODS, {
    shortened: true,
  }),
};
