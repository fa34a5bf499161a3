/** The methods of the Tcl command that `dm_open` makes. */
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { writeOutput } from "../../files/mod.ts";
import type { Session } from "../../host/session.ts";
import { type Form, method, type Methods, type Result, subcommands } from "../../tcl/declare.ts";
import { parseList } from "../../tcl/list.ts";
import { general, parseInteger } from "../../tcl/numbers.ts";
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

/** BRL-CAD's clients and servers add this to a port below 1024. */
const PORT_BASE = 5559;
const PORT_TRIES = 100;

function action(run: (display: DisplayManager) => Result): Form<DisplayObject> {
  return method("", ({ display }) => run(display));
}

/** A method that answers a setting when it has no arguments, and changes it when it has. */
function mode(name: "light" | "dashed" | "perspective" | "zbuffer" | "zclip"): Form<DisplayObject> {
  return method("[0|1:boolean]", ({ display }, [on]) => on === undefined ? display[name] : void (display[name] = on));
}

function color(name: "background" | "foreground"): Form<DisplayObject> {
  return method("[r,g,b:number]", ({ display }, [rgb]) => rgb ? void (display[name] = rgb) : display[name]);
}

const observer = subcommands(({ observers }: DisplayObject) => observers, {
  attach: method("obs [command]", (observers: Observers, [name, script]) => observers.attach(name, script)),
  detach: method("obs", (observers: Observers, [name]) => observers.detach(name)),
  show: method("", (observers: Observers) => observers.names),
});

export const METHODS: Methods<DisplayObject> = {
  bg: color("background"),
  bounds: method(
    "[xmin,xmax,ymin,ymax,zmin,zmax:number]",
    ({ display }, [bounds]) => bounds ? void (display.bounds = bounds) : display.bounds.map((limit) => general(limit)),
  ),
  clear: action((display) => display.clear()),
  close: action((display) => display.close()),
  configure: action((display) => display.sync()),
  debug: method("[0|1:boolean]", (object, [on]) => on === undefined ? object.debug : void (object.debug = on)),
  drawBegin: action((display) => display.drawBegin()),
  drawEnd: action((display) => display.drawEnd()),
  drawGeom: method("object…", drawObjects),
  drawLine: method("x1,y1,x2,y2:number", ({ display }, [[x1, y1, x2, y2]]) => display.drawLine(x1, y1, x2, y2)),
  drawPoint: method("x,y:number", ({ display }, [[x, y]]) => display.drawPoint(x, y)),
  drawSList: method("{path…}", (object, [list]) => drawObjects(object, parseList(list))),
  drawString: method(
    "str x:number y:number [size] [use_aspect:boolean]",
    ({ display }, [text, x, y, , useAspect = false]) => display.drawString(text, x, y, { useAspect }),
  ),
  drawVList: method("list", ({ display }, [list]) => parseVectorList(list).forEach((data) => display.drawOnce(data)), {
    usage: "{{command x y z}…}",
  }),
  fg: color("foreground"),
  flush: action((display) => display.flush()),
  get_aspect: action((display) => general(display.aspect)),
  light: mode("light"),
  linestyle: mode("dashed"),
  linewidth: method(
    "[width:number]",
    ({ display }, [width]) => width === undefined ? general(display.lineWidth) : void (display.lineWidth = width),
  ),
  listen: method("[port:integer]", ({ display }, [port]) => listen(display, port)),
  // BRL-CAD's own scripts add which eye the matrix is for.
  loadmat: method("matrix [eye]", ({ display }, [matrix]) => display.loadMatrix(matrix)),
  normal: action((display) => display.normal()),
  observer: { ...observer, run: (words, ...rest) => observer.run(words.length > 0 ? words : ["show"], ...rest) },
  perspective: mode("perspective"),
  png: method("file", async ({ display }, [path]) => writeOutput(path, await display.png())),
  refreshfb: action((display) => {
    display.drawFramebuffer();
    return display.sync();
  }),
  size: method("[width [height]]", ({ display }, words) => {
    if (words[0] === undefined) return [display.width, display.height];
    const [width, height = width] = words.join(" ").trim().split(/\s+/).map((side) => parseInteger(side, "a side"));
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
async function listen(display: DisplayManager, wanted: number | undefined): Promise<number> {
  if (wanted === undefined) return display.port ?? -1;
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
