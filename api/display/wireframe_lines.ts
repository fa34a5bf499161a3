import type { DrawableData } from "../../webgpu/drawable.ts";
import type { DisplayColor } from "../../webgpu/frame.ts";
import type { Wireframe, WireframeSolid } from "../geometry/scene/types.ts";

/** The lines of a wireframe's solids, or of some of them, each in its colour and dashed if it is subtracted. */
export function wireframeLines(
  { lines, solids }: Pick<Wireframe, "lines" | "solids">,
  colorOf: (solid: WireframeSolid) => DisplayColor,
): DrawableData {
  const count = solids.reduce((sum, { lineCount }) => sum + lineCount, 0);
  const whole = 6 * count === lines.length;
  const positions = whole ? lines : new Float64Array(6 * count);
  const [colors, dashed] = [new Uint8Array(3 * count), new Uint8Array(count)];
  let next = 0;
  for (const solid of solids) {
    const { firstLine, lineCount, subtracted } = solid, [red, green, blue] = colorOf(solid);
    if (!whole) positions.set(lines.subarray(6 * firstLine, 6 * (firstLine + lineCount)), 6 * next);
    dashed.fill(Number(subtracted), next, next + lineCount);
    for (const end = next + lineCount; next < end; next++) {
      colors[3 * next] = red;
      colors[3 * next + 1] = green;
      colors[3 * next + 2] = blue;
    }
  }
  return { kind: "lines", positions, colors, dashed };
}
