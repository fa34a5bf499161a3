/** A trackball for each display. Togl's display callback is the display's `<Expose>` binding here. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { DisplayInput } from "../../../webgpu/input.ts";
import { multiply } from "../../geometry/math/matrix.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { Trackball } from "../../view/trackball.ts";
import { declare, declareOn, real } from "./declare.ts";
import { displayOf } from "./displays.ts";
import { Events } from "./event_commands.ts";

const FRAME_MS = 16;

/** A display's trackball, and the redrawing that its turns ask for. */
class Attached {
  readonly ball: Trackball;
  readonly display: DisplayManager;
  readonly #session: Session;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #drawing = false;
  #stale = false;
  #stopFollowing: (() => void)[] = [];

  constructor(session: Session, display: DisplayManager) {
    [this.#session, this.display] = [session, display];
    this.ball = new Trackball(display.width, display.height);
    display.on("resize", ({ width, height }) => this.ball.resize(width, height));
    display.on("close", () => clearTimeout(this.#timer));
  }

  /** Turns with the left button of these displays, in place of any before. */
  follow(displays: DisplayManager[]): void {
    for (const stop of this.#stopFollowing) stop();
    this.#stopFollowing = [...new Set(displays)].map((display) => display.on("input", (input) => this.#handle(input)));
  }

  #handle(input: DisplayInput): void {
    if (input.type === "move" && this.ball.move(input.x, input.y)) this.redraw();
    if (!("button" in input) || input.button !== "left") return;
    if (input.type === "press") return void this.ball.start(input.x, input.y);
    this.ball.stop();
    if (this.ball.spinning) this.redraw();
  }

  /** Queues one redraw, and goes on while the ball spins. One is never queued behind another, however slow it is. */
  async redraw(): Promise<void> {
    this.#stale = true;
    if (this.#drawing || this.display.closed) return;
    clearTimeout(this.#timer);
    const script = this.#session.state(Events).on(this.display).scriptFor("<Expose>");
    if (script === "") return;
    [this.#drawing, this.#stale] = [true, false];
    const started = performance.now();
    // A script that fails would fail again in every frame.
    const failed = await this.#session.tcl.post(script) === undefined;
    this.#drawing = false;
    if (failed || this.display.closed || !(this.#stale || this.ball.spinning)) return;
    this.#timer = setTimeout(() => this.redraw(), Math.max(0, started + FRAME_MS - performance.now()));
  }
}

const attached = new WeakMap<DisplayManager, Attached>();

const onBall = declareOn((name, session) => {
  const it = attached.get(displayOf(session, name));
  if (!it) throw new BilletError("state", `${name} has no trackball; call tcl3dTbInit first`);
  return it;
});

export const trackballCommands: SessionCommand[] = [
  declare(
    "tcl3dTbInit toglwin = Trackball",
    "Gives a display a trackball at rest, with spin on.",
    ([name], _, session) => {
      const display = displayOf(session, name);
      if (attached.has(display)) attached.get(display)!.ball.reset();
      else attached.set(display, new Attached(session, display));
    },
  ),
  declare(
    "tcl3dOsgAddTrackballBindings toglwin osgwin = Trackball",
    "Gives the second display a trackball, which the left button of either turns. They may be the same.",
    (names, _, session) => {
      const [source, display] = names.map((name) => displayOf(session, name));
      if (!attached.has(display)) attached.set(display, new Attached(session, display));
      attached.get(display)!.follow([source, display]);
    },
  ),
  onBall(
    "tcl3dTbReshape toglwin w,h:number = Trackball",
    "Sets its size, which also follows the display's.",
    ({ ball }, [size]) => ball.resize(...size),
  ),
  onBall(
    "tcl3dTbAnimate toglwin animate:boolean = Trackball",
    "Whether it spins on after a release.",
    ({ ball }, [flag]) => {
      ball.animate = flag;
    },
  ),
  onBall(
    "tcl3dTbStartMotion toglwin x,y:number = Trackball",
    "Grabs it, which stops a spin.",
    ({ ball }, [at]) => void ball.start(...at),
  ),
  onBall("tcl3dTbMotion toglwin x,y:number = Trackball", "Drags it, and queues the `<Expose>` binding.", (it, [at]) => {
    if (it.ball.move(...at)) void it.redraw();
  }),
  onBall("tcl3dTbStopMotion toglwin = Trackball", "Lets go. While it spins, `<Expose>` runs each frame.", (it) => {
    it.ball.stop();
    if (it.ball.spinning) void it.redraw();
  }),
  onBall(
    "tcl3dTbMatrix toglwin = Trackball",
    "Turns the display's loaded matrix about the view's centre, and returns the rotation row by row.",
    ({ ball, display }) => {
      ball.advance();
      display.loadMatrix(multiply(ball.matrix, [...display.matrix]));
      return ball.matrix.map(real);
    },
  ),
];
