import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { DisplayImage } from "../../../webgpu/frame.ts";
import { scale } from "../../geometry/math/vector.ts";
import type { Vec2, Vec3 } from "../../geometry/objects/vectors.ts";
import type { Unit } from "../../host/unit.ts";
import { type AngleCursor, newAngleCursor } from "../../view/angle_cursor.ts";
import type { Grid } from "../../view/grid.ts";
import { Knobs } from "../../view/knobs.ts";
import type { View } from "../../view/view.ts";
import { ViewRing } from "../../view/view_ring.ts";
import type { Follow } from "./mouse.ts";
import { DEFAULT_SETTINGS } from "./settings.ts";

/** The things that displays can share. Two that share one hold the same object. */
export type Resources = typeof DEFAULT_SETTINGS & {
  views: { ring: ViewRing; knobs: Knobs };
  cursor: AngleCursor;
  /** Whether each of the three menus is unfolded. */
  menus: boolean[];
};

/** A display's view and settings. The first has no display manager, so that every command works without one. */
export class Pane {
  readonly name: string;
  readonly display: DisplayManager | undefined;
  readonly resources: Resources;
  /** What `rt` last traced for it, unless a framebuffer client has sent pixels since. */
  picture: DisplayImage | undefined;
  /** The drag under way, and where the pointer last was. */
  drag: { at: Vec2; follow: Follow } | undefined;
  /** The size that `fit` was last asked for, and the one that it set. */
  #fitted: [asked: number, set: number] | undefined;

  /** A new pane starts with private copies of the resources of `model`. */
  constructor(name: string, display?: DisplayManager, model?: Pane) {
    this.name = name;
    this.display = display;
    this.resources = model ? { ...model.resources } : {
      ...DEFAULT_SETTINGS,
      views: { ring: new ViewRing(), knobs: new Knobs() },
      cursor: newAngleCursor(),
      menus: [true, true, false],
    };
    for (const kind of Object.keys(this.resources)) this.unshare(kind as keyof Resources);
    this.#fitted = model && model.#fitted;
    this.refit();
  }

  get view(): View {
    return this.resources.views.ring.current;
  }

  /** The size of a view, which is its width, in which `size` also fits from top to bottom. */
  sizeToHold(size: number): number {
    return size * Math.max(1, this.display?.aspect ?? 1);
  }

  /** Shows all of a framing. Until the view is zoomed, `refit` keeps it so. */
  fit({ center, size }: { center: Vec3; size: number }): void {
    Object.assign(this.view, { size: this.sizeToHold(size), center });
    this.#fitted = [size, this.view.size];
  }

  /** The display has another shape. */
  refit(): void {
    const { center, size } = this.view;
    if (this.#fitted?.[1] === size) this.fit({ center, size: this.#fitted[0] });
  }

  /** The grid in millimetres. */
  grid(unit: Unit): Grid {
    const { anchor, rh, rv, mrh, mrv } = this.resources.grid;
    return { anchor: scale(anchor, unit.mm), spacing: [unit.toMm(rh), unit.toMm(rv)], major: [mrh, mrv] };
  }

  /** Uses the resource of another pane from now on. */
  share<Kind extends keyof Resources>(kind: Kind, owner: Pane): void {
    this.resources[kind] = owner.resources[kind];
  }

  /** Takes a private copy of a resource. */
  unshare<Kind extends keyof Resources>(kind: Kind): void {
    const { resources } = this;
    if (kind === "views") resources.views = { ring: resources.views.ring.clone(), knobs: new Knobs() };
    else resources[kind] = structuredClone(resources[kind]);
  }
}
