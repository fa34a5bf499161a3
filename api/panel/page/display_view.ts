/// <reference lib="dom" />
import type { DisplayInput, DisplayModifiers } from "../../../webgpu/input.ts";
import type { WidgetOf } from "../widget.ts";
import { el, textButton } from "./dom.ts";
import type { View, ViewContext } from "./view.ts";

/** Every frame is read back and sent whole, so a larger area is drawn at this size and stretched. */
export const LONGEST_SIDE = 2048;

/** A drawing area: the frames of a display manager, which gets the mouse, the keys and the size in return. */
export function displayView(area: WidgetOf<"display">, { link, panel }: ViewContext): View<typeof area> {
  const { name } = area;
  const canvas = el("canvas", { tabIndex: 0, role: "application" });
  const start = textButton("Start", () => link.tell("fillDisplay", panel, name), "primary");
  const element = el("div", {}, canvas, start);
  const send = (input: DisplayInput): void => void link.tell("displayInput", panel, name, input);
  const modifiers = (event: MouseEvent | KeyboardEvent): DisplayModifiers => ({
    shift: event.shiftKey,
    control: event.ctrlKey,
    alt: event.altKey,
  });
  const at = (event: MouseEvent): DisplayModifiers & { x: number; y: number } => {
    const scale = Math.max(canvas.width / canvas.clientWidth, canvas.height / canvas.clientHeight);
    const x = (event.offsetX - canvas.clientWidth / 2) * scale + canvas.width / 2;
    return { ...modifiers(event), x, y: (event.offsetY - canvas.clientHeight / 2) * scale + canvas.height / 2 };
  };
  const onButton = (type: "press" | "release") => (event: PointerEvent): void => {
    if (type === "press") canvas.setPointerCapture(event.pointerId);
    send({ type, button: event.button === 1 ? "middle" : event.button === 2 ? "right" : "left", ...at(event) });
  };
  const onKey = (type: "keydown" | "keyup") => (event: KeyboardEvent): void => {
    if (event.key === "Tab") return;
    if (event.key.startsWith("Arrow")) event.preventDefault();
    send({ type, key: event.key, ...modifiers(event) });
  };
  canvas.onpointerdown = onButton("press");
  canvas.onpointerup = onButton("release");
  canvas.onpointermove = (event) => send({ type: "move", ...at(event) });
  canvas.onkeydown = onKey("keydown");
  canvas.onkeyup = onKey("keyup");
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.onwheel = (event) => {
    event.preventDefault();
    send({ type: "wheel", steps: -event.deltaY / (event.deltaMode === 0 ? 100 : 3), ...at(event) });
  };

  function sendSize(): void {
    const { clientWidth, clientHeight } = element;
    const scale = Math.min(devicePixelRatio, LONGEST_SIDE / Math.max(clientWidth, clientHeight));
    const [width, height] = [Math.round(clientWidth * scale), Math.round(clientHeight * scale)];
    if (!element.isConnected) return document.removeEventListener("visibilitychange", sendSize);
    // The area of a tab that is behind must not undo what another area of the same display has asked for.
    if (width === 0) return;
    // If the connection has gone, the banner says so.
    link.ask("displaySize", panel, name, document.hidden ? 0 : width, height).catch(() => {});
  }
  new ResizeObserver(sendSize).observe(element);
  document.addEventListener("visibilitychange", sendSize);

  return {
    element,
    control: canvas,
    show({ filled = false }): void {
      start.hidden = filled;
      // It may have been given another display manager.
      if (element.isConnected) sendSize();
    },
    paint(image): void {
      Object.assign(canvas, { width: image.width, height: image.height });
      canvas.getContext("2d")!.putImageData(image, 0, 0);
    },
  };
}
