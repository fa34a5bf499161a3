import { invalid } from "../../ffi/billet_error.ts";
import type { DisplayManager } from "../../webgpu/display_manager.ts";
import type { DisplayInput } from "../../webgpu/input.ts";
import { keysymName, keysymNumber } from "./input_names.ts";

/** An event on a display, in Tk's terms. */
export interface BoundEvent {
  /** Tk's name of the kind of event, or a virtual event's name with its `<<` and `>>`. */
  type: string;
  /** The button (`1` left, `2` middle, `3` right) or the keysym; otherwise empty. */
  detail: string;
  /** Those of `Shift`, `Control`, `Alt`, `B1`, `B2` and `B3` that were held. */
  modifiers: readonly string[];
  /** The pointer, in pixels from the left. */
  x: number;
  /** The pointer, in pixels from the top. */
  y: number;
  /** How far the wheel turned: 120 for a notch away from the user. */
  delta: number;
}

type Pattern = Pick<BoundEvent, "type" | "detail" | "modifiers">;

/** Tcl3D's virtual mouse events, and the events that set them off. */
export const MOUSE_EVENTS: Readonly<Record<string, readonly string[]>> = {
  "<<LeftMousePress>>": ["<ButtonPress-1>"],
  "<<MiddleMousePress>>": ["<ButtonPress-2>"],
  "<<RightMousePress>>": ["<ButtonPress-3>", ...Deno.build.os === "darwin" ? ["<Control-ButtonPress-1>"] : []],
};

const TYPES = "ButtonPress ButtonRelease Motion MouseWheel KeyPress KeyRelease Configure Expose Destroy".split(" ");
const MODIFIERS = ["Control", "Shift", "Alt", "B1", "B2", "B3"];
const SYNONYMS = new Map(
  Object.entries({ Button: "ButtonPress", Key: "KeyPress", Button1: "B1", Button2: "B2", Button3: "B3" }),
);
const BUTTONS = { left: "1", middle: "2", right: "3" };
/** The web's names of keys, where Tk's differ. */
const KEYSYMS = new Map(Object.entries({
  Enter: "Return",
  Backspace: "BackSpace",
  PageUp: "Prior",
  PageDown: "Next",
  Shift: "Shift_L",
  Control: "Control_L",
  Alt: "Alt_L",
  Meta: "Super_L",
  CapsLock: "Caps_Lock",
}));

/**
 * Listeners for a display's events, chosen by Tk's patterns such as `<B1-Motion>`, `<Key-Escape>` and the virtual
 * `<<LeftMousePress>>`. As in Tk, an event runs only the most specific binding that fits.
 *
 * @example
 * ```ts
 * import { DisplayManager, tcl3d } from "../../mod.ts";
 *
 * using display = await DisplayManager.open({ type: "null" });
 * using bindings = new tcl3d.EventBindings(display);
 * bindings.bind("<<LeftMousePress>>", ({ x, y }) => console.log(x, y));
 * display.inject({ type: "press", button: "left", x: 10, y: 20 });
 * ```
 */
export class EventBindings implements Disposable {
  readonly #listeners = new Map<string, (event: BoundEvent) => void>();
  readonly #virtual: Readonly<Record<string, readonly string[]>>;
  readonly #held = new Set<string>();
  readonly #subscriptions: (() => void)[];
  #pointer = { x: 0, y: 0 };

  /** Listens to a display. `virtual` gives the patterns behind each virtual event, and may change later. */
  constructor(display: DisplayManager, virtual: Readonly<Record<string, readonly string[]>> = MOUSE_EVENTS) {
    this.#virtual = virtual;
    this.#subscriptions = [
      display.on("input", (input) => this.#receive(input)),
      display.on("resize", () => ["<Configure>", "<Expose>"].forEach((pattern) => this.generate(pattern))),
      display.on("close", () => this.generate("<Destroy>")),
    ];
  }

  /** Sets the listener of a pattern, in place of any before. Without one, it removes the binding. */
  bind(pattern: string, listener?: (event: BoundEvent) => void): void {
    if (listener) this.#listeners.set(canonicalPattern(pattern), listener);
    else this.#listeners.delete(canonicalPattern(pattern));
  }

  /** Runs the binding for a made-up event. The display's other listeners do not see it; `inject` reaches them all. */
  generate(pattern: string, fields: Partial<Pick<BoundEvent, "x" | "y" | "delta">> = {}): void {
    this.#dispatch({ ...this.#pointer, delta: 0, ...fields, ...parsePattern(pattern) });
  }

