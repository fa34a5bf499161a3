import { messageOf } from "../../../ffi/billet_error.ts";
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { pathMatrix } from "../../geometry/edit/paths.ts";
import { solidNamed, transformSolid } from "../../geometry/edit/transform.ts";
import { multiply } from "../../geometry/math/matrix.ts";
import type { SolidObject } from "../../geometry/objects/mod.ts";
import type { Session } from "../../host/session.ts";
import { ShownPaths } from "../../host/shown_paths.ts";
import type { Unit } from "../../host/unit.ts";
import { DisplayList, type DrawStyle } from "../../view/display_list.ts";
import { Editor } from "../../view/edit/editor.ts";
import { SolidEdit } from "../../view/edit/solid_edit.ts";
import type { Marks } from "../../view/marks.ts";
import type { View } from "../../view/view.ts";
import { ViewLink } from "../view_link.ts";
import { type Layer, Layers } from "./layers.ts";
import { markLayers } from "./mark_layers.ts";
import { Mouse } from "./mouse.ts";
import { paintPane } from "./paint.ts";
import { Pane } from "./pane.ts";
import { Shading } from "./shading.ts";
import { Windows } from "./windows.ts";

/** A burst of commands is drawn once, this long after it starts. */
const FRAME_MS = 16;

/** All that a session's view and edit commands share. Displays are drawn again soon after anything changes. */
export class ViewSession implements Disposable {
  readonly session: Session;
  readonly windows: Windows = new Windows();
  readonly editor: Editor = new Editor();
  readonly shading: Shading = new Shading({
    onChange: () => this.changed(),
    onWarning: (message) => this.session.tcl.warn(message),
  });
  /** What `press save` kept. */
  savedView: View | undefined;
  /** The values of those of MGED's variables that a script has set in Tcl. */
  readonly tclVariables: Map<string, string> = new Map();
  readonly #link: ViewLink;
  readonly #layers = new Layers();
  #list: DisplayList | undefined;
  #stopWatching: (() => void) | undefined;
  #lastEdit: Editor["edit"];
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(session: Session) {
    this.session = session;
    this.#link = session.state(ViewLink);
    this.#link.viewer = {
      view: () => this.catchUp().view,
      displayed: () => this.catchUp().#list?.paths ?? [],
      edited: () => this.#edited(),
    };
    session.state(ShownPaths).get = this.#link.viewer.displayed;
    this.marks.onChange = () => this.changed();
    session.onDatabaseSwitch(() => this.#switchDatabase());
    this.#switchDatabase();
  }

  get unit(): Unit {
    return this.session.unit;
  }

  get marks(): Marks {
    return this.#link.marks;
  }

  get pane(): Pane {
    return this.windows.pane;
  }

  get view(): View {
    return this.pane.view;
  }

  /** What is on display. Throws if no database is open. */
  get list(): DisplayList {
    return this.#list ??= new DisplayList(this.session.db);
  }

  /** What is on display as lines, with the edit under way. */
  get layers(): Layer[] {
    return this.#layersWith();
  }

  /** Displays what the database commands have made, and lets the rate knobs act. */
  catchUp(): this {
    for (const { name, keepView } of this.#link.made.splice(0)) {
      if (this.session.db.has(name)) this.draw([name], {}, !keepView);
    }
    for (const { ring, knobs } of this.#distinctViews()) {
      try {
        knobs.advance(ring.current.size);
      } catch (error) {
        knobs.stop();
        this.report(error);
      }
    }
    return this;
  }

  /** Displays checked paths. On a blank screen the views are fitted to them, unless `resize` is false. */
  draw(paths: readonly string[], style: DrawStyle = {}, resize = true): void {
    const wasBlank = this.list.isEmpty;
    for (const path of paths) this.list.add(path, style);
    if (!wasBlank || !resize || this.list.isEmpty) return;
    const framing = this.list.framing();
    for (const pane of this.windows.panes) {
      if (!pane.resources.variables.autosize) continue;
      pane.fit(framing);
      pane.resources.views.knobs.rebase();
    }
  }

