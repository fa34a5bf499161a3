/** `dm_open`, and the two Tk commands that scripts use on what it makes. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { DisplayManager, type DisplayOptions, type DisplayType } from "../../../webgpu/display_manager.ts";
import type { CommandGroup, Session } from "../../host/session.ts";
import type { CommandContext, CommandResult } from "../../tcl/command.ts";
import { formatList } from "../../tcl/list.ts";
import { parseBoolean, parseInteger } from "../../tcl/numbers.ts";
import { readOptions } from "../../tcl/options.ts";
import { NamedDisplays } from "../named_displays.ts";
import { type DisplayObject, METHODS } from "./methods.ts";
import { Observers } from "./observers.ts";

const TYPES: ReadonlyMap<string, DisplayType> = new Map([
  ...["X", "ogl", "wgl", "tk", "window"].map((name): [string, DisplayType] => [name, "window"]),
  ["offscreen", "offscreen"],
  ["swrast", "offscreen"],
  ["plot", "plot"],
  ["null", "null"],
  ["nu", "null"],
]);

export const displayGroup: CommandGroup = {
  commands: [
    {
      name: "dm_open",
      usage: "[pathName type [-N height] [-W width] [-S size] [-i initproc] [-t 0|1] [-d dpy]]\n" +
        "pathName plot [options] file",
      summary: "Opens a display manager and makes a command of its name, or lists those that are open.",
      differences:
        "The types are X or ogl (a WebGPU window), offscreen, plot and null. There is no Tk: with -t 0 the " +
        "display draws off screen until `pack` gives it a window of its own, and its parent need not exist.",
      run: (args, context, session) => args.length ? open(args, context, session) : session.state(NamedDisplays).names,
    },
    {
      name: "pack",
      usage: "[configure] pathName… [option value…]\nforget pathName…",
      summary: "Shows displays in windows, or takes them off the screen.",
      differences: "Each display has a window of its own, so Tk's layout options have no effect.",
      arity: [1],
      run: pack,
    },
    {
      name: "destroy",
      usage: "[pathName…]",
      summary: "Closes displays. As in Tk, a name that does not exist is passed over.",
      run: (names, _, session) => names.forEach((name) => session.state(NamedDisplays).find(name)?.close()),
    },
  ],
};

async function open(
  [name, typeName, ...words]: string[],
  context: CommandContext,
  session: Session,
): Promise<string> {
  if (typeName === undefined) throw context.usageError();
  const type = TYPES.get(typeName);
  if (!type) throw context.usageError(`unknown display type "${typeName}"; use X, ogl, offscreen, plot or null`);
  const { flags, operands } = readOptions(words, context, "N:W:S:s:i:t:d:", { most: type === "plot" ? 1 : 0 });
  const displays = session.state(NamedDisplays);
  if (name === "") throw context.usageError("the name is empty");
  if (displays.find(name) || await context.evaluate(formatList(["::namespace", "which", "-command", name]))) {
    throw new BilletError("exists", `"${name}" is already the name of a display or a command`);
  }
  const display = await DisplayManager.open({ ...optionsOf(type, flags), title: name, output: operands[0] });
  displays.add(name, display);
  register(name, { display, session, observers: new Observers(session.tcl, name), debug: false });
  try {
    if (flags.get("i")) await context.evaluate(`${flags.get("i")} ${formatList([name])}`, { global: true });
  } catch (error) {
    display.close();
    throw error;
  }
  return name;
}

function optionsOf(type: DisplayType, flags: Map<string, string>): DisplayOptions {
  const side = (letter: string, what: string): number | undefined => {
    const word = flags.get(letter) ?? flags.get("S") ?? flags.get("s");
    return word === undefined ? undefined : parseInteger(word, what);
  };
  const topLevel = parseBoolean(flags.get("t") ?? "1", "-t");
  return {
    type: type === "window" && !topLevel ? "offscreen" : type,
    width: side("W", "the width"),
    height: side("N", "the height"),
    display: flags.get("d"),
  };
}

function register(name: string, object: DisplayObject): void {
  const { display, observers, session } = object;
  session.tcl.register({
    name,
    usage: "method [argument…]",
    summary: `A display manager. Its methods are ${Object.keys(METHODS).join(", ")}.`,
    arity: [1],
    run: ([method, ...args], context) => invoke(object, name, method, args, context),
    onDelete: () => display.close(),
  });
  display.on("pixels", () => void observers.notify());
  display.on("close", () => {
    observers.clear();
    session.tcl.unregister(name);
  });
}

function invoke(
  object: DisplayObject,
  name: string,
  method: string,
  args: string[],
  context: CommandContext,
): CommandResult | Promise<CommandResult> {
  if (!Object.hasOwn(METHODS, method)) {
    const known = Object.keys(METHODS).join(", ");
    throw new BilletError("invalid-argument", `unknown method "${method}": must be one of ${known}`);
  }
  const { usage, counts, run } = METHODS[method];
  if (counts ? !counts.includes(args.length) : args.length === 0) {
    throw new BilletError("invalid-argument", `usage: ${name} ${method} ${usage}`.trimEnd());
  }
  if (object.debug) context.warn(formatList([name, method, ...args]));
  // Looking it up makes it the current display.
  object.session.state(NamedDisplays).get(name);
  return run(object, args);
}

async function pack(args: string[], context: CommandContext, session: Session): Promise<void> {
  const words = args[0] === "configure" || args[0] === "forget" ? args.slice(1) : args;
  const firstOption = words.findIndex((word) => word.startsWith("-"));
  const names = firstOption < 0 ? words : words.slice(0, firstOption);
  if (names.length === 0 || (words.length - names.length) % 2) throw context.usageError();
  for (const display of names.map((name) => session.state(NamedDisplays).get(name))) {
    if (args[0] === "forget") display.hide();
    else await display.show();
  }
}
