/** Events on display managers. There is no Tk here, so this also has the parts of `bind` and `event` that they need. */
import { invalid } from "../../../ffi/billet_error.ts";
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { NamedDisplays } from "../../display/named_displays.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { method, type Methods, subcommands } from "../../tcl/declare.ts";
import { formatList, type TclValue } from "../../tcl/list.ts";
import { type BoundEvent, canonicalPattern, EventBindings, MOUSE_EVENTS } from "../event_bindings.ts";
import { keysymNumber } from "../input_names.ts";
import { declare } from "./declare.ts";
import { displayOf } from "./displays.ts";

/** The scripts that are bound to one display. */
class Scripts {
  readonly byPattern = new Map<string, string>();
  readonly #bindings: EventBindings;
  readonly #session: Session;
  readonly #display: DisplayManager;
  readonly #name: string;
  /** While `scriptFor` runs, takes the script in place of Tcl's event queue. */
  #collect: ((script: string) => void) | undefined;
  #muted = false;

  constructor(session: Session, display: DisplayManager, virtual: Record<string, string[]>) {
    const displays = session.state(NamedDisplays);
    [this.#session, this.#display] = [session, display];
    this.#name = displays.names.find((name) => displays.find(name) === display)!;
    this.#bindings = new EventBindings(display, virtual);
  }

  bind(pattern: string, script: string): void {
    if (script === "") this.byPattern.delete(pattern);
    else this.byPattern.set(pattern, script);
    this.#bindings.bind(pattern, script === "" ? undefined : (event) => this.#run(this.#guarded(script, event)));
  }

  /** The script that a made-up event would run, or nothing. */
  scriptFor(...event: Parameters<EventBindings["generate"]>): string {
    let found = "";
    this.#collect = (script) => found = script;
    try {
      this.#bindings.generate(...event);
    } finally {
      this.#collect = undefined;
    }
    return found;
  }

  /** Does `work`, and runs no binding for the events that it causes. */
  mute(work: () => void): void {
    this.#muted = true;
    try {
      work();
    } finally {
      this.#muted = false;
    }
  }

  #run(script: string): void {
    if (this.#collect) this.#collect(script);
    else if (!this.#muted) this.#session.tcl.post(script);
  }

  /** As in Tk, a binding may end early, and events that are still queued when their window closes are dropped. */
  #guarded(script: string, event: BoundEvent): string {
    const exits = ["break", "continue", "return"].flatMap((code) => ["on", code, "", ""]);
    const body = formatList(["::try", this.#substitute(script, event), ...exits]);
    if (event.type === "Destroy") return body;
    return formatList(["::if", `[::lsearch -exact [::dm_open] ${formatList([this.#name])}] >= 0`, body]);
  }

  #substitute(script: string, { type, detail, x, y, delta }: BoundEvent): string {
    const key = type.startsWith("Key") ? detail : "??";
    const code = keysymNumber(key);
    const fields: Record<string, TclValue> = {
      W: this.#name,
      x: Math.round(x),
      y: Math.round(y),
      w: this.#display.width,
      h: this.#display.height,
      b: type.startsWith("Button") ? detail : "??",
      D: delta,
      K: key,
      N: code ?? "??",
      A: code && code < 256 ? String.fromCharCode(code) : [...key].length === 1 ? key : "",
    };
    // Backslashes, unlike braces, keep a typed character as text inside a quoted word too.
    const quoted = (value: TclValue): string => String(value).replace(/[^\w.?:+-]/gu, "\\$&") || "{}";
    return script.replace(/%([%WxywhbDKNA])/g, (_, field: string) => field === "%" ? "%" : quoted(fields[field]));
  }
}

/** A session's virtual events and bindings. */
export class Events {
  readonly virtual: Record<string, string[]> = {};
  readonly #session: Session;
  readonly #scripts = new WeakMap<DisplayManager, Scripts>();

  constructor(session: Session) {
    this.#session = session;
  }

  on(window: string | DisplayManager): Scripts {
    const display = typeof window === "string" ? displayOf(this.#session, window) : window;
    if (!this.#scripts.has(display)) this.#scripts.set(display, new Scripts(this.#session, display, this.virtual));
    return this.#scripts.get(display)!;
  }

  define(name: string, patterns: readonly string[]): void {
    if (!/^<<[^<>]+>>$/.test(name)) throw invalid(`virtual event "${name}" is badly formed`);
    this.virtual[name] = [...new Set([...this.virtual[name] ?? [], ...patterns.map(canonicalPattern)])];
  }
}

const EVENT_METHODS: Methods<Events> = {
  add: method("virtual pattern…", (events, [name, ...patterns]) => events.define(name, patterns)),
  delete: method("virtual", (events, [name]) => void delete events.virtual[name]),
  info: method("[virtual]", ({ virtual }, [name]) => {
    return name === undefined ? Object.keys(virtual) : Object.hasOwn(virtual, name) ? virtual[name] : [];
  }),
  generate: method(
    "display pattern [-x x:integer] [-y y:integer] [-delta delta:integer]",
    async (events, [fields, name, pattern], context) => {
      await context.evaluate(events.on(name).scriptFor(pattern, fields), { global: true });
    },
  ),
};

export const eventCommands: SessionCommand[] = [
  declare(
    "tcl3dAddEvents = MOUSE_EVENTS",
    "Defines `<<LeftMousePress>>`, `<<MiddleMousePress>>` and `<<RightMousePress>>` for `bind`.",
    (_, __, session) => Object.entries(MOUSE_EVENTS).forEach((event) => session.state(Events).define(...event)),
  ),
  declare(
    "tcl3dAfterIdle cmd [arg…]",
    "Runs a command when Tcl is idle, and returns an id for `after cancel`.",
    ([command, ...args], context) => context.evaluate(formatList(["::after", "idle", command, formatList(args)])),
  ),
  declare(
    "bind display [pattern] [script] = EventBindings",
    "Tk's `bind` for a display, with `%W %x %y %w %h %b %D %K %N %A`. A script that starts with `+` is added.",
    ([name, text, script], _, session) => {
      const scripts = session.state(Events).on(name);
      if (text === undefined) return [...scripts.byPattern.keys()];
      const pattern = canonicalPattern(text);
      const old = scripts.byPattern.get(pattern);
      if (script === undefined) return old;
      scripts.bind(pattern, script.startsWith("+") ? [old, script.slice(1)].filter(Boolean).join("\n") : script);
    },
  ),
  {
    name: "event",
    summary:
      "Tk's `event` for displays: defines virtual events, and runs the binding for a made-up event. In TypeScript, `tcl3d.EventBindings`.",
    ...subcommands((session: Session) => session.state(Events), EVENT_METHODS),
  },
];
