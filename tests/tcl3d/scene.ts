import { DisplayManager } from "../../api/display/mod.ts";

export const LABEL = "a(b) \\x{%} <&> $_^~# ±5°";

/**
 * A frame with all that a vector format must carry: faces that cross, three that overlap in a cycle, a line through
 * them, dashes, a point, text, a translucent box and a picture.
 */
export async function drawScene(): Promise<DisplayManager> {
  const display = await DisplayManager.open({ width: 300, height: 240 });
  display.background = [20, 30, 60];
  display.drawBegin();
  display.zbuffer = true;
  const face = (color: [number, number, number], ...positions: number[]) =>
    display.drawOnce({ kind: "triangles", positions }, { color });
  display.drawOnce({ kind: "lines", positions: [-0.95, 0.05, 0.1, 0.95, 0.25, 0.1] }, {
    color: [255, 128, 0],
    lineWidth: 4,
  });
  face([220, 40, 40], -0.9, -0.3, -0.5, -0.1, -0.3, 0.5, -0.5, 0.6, 0);
  face([40, 200, 40], -0.9, 0.4, 0.5, -0.1, 0.4, -0.5, -0.5, -0.45, 0);
  face([240, 220, 40], 0.1, -0.3, -0.4, 0.1, -0.05, -0.4, 0.95, -0.2, 0.4);
  face([40, 200, 220], 0.9, -0.4, -0.4, 0.65, -0.4, -0.4, 0.45, 0.6, 0.4);
  face([200, 80, 220], 0.4, 0.55, -0.4, 0.65, 0.45, -0.4, 0.15, -0.4, 0.4);
  display.foreground = [255, 100, 150];
  [display.lineWidth, display.dashed] = [2, true];
  display.drawLine(-0.9, -0.65, 0.3, -0.65);
  display.lineWidth = 9;
  display.drawPoint(0.5, -0.65);
  display.foreground = [100, 160, 255];
  display.drawString(LABEL, -0.9, -0.9);
  display.fillRectangle({ x: 10, y: 5, width: 80, height: 20 }, 0.5);
  const pixels = Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 0);
  display.drawImage({ width: 2, height: 2, pixels }, { x: 250, y: 5, width: 40, height: 30 });
  display.drawEnd();
  return display;
}
