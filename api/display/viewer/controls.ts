import type { DisplayInput } from "../../../webgpu/input.ts";
import { Trackball } from "../../view/trackball.ts";
import { actionsFor } from "./actions.ts";
import { revealSelection } from "./model/parts.ts";
import { typeInSearch } from "./part_actions.ts";
import type { Workbench } from "./subject.ts";
import { layout } from "./ui/layout.ts";
import type { Sheet } from "./ui/sheet.ts";
import { type Widget, widgetsAt } from "./ui/widget.ts";

/** A press that moves fewer pixels than this is a click. */
const CLICK_SLOP = 4;
const DOUBLE_CLICK_MS = 350;
const ZOOM_PER_NOTCH = 1.15, ZOOM_PER_PIXEL = 1.01;

interface Drag {
  /** `click` becomes `orbit` once the pointer has moved. */
  mode: "click" | "orbit" | "pan" | "zoom";
  /** Where the pointer last was. */
  x: number;
  y: number;
}

/** Turns the mouse and the keys into changes of the view. */
export class Controls {
  /** Where the pointer is, in points; nowhere while it drags the view. */
  pointer: readonly number[] = [];
  readonly #sheet: Sheet;
  readonly #bench: Workbench;
  readonly #ball = new Trackball(1, 1);
  #drag: Drag | undefined;
  /** What a widget that is being dragged does. */
  #slide: Widget["drag"];
  /** Tells apart the widgets that the pointer is over. */
  #hovered = "";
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
    if (input.type === "wheel") this.#wheel(input);
    else if (input.type === "release") this.#release();
    else if (input.type === "press") this.#press(input);
    else if (input.type === "keydown" && !input.control && !input.alt) {
      if (!(state.typing && typeInSearch(state, input.key))) this.key(input.key);
    }
    return true;
  }

  key(typed: string): void {
    const key = typed.length === 1 ? typed.toLowerCase() : typed;
    const action = actionsFor(this.#bench.subject).find(({ keys }) => keys.includes(key));
    if (!action) return;
    const { state } = this.#bench, { rotation } = state.camera;
    state.message = "";
    action.run(this.#bench, key);
    if (state.camera.rotation !== rotation) this.#ball.reset();
  }

  /** Moves the pointer to a pixel, and gives the widgets there. None if it is over the view. */
  #pointAt({ x, y }: { x: number; y: number }): Widget[] {
    this.pointer = [x / this.#sheet.zoom, y / this.#sheet.zoom];
    const under = widgetsAt(layout(this.#sheet, this.#bench, this.pointer), this.pointer);
    return under.some(({ fill }) => fill) ? under : [];
  }

  #hover(input: { x: number; y: number }): boolean {
    const { state, subject } = this.#bench, [former, { aim }] = [this.#hovered, state], under = this.#pointAt(input);
    this.#slide?.(this.pointer[0], this.pointer[1]);
    this.#hovered = under.filter(({ hover, tip }) => hover || tip).map(({ x, y }) => [x, y]).join();
    state.aim = state.spots && under.length === 0
      ? subject.model?.spotAt(input.x + 0.5, input.y + 0.5, state)
      : undefined;
    return this.#hovered !== former || state.aim !== aim || this.#slide !== undefined;
  }

  #wheel(input: { x: number; y: number; steps: number }): void {
    const { state } = this.#bench, under = this.#pointAt(input);
    if (under.length > 0) under.find(({ wheel }) => wheel)?.wheel?.(input.steps);
    else state.camera = state.camera.zoomed(ZOOM_PER_NOTCH ** input.steps, input.x, input.y);
  }

  #press(input: DisplayInput & { button: string; x: number; y: number }): void {
    const { x, y } = input, { state } = this.#bench, under = this.#pointAt(input);
    Object.assign(state, { message: "", typing: false });
    if (under.length > 0) {
      const widget = input.button === "left" ? under.find(({ press, drag }) => press || drag) : undefined;
      widget?.press?.(this.#isDouble(x, y));
      (this.#slide = widget?.drag)?.(this.pointer[0], this.pointer[1]);
    } else if (input.button !== "left" || input.shift) this.#drag = { mode: "pan", x, y };
    else if (input.control) this.#drag = { mode: "zoom", x, y };
    else {
      // A press that catches a spinning model is not a click.
      this.#drag = { mode: this.#ball.spinning ? "orbit" : "click", x, y };
      this.#ball.resize(state.camera.width, state.camera.height);
      this.#ball.start(x - state.camera.left, y);
    }
  }

  #move(drag: Drag, x: number, y: number): boolean {
    const { state } = this.#bench;
    if (drag.mode === "click" && Math.hypot(x - drag.x, y - drag.y) < CLICK_SLOP) return false;
    if (drag.mode === "pan") state.camera = state.camera.panned(x - drag.x, y - drag.y);
    else if (drag.mode === "zoom") state.camera = state.camera.zoomed(ZOOM_PER_PIXEL ** (drag.y - y));
    else {
      drag.mode = "orbit";
      const turn = this.#ball.move(x - state.camera.left, y);
      if (turn) state.camera = state.camera.turned(turn.matrix);
    }
    [drag.x, drag.y, this.pointer] = [x, y, []];
    return true;
  }

  #release(): void {
    const drag = this.#drag;
    this.#drag = this.#slide = undefined;
    if (drag?.mode === "orbit") this.#ball.stop();
    if (drag?.mode !== "click") return;
    this.#ball.reset();
    this.#click(drag.x, drag.y);
  }

  #click(x: number, y: number): void {
    const { state, subject } = this.#bench, { camera, spots } = state;
    state.help = false;
    if (spots) {
      const spot = subject.model?.spotAt(x + 0.5, y + 0.5, state);
      if (spot) state.spots = spots.length === 1 ? [spots[0], spot] : [spot];
      return;
    }
    state.selection = subject.pick(camera.rayAt(x + 0.5, y + 0.5, subject.bounds), state);
    const node = state.selection?.node;
    // A search that leaves out what was picked would keep the tree from following.
    if (node && !subject.model!.rows(state.open, state.query).includes(node)) state.query = "";
    revealSelection(state);
    if (this.#isDouble(x, y) && state.selection) state.camera = camera.with({ center: state.selection.point });
  }

  /** Notes a click, and tells whether it is the second of two. */
  #isDouble(x: number, y: number): boolean {
    const last = this.#lastClick;
    this.#lastClick = { time: performance.now(), x, y };
    return this.#lastClick.time - last.time < DOUBLE_CLICK_MS && Math.hypot(x - last.x, y - last.y) < CLICK_SLOP;
  }
}