  /** Shows the session in a display, which its mouse and keys then control, until it closes or this is disposed of. */
  attach(name: string, display: DisplayManager): Disposable & { pane: Pane } {
    const pane = new Pane(name, display, this.pane);
    const mouse = new Mouse(this, pane);
    const detach = (): void => {
      if (!this.windows.panes.includes(pane)) return;
      for (const stop of listeners) stop();
      this.windows.removePane(pane);
    };
    const listeners = [
      display.on("input", (input) => mouse.handle(input)),
      display.on("resize", () => (pane.refit(), this.changed())),
      display.on("pixels", () => {
        pane.picture = undefined;
        this.changed();
      }),
      display.on("close", detach),
    ];
    this.windows.addPane(pane);
    this.changed();
    return { pane, [Symbol.dispose]: detach };
  }

  /** Has the displays drawn again soon. As in MGED, motion goes to an edit that has begun, and back to the view after. */
  changed(): void {
    if (this.#lastEdit !== this.editor.edit) {
      this.#lastEdit = this.editor.edit;
      for (const { resources } of this.windows.panes) resources.variables.transform = this.#lastEdit ? "e" : "v";
    }
    if (this.windows.panes.length === 1) return;
    this.#timer ??= setTimeout(() => {
      try {
        this.refresh();
      } catch (error) {
        this.report(error);
      }
    }, FRAME_MS);
  }

  /** Draws the displays now. */
  refresh(): void {
    this.#cancelRefresh();
    const panes = this.catchUp().windows.panes.filter(({ display }) => display);
    if (panes.length > 0 && this.#list) this.shading.follow(this.session.db, this.#list.drawings);
    const layers = panes.length > 0 ? this.#layersWith(this.shading) : [];
    for (const pane of panes) paintPane(this, pane, layers);
    if (this.#distinctViews().some(({ knobs }) => knobs.turning)) this.changed();
  }

  /** Tells the user of a fault that no command is there to fail with. */
  report(error: unknown): void {
    this.session.tcl.warn(messageOf(error));
  }

  [Symbol.dispose](): void {
    try {
      // A plot must end up with the last frame.
      if (this.#timer !== undefined) this.refresh();
    } finally {
      this.#cancelRefresh();
      this.#stopWatching?.();
      this.marks.onChange = undefined;
      this.#layers[Symbol.dispose]();
      this.shading[Symbol.dispose]();
    }
  }

  /** With `shading`, less the wires that its surfaces stand for. */
  #layersWith(shading?: Shading): Layer[] {
    const covered = shading?.covered.bind(shading);
    const objects = this.#list ? this.#layers.current(this.session.db, this.#list, this.editor, covered) : [];
    return [...objects, ...this.marks.all.flatMap(markLayers)];
  }

  #cancelRefresh(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #distinctViews(): Pane["resources"]["views"][] {
    return [...new Set(this.windows.panes.map(({ resources }) => resources.views))];
  }

  #switchDatabase(): void {
    this.#stopWatching?.();
    this.#stopWatching = this.session.database?.onChange(() => this.changed());
    this.#list = undefined;
    this.shading[Symbol.dispose]();
    this.editor.reject();
    this.changed();
  }

  #edited(): { name: string; solid: SolidObject } | undefined {
    const { edit } = this.editor;
    if (!edit) return undefined;
    const [{ db }, name] = [this.session, edit.path.at(-1)!];
    if (edit instanceof SolidEdit) return { name, solid: transformSolid(edit.solid, edit.placement) };
    const placement = multiply(edit.change, pathMatrix(db, edit.path.join("/")));
    return { name, solid: transformSolid(solidNamed(db, edit.path.at(-1)!), placement) };
  }
}
