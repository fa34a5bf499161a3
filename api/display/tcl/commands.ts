/** `dm_open`, and the two Tk commands that scripts use on what it makes. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { DisplayManager, type DisplayType } from "../../../webgpu/display_manager.ts";
import type { CommandGroup, Session } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command, method, subcommands } from "../../tcl/declare.ts";
import { formatList } from "../../tcl/list.ts";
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
      run: (args, context, session) =>
        args.length ? open.run(args, context, session) : session.state(NamedDisplays).names,
    },
    command("pack word…", {
      usage: "[configure] pathName… [option value…]\nforget pathName…",
      summary: "Shows displays in windows, or takes them off the screen.",
      differences: "Each display has a window of its own, so Tk's layout options have no effect.",
      run: pack,
    }),
    command("destroy [pathName…]", {
      summary: "Closes displays. As in Tk, a name that does not exist is passed over.",
      run: (names, _, session) => names.forEach((name) => session.state(NamedDisplays).find(name)?.close()),
    }),
  ],
};

const OPENING =
  "pathName type [-N height:integer] [-W width:integer] [-S|-s size:integer] [-i initproc] [-t 0|1:boolean] [-d dpy] [file]";

const open = method(OPENING, async (session: Session, [flags, name, typeName, output], context) => {
  const type = TYPES.get(typeName), displays = session.state(NamedDisplays);
  if (!type) throw context.usageError(`unknown display type "${typeName}"; use X, ogl, offscreen, plot or null`);
  if (output !== undefined && type !== "plot") throw context.usageError();
  if (name === "") throw context.usageError("the name is empty");
  if (displays.find(name) || await context.evaluate(formatList(["::namespace", "which", "-command", name]))) {
    throw new BilletError("exists", `"${name}" is already the name of a display or a command`);
  }
  const display = await DisplayManager.open({
    type: type === "window" && flags.t === false ? "offscreen" : type,
    width: flags.W ?? flags.S ?? flags.s,
    height: flags.N ?? flags.S ?? flags.s,
    display: flags.d,
    title: name,
    output,
  });
  displays.add(name, display);
  register(name, { display, session, observers: new Observers(session.tcl, name), debug: false });
  try {
    if (flags.i) await context.evaluate(`${flags.i} ${formatList([name])}`, { global: true });
  } catch (error) {
    display.close();
    throw error;
  }
  return name;
});

function register(name: string, object: DisplayObject): void {
  const { display, observers, session } = object, methods = subcommands(() => object, METHODS);
  session.tcl.register({
    name,
    ...methods,
    run(words, context) {
      if (object.debug) context.warn(formatList([name, ...words]));
      // Looking it up makes it the current display.
      session.state(NamedDisplays).get(name);
      return methods.run(words, context, undefined);
    },
    onDelete: () => display.close(),
  });
  display.on("pixels", () => void observers.notify());
  display.on("close", () => {
    observers.clear();
    session.tcl.unregister(name);
  });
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
