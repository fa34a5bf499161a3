import type { DisplayRectangle } from "../../../webgpu/frame.ts";
import type { DisplayInput } from "../../../webgpu/input.ts";
import { Trackball } from "../../view/trackball.ts";
import { type Action, actionsFor, type Workbench } from "./actions.ts";
import { buttonsOf, sliderOf } from "./panels.ts";
import type { Sheet } from "./sheet.ts";
import { keptSpan, movedCut } from "./subject.ts";

/** A press that moves fewer pixels than this is a click. */
const CLICK_SLOP = 4;
const DOUBLE_CLICK_MS = 350;
const ZOOM_PER_NOTCH = 1.15, ZOOM_PER_PIXEL = 1.01;

interface Drag {
  /** `click` becomes `orbit` once the pointer has moved. */
  mode: "click" | "orbit" | "pan" | "zoom" | "slide";
  /** Where the pointer last was. */
  x: number;
  y: number;
}

/** Turns the mouse and the keys into changes of the view. */
export class Controls {
  /** The action of the button under the pointer. */
  hovered: Action | undefined;
  readonly #sheet: Sheet;
  readonly #bench: Workbench;
  readonly #ball = new Trackball(1, 1);
  #drag: Drag | undefined;
  #lastClick = { time: -Infinity, x: 0, y: 0 };

  constructor(sheet: Sheet, bench: Workbench) {
    this.#sheet = sheet;
    this.#bench = bench;
  }

  /** Carries a spin on to the present. False if there is none. */
  spin(): boolean {
    const { state } = this.#bench, turn = this.#ball.advance();
    if (turn) state.camera = state.camera.turned(turn.matrix);
    return this.#ball.spinning;
  }

  /** Returns whether there may be something new to draw. */
  handle(input: DisplayInput): boolean {
    const { state } = this.#bench;
    if (input.type === "keyup") return false;
    if (input.type === "move") return this.#drag ? this.#move(this.#drag, input.x, input.y) : this.#hover(input);
    if (input.type === "wheel") state.camera = state.camera.zoomed(ZOOM_PER_NOTCH ** input.steps, input.x, input.y);
    else if (input.type === "release") this.#release();
    else if (input.type === "press") this.#press(input);
    else if (input.type === "keydown" && !input.control && !input.alt) this.#key(input.key);
    return true;
  }

  #key(typed: string): void {
    const key = typed.length === 1 ? typed.toLowerCase() : typed;
    const action = actionsFor(this.#bench.subject).find(({ keys }) => keys.includes(key));
    if (!action) return;
    const { state } = this.#bench, { rotation } = state.camera;
    state.message = "";
    action.run(this.#bench, key);
    if (state.camera.rotation !== rotation) this.#ball.reset();
  }

  #isOver({ x: left, y: top, width, height }: DisplayRectangle, x: number, y: number): boolean {
    const [across, down] = [x / this.#sheet.zoom - left, y / this.#sheet.zoom - top];
    return across >= 0 && across < width && down >= 0 && down < height;
  }

  #hover({ x, y }: { x: number; y: number }): boolean {
    const former = this.hovered;
    const buttons = this.#bench.state.controls ? buttonsOf(this.#sheet, this.#bench.subject) : [];
    this.hovered = buttons.find((button) => this.#isOver(button, x, y))?.action;
    return this.hovered !== former;
  }

  #press(input: DisplayInput & { button: string; x: number; y: number }): void {
    const { x, y } = input, { state } = this.#bench;
    this.#hover(input);
    if (this.hovered) return input.button === "left" ? this.#key(this.hovered.keys[0]) : undefined;
    const track = sliderOf(this.#sheet);
    state.message = "";
    if (state.cut && state.controls && this.#isOver({ ...track, x: track.x - 8, width: track.width + 16 }, x, y)) {
      this.#move(this.#drag = { mode: "slide", x, y }, x, y);
    } else if (input.button !== "left" || input.shift) this.#drag = { mode: "pan", x, y };
    else if (input.control) this.#drag = { mode: "zoom", x, y };
    else {
      // A press that catches a spinning model is not a click.
      this.#drag = { mode: this.#ball.spinning ? "orbit" : "click", x, y };
      this.#ball.resize(state.camera.width, state.camera.height);
      this.#ball.start(x, y);
    }
  }

  #move(drag: Drag, x: number, y: number): boolean {
    const { state, subject } = this.#bench;
    if (drag.mode === "click" && Math.hypot(x - drag.x, y - drag.y) < CLICK_SLOP) return false;
    if (drag.mode === "pan") state.camera = state.camera.panned(x - drag.x, y - drag.y);
    else if (drag.mode === "zoom") state.camera = state.camera.zoomed(ZOOM_PER_PIXEL ** (drag.y - y));
    else if (drag.mode !== "slide") {
      drag.mode = "orbit";
      const turn = this.#ball.move(x, y);
      if (turn) state.camera = state.camera.turned(turn.matrix);
    } else if (state.cut) {
      const track = sliderOf(this.#sheet);
      const [low, high] = [subject.bounds.min[state.cut.axis], subject.bounds.max[state.cut.axis]];
      state.cut = movedCut(state.cut, low + (high - low) * (x / this.#sheet.zoom - track.x) / track.width, subject);
    }
    [drag.x, drag.y] = [x, y];
    return true;
  }

  #release(): void {
    const drag = this.#drag;
    this.#drag = undefined;
    if (drag?.mode === "orbit") this.#ball.stop();
    if (drag?.mode !== "click") return;
    this.#ball.reset();
    this.#click(drag.x, drag.y);
  }

  #click(x: number, y: number): void {
    const { state, subject } = this.#bench, { camera } = state;
    const ray = camera.rayAt(x + 0.5, y + 0.5, subject.bounds);
    state.help = false;
    state.selection = subject.pick(ray, ...keptSpan(ray, state.cut));
    const last = this.#lastClick;
    this.#lastClick = { time: performance.now(), x, y };
    const double = this.#lastClick.time - last.time < DOUBLE_CLICK_MS &&
      Math.hypot(x - last.x, y - last.y) < CLICK_SLOP;
    if (double && state.selection) state.camera = camera.with({ center: state.selection.point });
  }
}
