import { Drawable } from "../../../webgpu/drawable.ts";
import type { Database } from "../../geometry/database.ts";
import { IDENTITY } from "../../geometry/math/matrix.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/mod.ts";
import { type DisplayList, type Drawing, type DrawnSolid, solidsOf } from "../../view/display_list.ts";
import type { Editor } from "../../view/edit/editor.ts";
import { ObjectEdit } from "../../view/edit/object_edit.ts";
import { scratchWith } from "../../view/edit/scratch.ts";
import { SolidEdit } from "../../view/edit/solid_edit.ts";

/** Lines that are drawn alike. */
export interface Layer {
  drawable: Drawable;
  /** From its coordinates to the model's. */
  matrix: Matrix;
  /** Whether it takes the highlight's colour, the default colour, or its own. */
  paint: "highlight" | "default" | "own";
}

type Painted = Omit<Layer, "matrix">;

/** Turns what is on display into drawables, and keeps them, so that a change of view or matrix uploads nothing. */
export class Layers implements Disposable {
  #cache = new Map<object, { key: string; painted: Painted[] }>();

  /** The layers as they are now, with the edit under way. Solids that are `covered` have wires only while lit up. */
  current(
    db: Database,
    list: DisplayList,
    { edit, illuminated }: Editor,
    covered?: (drawing: Drawing) => ((solid: number) => boolean) | undefined,
  ): Layer[] {
    const former = this.#cache;
    this.#cache = new Map();
    const cached = (source: object, key: string, make: () => Painted[]): Painted[] => {
      const kept = former.get(source)?.key === key ? former.get(source)! : { key, painted: make() };
      if (former.get(source) === kept) former.delete(source);
      this.#cache.set(source, kept);
      return kept.painted;
    };
    const lit = illuminated ? `/${illuminated.join("/")}/` : undefined;
    const layers = list.drawings.flatMap((drawing) => {
      const touched = lit && (lit.startsWith(`/${drawing.path}/`) || `/${drawing.path}/`.startsWith(lit)) ? lit : "";
      const hides = covered?.(drawing);
      const shows = ({ path }: DrawnSolid, at: number): boolean =>
        !hides?.(at) || touched !== "" && `${path}/`.startsWith(touched);
      return cached(drawing, `${!hides} ${touched}`, () => paint(solidsOf(drawing).filter(shows), touched));
    }).flatMap((painted): Layer[] => {
      if (painted.paint !== "highlight") return [{ ...painted, matrix: IDENTITY }];
      return edit instanceof SolidEdit
        ? []
        : [{ ...painted, matrix: edit instanceof ObjectEdit ? edit.change : IDENTITY }];
    });
    if (edit instanceof SolidEdit) {
      const edited = cached(edit.solid, "", () => outline(db, edit));
      layers.push(...edited.map((painted) => ({ ...painted, matrix: edit.placement })));
    }
    release(former);
    return layers;
  }

  [Symbol.dispose](): void {
    release(this.#cache);
  }
}

function release(cache: Map<object, { painted: Painted[] }>): void {
  for (const { painted } of cache.values()) for (const { drawable } of painted) drawable[Symbol.dispose]();
  cache.clear();
}

function outline(db: Database, { path, solid }: SolidEdit): Painted[] {
  using scratch = scratchWith(db, path.at(-1)!, solid);
  return paint(solidsOf(scratch.wireframe(path.at(-1)!)), "/");
}

/** `lit` is the start of the paths that are lit up, or empty for none. */
function paint(solids: DrawnSolid[], lit: string): Painted[] {
  const groups = Map.groupBy(
    solids.filter(({ lineCount }) => lineCount > 0),
    ({ path, color }): Layer["paint"] => lit && `${path}/`.startsWith(lit) ? "highlight" : color ? "own" : "default",
  );
  return [...groups].map(([paint, group]) => ({ paint, drawable: join(group) }));
}

function join(solids: DrawnSolid[]): Drawable {
  const count = solids.reduce((total, { lineCount }) => total + lineCount, 0);
  const [positions, colors, dashed] = [new Float64Array(6 * count), new Uint8Array(3 * count), new Uint8Array(count)];
  let first = 0;
  for (const { lines, lineCount, color = [0, 0, 0] as Vec3, subtracted } of solids) {
    positions.set(lines, 6 * first);
    dashed.fill(Number(subtracted), first, first + lineCount);
    for (let line = first; line < first + lineCount; line++) colors.set(color, 3 * line);
    first += lineCount;
  }
  return new Drawable({ kind: "lines", positions, colors, dashed });
}
