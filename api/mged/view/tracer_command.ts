/** `rt_gettrees`: a prepared scene as a Tcl command. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { solidPaths } from "../../geometry/edit/paths.ts";
import { along, subtract } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { Shotline } from "../../geometry/rays/shotline_types.ts";
import type { Scene } from "../../geometry/scene.ts";
import type { Session } from "../../host/session.ts";
import { command, method, type Methods, subcommands } from "../../tcl/declare.ts";
import { formatList, type TclValue } from "../../tcl/list.ts";
import type { ViewCommand } from "./view_command.ts";

class Tracer implements Disposable {
  readonly settings = { onehit: 0, no_bool: 0 };
  readonly #db: Database;
  readonly #scene: Scene;
  /** A scene of each solid by itself, for `no_bool`. */
  #solids: Scene[] | undefined;

  constructor(db: Database, scene: Scene) {
    [this.#db, this.#scene] = [db, scene];
  }

  shoot(origin: Vec3, direction: Vec3): TclValue[] {
    const { onehit, no_bool: apart } = this.settings;
    const scenes = !apart ? [this.#scene] : this.#solids ??= this.#scene.objects
      .flatMap((top) => solidPaths(this.#db, top)).map(({ path }) => this.#db.scene(path, { air: true }));
    const hits = scenes.flatMap((scene) => partitionsOf(scene.shotline(origin, direction)));
    // As in BRL-CAD, it counts entries and exits.
    return hits.sort(([a], [b]) => a - b).slice(0, Math.ceil(Math.abs(onehit) / 2) || Infinity).map(([, hit]) => hit);
  }

  [Symbol.dispose](): void {
    for (const scene of [this.#scene, ...this.#solids ?? []]) scene.close();
  }
}

function partitionsOf({ origin, direction, hits }: Shotline): [distance: number, TclValue][] {
  const end = (dist: number, normal: Vec3, surfno: number, solid: string): TclValue =>
    Object.entries({ dist, point: along(origin, direction, dist), normal, surfno, solid }).flat();
  return hits.map((hit) => [hit.in, [
    ...["in", end(hit.in, hit.normal, hit.face, hit.solid)],
    ...["out", end(hit.out, hit.exitNormal, hit.exitFace, hit.exitSolid)],
    ...["region", hit.region],
  ]]);
}

function setting({ settings }: Tracer, name: keyof Tracer["settings"], value: number | undefined): number {
  return settings[name] = value ?? settings[name];
}

const METHODS: Methods<Tracer> = {
  shootray: method(
    "[-R] origin:vector how:dir|at vector",
    (tracer, [, origin, how, vector]) => tracer.shoot(origin, how === "at" ? subtract(vector, origin) : vector),
    { usage: "{x y z} dir|at {x y z}" },
  ),
  onehit: method("[count:integer]", (tracer, [value]) => setting(tracer, "onehit", value)),
  no_bool: method("[0|1:0..1]", (tracer, [value]) => setting(tracer, "no_bool", value)),
  set: method(
    "[name:onehit|no_bool [value:integer]]",
    (tracer, [name, value]) => name ? setting(tracer, name, value) : Object.entries(tracer.settings),
  ),
  // A scene is prepared and checked when it is made.
  prep: method("[hasty]", () => {}),
  check: method("", () => {}),
};

/** The tracers that a session has made. Each lasts until its command is deleted. */
class Tracers implements Disposable {
  readonly #open = new Map<Tracer, string>();
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  add(name: string, tracer: Tracer): void {
    const methods = subcommands(() => tracer, METHODS);
    this.#open.set(tracer, name);
    this.#session.tcl.register({
      name,
      usage: methods.usage,
      run: (words, context) => methods.run(words, context, undefined),
      onDelete: () => {
        this.#open.delete(tracer);
        tracer[Symbol.dispose]();
      },
    });
  }

  has(name: string): boolean {
    return [...this.#open.values()].includes(name);
  }

  [Symbol.dispose](): void {
    for (const tracer of this.#open.keys()) tracer[Symbol.dispose]();
  }
}

export const tracerCommand: ViewCommand = command("rt_gettrees name [-u] object…", {
  ignores: "[-i]",
  summary: "Prepares objects for rays, with their air if `-u`, and makes a command whose methods are `shootray`, " +
    "`onehit`, `no_bool` and `set`. Lengths are millimetres.",
  differences: "A hit has no curvature, its `surfno` is Billet's own, and there is no `cutter`.",
  async run([flags, name, ...objects], context, { session }) {
    const tracers = session.state(Tracers);
    if (!tracers.has(name) && await context.evaluate(formatList(["::namespace", "which", "-command", name]))) {
      throw new BilletError("exists", `"${name}" is already the name of a command`);
    }
    const scene = await session.db.prepareScene(objects, { air: flags.u ?? false, signal: context.signal });
    for (const warning of scene.warnings) context.warn(warning);
    tracers.add(name, new Tracer(session.db, scene));
    return name;
  },
});
