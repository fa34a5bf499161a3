/** MGED's buttons, and the three menus that hold them. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { splitPath } from "../../geometry/edit/paths.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { ObjectMode } from "../../view/edit/object_edit.ts";
import { SolidEdit, type SolidMode } from "../../view/edit/solid_edit.ts";
import { View } from "../../view/view.ts";
import type { Pane } from "./pane.ts";
import type { ViewSession } from "./view_session.ts";

type Button = (viewing: ViewSession, pane: Pane, name: string) => void;

/** A menu's title, then the labels of its items. */
export type MenuLabels = string[];

const VIEWS: Record<string, Vec3> = {
  "top": [270, 90, 0],
  "bottom": [270, -90, 0],
  "right": [270, 0, 0],
  "left": [90, 0, 0],
  "front": [0, 0, 0],
  "rear": [180, 0, 0],
  "35,25": [35, 25, 0],
  "45,45": [45, 45, 0],
  "90,90": [90, 90, 0],
};
const SOLID_MODES: Record<string, SolidMode | undefined> = {
  sedit: undefined,
  srot: { kind: "rotate" },
  sxy: { kind: "translate" },
  sscale: { kind: "scale" },
};

/** The labels in each menu, with the buttons that they stand for. */
const GENERAL_MENU = {
  "REJECT Edit": "reject",
  "ACCEPT Edit": "accept",
  "35,25": "35,25",
  "Top": "top",
  "Right": "right",
  "Front": "front",
  "45,45": "45,45",
  "Restore View": "restore",
  "Save View": "save",
  "Ang/Dist Curs": "adc",
  "Reset Viewsize": "reset",
  "Zero Sliders": "zero",
  "Zoom In 2X": "zoomin",
  "Zoom Out 2X": "zoomout",
  "Primitive Illum": "sill",
  "Matrix Illum": "oill",
};
const SOLID_MENU = { "Edit Menu": "sedit", "Rotate": "srot", "Translate": "sxy", "Scale": "sscale" };
const OBJECT_MENU: Record<string, ObjectMode> = {
  "Scale": "oscale",
  "X Move": "ox",
  "Y Move": "oy",
  "XY Move": "oxy",
  "Rotate": "orot",
  "Scale X": "oxscale",
  "Scale Y": "oyscale",
  "Scale Z": "ozscale",
};

function startPick({ editor, list }: ViewSession, _pane: Pane, name: string): void {
  editor.startPick(name, name === "sill" ? "SOL PICK" : "OBJ PICK", list.solids.map(({ path }) => splitPath(path)));
}

function reject({ editor }: ViewSession): void {
  editor.require("reject", "SOL PICK", "OBJ PICK", "OBJ PATH", "SOL EDIT", "OBJ EDIT");
  editor.reject();
}

const each = (names: string[], button: Button): [string, Button][] => names.map((name) => [name, button]);

const BUTTONS = new Map<string, Button>([
  ...each(Object.keys(VIEWS), (_, { view }, name) => view.aet = VIEWS[name]),
  ...each(
    Object.keys(SOLID_MODES),
    ({ editor }, _, name) => editor.require(name, "SOL EDIT").edit.setMode(SOLID_MODES[name]),
  ),
  ...each(
    Object.values(OBJECT_MENU),
    ({ editor }, _, name) => editor.require(name, "OBJ EDIT").edit.mode = name as ObjectMode,
  ),
  ...each(["sill", "oill"], startPick),
  ["accept", ({ editor }) => editor.accept()],
  ["reject", reject],
  ...each(["zoomin", "zoomout"], (_, { view }, name) => view.size *= name === "zoomin" ? 0.5 : 2),
  ["adc", (_, { resources: { cursor } }) => cursor.draw = !cursor.draw],
  ["rate", (_, { resources: { variables } }) => variables.rateknobs ^= 1],
  ["zero", (_, { resources }) => resources.views.knobs.stop()],
  ["save", (viewing, { view }) => viewing.savedView = new View().copy(view)],
  ["restore", ({ savedView }, { view }) => view.copy(savedView ?? view)],
  ["reset", ({ list }, { view, resources }) => {
    Object.assign(view.copy(new View()), list.framing());
    resources.views.knobs.rebase();
  }],
]);

export const BUTTON_NAMES: readonly string[] = [...BUTTONS.keys()];

function editMenu({ editor: { edit } }: ViewSession): [title: string, buttons: Record<string, string>] | undefined {
  return edit && (edit instanceof SolidEdit ? ["*PRIMITIVE EDIT*", SOLID_MENU] : ["*MATRIX EDIT*", OBJECT_MENU]);
}

/** MGED's menus 0, 1 and 2: the solid's own, the kind of edit, and the general one. The first two may be empty. */
export function menusOf(viewing: ViewSession): MenuLabels[] {
  const [{ edit }, kinds] = [viewing.editor, editMenu(viewing)];
  return [
    edit instanceof SolidEdit ? [edit.menu.title, ...edit.menu.items.map(({ label }) => label)] : [],
    kinds ? [kinds[0], ...Object.keys(kinds[1])] : [],
    ["BUTTON MENU", ...Object.keys(GENERAL_MENU)],
  ];
}

/** The label of the mode that is chosen, if there is one. */
export function chosenLabel(viewing: ViewSession): string | undefined {
  const { edit } = viewing.editor;
  if (edit instanceof SolidEdit && edit.mode?.label) return edit.mode.label;
  const isChosen = (name: string): boolean => edit?.mode !== undefined && edit.mode === (SOLID_MODES[name] ?? name);
  return Object.entries(editMenu(viewing)?.[1] ?? {}).find(([, name]) => isChosen(name))?.[0];
}

/** Presses a button, or an item of a menu. A menu's title folds or unfolds it. */
export function press(viewing: ViewSession, pane: Pane, label: string): void {
  const labels: Record<string, string> = { ...GENERAL_MENU, ...editMenu(viewing)?.[1] };
  const name = Object.entries(labels).find(([text]) => text.toLowerCase() === label.toLowerCase())?.[1] ?? label;
  const [button, { edit }] = [BUTTONS.get(name), viewing.editor];
  if (button) return void button(viewing, pane, name);
  const item = edit instanceof SolidEdit ? edit.findItem(label) : undefined;
  if (item) return (edit as SolidEdit).choose(item);
  const menus = menusOf(viewing);
  const titled = menus.findIndex(([title]) => title === label);
  if (titled >= 0) return void (pane.resources.menus[titled] = !pane.resources.menus[titled]);
  const items = menus[0].length > 1 ? `, and this solid's menu has ${menus[0].slice(1).join(", ")}` : "";
  throw new BilletError(
    "not-found",
    `there is no button "${label}"; the buttons are ${BUTTON_NAMES.join(" ")}${items}`,
  );
}
