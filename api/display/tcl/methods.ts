/** The methods of the Tcl command that `dm_open` makes. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { Session } from "../../host/session.ts";
import { writeOutput } from "../../files/mod.ts";
import type { CommandResult } from "../../tcl/command.ts";
import { parseList } from "../../tcl/list.ts";
import { general, parseBoolean, parseInteger, parseNumber, parseNumbers } from "../../tcl/numbers.ts";
import { wireframeLines } from "../wireframe_lines.ts";
import type { Observers } from "./observers.ts";
import { parseVectorList } from "./vector_list.ts";

/** A display, and what only its Tcl command knows. */
export interface DisplayObject {
  display: DisplayManager;
  session: Session;
  observers: Observers;
  debug: boolean;
}

export interface Method {
  usage: string;
  /** The counts of arguments that it takes; any but none if this is left out. */
  counts?: number[];
  run(object: DisplayObject, args: string[]): CommandResult | Promise<CommandResult>;
}

/** BRL-CAD's clients and servers add this to a port below 1024. */
const PORT_BASE = 5559;
const PORT_TRIES = 100;

function action(run: (display: DisplayManager) => void | Promise<void>): Method {
  return { usage: "", counts: [0], run: ({ display }) => run(display) };
}

/** A method that answers a setting when it has no arguments, and changes it when it has. */
function setting(
  usage: string,
  counts: number[],
  get: (object: DisplayObject) => CommandResult,
  set: (object: DisplayObject, args: string[]) => void,
): Method {
  return { usage, counts: [0, ...counts], run: (object, args) => args.length ? void set(object, args) : get(object) };
}

function mode(name: "light" | "dashed" | "perspective" | "zbuffer" | "zclip"): Method {
  return setting("[0|1]", [1], ({ display }) => display[name], ({ display }, [word]) => {
    display[name] = parseBoolean(word, "the mode");
  });
}

function color(name: "background" | "foreground"): Method {
  return setting('["r g b"]', [1, 3], ({ display }) => display[name], ({ display }, args) => {
    const [red, green, blue] = parseNumbers(args, "a colour", 3);
    display[name] = [red, green, blue];
  });
}

export const METHODS: Readonly<Record<string, Method>> = {
  bg: color("background"),
  bounds: setting(
    "[xmin xmax ymin ymax zmin zmax]",
    [1, 6],
    ({ display }) => display.bounds.map((limit) => general(limit)),
    ({ display }, args) => display.bounds = parseNumbers(args, "bounds", 6),
  ),
  clear: action((display) => display.clear()),
  close: action((display) => display.close()),
  configure: action((display) => display.sync()),
  debug: setting("[0|1]", [1], ({ debug }) => debug, (object, [word]) => object.debug = parseBoolean(word, "the mode")),
  drawBegin: action((display) => display.drawBegin()),
  drawEnd: action((display) => display.drawEnd()),
  drawGeom: { usage: "object…", run: drawObjects },
  drawLine: {
    usage: "x1 y1 x2 y2",
    counts: [1, 2, 4],
    run({ display }, args) {
      const [x1, y1, x2, y2] = parseNumbers(args, "a line", 4);
      display.drawLine(x1, y1, x2, y2);
    },
  },
  drawPoint: {
    usage: "x y",
    counts: [1, 2],
    run({ display }, args) {
      const [x, y] = parseNumbers(args, "a point", 2);
      display.drawPoint(x, y);
    },
  },
  drawSList: { usage: "{path…}", counts: [1], run: (object, [list]) => drawObjects(object, parseList(list)) },
  drawString: {
    usage: "str x y size use_aspect",
    counts: [3, 4, 5],
    run({ display }, [text, x, y, , useAspect = "0"]) {
      const options = { useAspect: parseBoolean(useAspect, "use_aspect") };
      display.drawString(text, parseNumber(x, "x"), parseNumber(y, "y"), options);
    },
  },
  drawVList: {
    usage: "{{command x y z}…}",
    counts: [1],
    run: ({ display }, [list]) => parseVectorList(list).forEach((data) => display.drawOnce(data)),
  },
  fg: color("foreground"),
  flush: action((display) => display.flush()),
  get_aspect: { usage: "", counts: [0], run: ({ display }) => general(display.aspect) },
  light: mode("light"),
  linestyle: mode("dashed"),
  linewidth: setting("[width]", [1], ({ display }) => general(display.lineWidth), ({ display }, [width]) => {
    display.lineWidth = parseNumber(width, "the width");
  }),
  listen: { usage: "[port]", counts: [0, 1], run: listen },
  loadmat: {
    usage: "mat",
    counts: [1, 2, 16],
    // BRL-CAD's own scripts add which eye the matrix is for.
    run: ({ display }, args) => display.loadMatrix(parseNumbers(args.length > 2 ? args : args[0], "a matrix", 16)),
  },
  normal: action((display) => display.normal()),
  observer: { usage: "attach obs [command] | detach obs | show", counts: [0, 1, 2, 3], run: observer },
  perspective: mode("perspective"),
  png: {
    usage: "file",
    counts: [1],
    run: async ({ display }, [path]) => writeOutput(path, await display.png()),
  },
  refreshfb: action((display) => {
    display.drawFramebuffer();
    return display.sync();
  }),
  size: setting("[width height]", [1, 2], ({ display }) => [display.width, display.height], ({ display }, args) => {
    const [width, height = width] = args.join(" ").trim().split(/\s+/).map((side) => parseInteger(side, "a side"));
    display.resize(width, height);
  }),
  sync: action((display) => {
    display.flush();
    return display.sync();
  }),
  zbuffer: mode("zbuffer"),
  zclip: mode("zclip"),
};

/** Draws the wireframes of objects or paths of the open database. */
function drawObjects({ display, session }: DisplayObject, paths: string[]): void {
  if (paths.length === 0) return;
  const wireframe = session.db.wireframe(paths);
  for (const warning of wireframe.warnings) session.tcl.warn(warning);
  display.drawOnce(wireframeLines(wireframe, ({ color }) => color ?? display.foreground));
}

/** As in BRL-CAD, a port that is taken gives way to the next. Answers the port, or -1 for none. */
async function listen({ display }: DisplayObject, args: string[]): Promise<number> {
  if (args.length === 0) return display.port ?? -1;
  const wanted = parseInteger(args[0], "the port");
  if (wanted < 0) {
    display.stopListening();
    return -1;
  }
  const first = wanted < 1024 ? wanted + PORT_BASE : wanted;
  for (let port = first;; port++) {
    try {
      return await display.listen(port);
    } catch (error) {
      const taken = (error as Error).cause instanceof Deno.errors.AddrInUse;
      if (!taken || port === first + PORT_TRIES) throw error;
    }
  }
}

function observer({ observers }: DisplayObject, [verb = "show", name, script]: string[]): CommandResult {
  if (verb === "show" && name === undefined) return observers.names;
  if (verb === "attach" && name !== undefined) return observers.attach(name, script);
  if (verb === "detach" && name !== undefined && script === undefined) return observers.detach(name);
  throw new BilletError("invalid-argument", `usage: observer ${METHODS.observer.usage}`);
}