  /** Stops listening. */
  [Symbol.dispose](): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe();
  }

  #receive(input: DisplayInput): void {
    if ("x" in input) this.#pointer = { x: input.x, y: input.y };
    const keys = [input.control && "Control", input.shift && "Shift", input.alt && "Alt"].filter((key) => !!key);
    const modifiers = [...keys as string[], ...this.#held];
    if (input.type === "press") this.#held.add(`B${BUTTONS[input.button]}`);
    if (input.type === "release") this.#held.delete(`B${BUTTONS[input.button]}`);
    const delta = input.type === "wheel" ? Math.round(120 * input.steps) : 0;
    this.#dispatch({ ...this.#pointer, ...describe(input), modifiers, delta });
  }

  #dispatch(event: BoundEvent): void {
    let best: { score: number; listener: (event: BoundEvent) => void } | undefined;
    for (const [name, listener] of this.#listeners) {
      for (const [index, text] of [name, ...this.#virtual[name] ?? []].entries()) {
        const { type, detail, modifiers } = parsePattern(text);
        if (type !== event.type || (detail && detail !== event.detail)) continue;
        if (!modifiers.every((modifier) => event.modifiers.includes(modifier))) continue;
        // A named key or button counts most, then each modifier; a physical event beats a virtual one.
        const score = (detail ? 100 : 0) + 2 * modifiers.length + (index === 0 ? 1 : 0);
        if (score >= (best?.score ?? 0)) best = { score, listener };
      }
    }
    best?.listener(event);
  }
}

/** The one spelling of a pattern that has several: `<1>` and `<Button-1>` are `<ButtonPress-1>`. */
export function canonicalPattern(text: string): string {
  const { type, detail, modifiers } = parsePattern(text);
  return type.startsWith("<<") ? type : `<${[...modifiers, type, detail].filter(Boolean).join("-")}>`;
}

function parsePattern(text: string): Pattern {
  if (/^<<[^<>]+>>$/.test(text)) return { type: text, detail: "", modifiers: [] };
  if (/^[^<]$/u.test(text)) return { type: "KeyPress", detail: keysymOf(text), modifiers: [] };
  const words = /^<([^<>]+)>$/.exec(text)?.[1].split("-").map((word) => SYNONYMS.get(word) ?? word) ?? [];
  const modifiers = MODIFIERS.filter((modifier) => words.includes(modifier));
  const rest = words.filter((word) => !MODIFIERS.includes(word));
  if (rest.length === 1 && !TYPES.includes(rest[0])) rest.unshift(/^[1-5]$/.test(rest[0]) ? "ButtonPress" : "KeyPress");
  const [type = "", detail = ""] = rest;
  const keysym = keysymNumber(detail);
  if (rest.length === 2 && type.startsWith("Key") && keysym && TYPES.includes(type)) {
    return { type, detail: keysymName(keysym)!, modifiers };
  }
  const isButton = rest.length === 2 && type.startsWith("Button") && /^[1-5]$/.test(detail);
  if (TYPES.includes(type) && (rest.length === 1 || isButton)) return { type, detail, modifiers };
  throw invalid(`bad event "${text}": the types are ${TYPES.join(", ")}; the modifiers are ${MODIFIERS.join(", ")}`);
}

function describe(input: DisplayInput): Pick<BoundEvent, "type" | "detail"> {
  switch (input.type) {
    case "press":
    case "release":
      return { type: input.type === "press" ? "ButtonPress" : "ButtonRelease", detail: BUTTONS[input.button] };
    case "keydown":
    case "keyup":
      return { type: input.type === "keydown" ? "KeyPress" : "KeyRelease", detail: keysymOf(input.key) };
    default:
      return { type: input.type === "move" ? "Motion" : "MouseWheel", detail: "" };
  }
}

/** The key that a display's input has for a keysym. */
export function keyOf(keysym: string): string {
  const code = keysymNumber(keysym) ?? Infinity;
  if (code < 256) return String.fromCharCode(code);
  const named = [...KEYSYMS].find(([, each]) => each === keysym.replace(/_R$/, "_L"))?.[0];
  return named ?? keysym.replace(/^(?=(Left|Right|Up|Down)$)/, "Arrow");
}

function keysymOf(key: string): string {
  if (/^[ -\xff]$/.test(key)) return keysymName(key.charCodeAt(0)) ?? key;
  return KEYSYMS.get(key) ?? key.replace(/^Arrow/, "");
}
