import { BilletError } from "../../../ffi/billet_error.ts";
import { arbCorners } from "../../geometry/edit/arb.ts";
import { combinationNamed, memberNames, splitPath } from "../../geometry/edit/paths.ts";
import type { Vec2 } from "../../geometry/objects/vectors.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { parseInteger } from "../../tcl/numbers.ts";
import { SolidEdit } from "../../view/edit/solid_edit.ts";
import { BUTTON_NAMES, press } from "./buttons.ts";
import { clickAt, pointAt } from "./mouse.ts";
import { DISPLAY_UNITS } from "./paint.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

const MOST_LISTED = 20;

/** The path on display that a name, the end of a path, or a whole path with its leading slash stands for. */
function displayedPath({ list }: ViewSession, text: string, instance?: string): string[] {
  const names = list.check(text).split("/");
  const whole = text.startsWith("/") && list.shows(names);
  const paths = whole ? [names] : list.pathsEndingWith(names, instance === undefined ? MOST_LISTED : Infinity);
  if (paths.length === 0) throw new BilletError("state", `${text} is not on display; draw it first`);
  if (instance !== undefined) return paths[parseInteger(instance, "the instance", 1, paths.length) - 1];
  if (paths.length === 1) return paths[0];
  const choices = paths.map((path) => `/${path.join("/")}`).join(" ");
  throw new BilletError("invalid-argument", `${text} is on display more than once; name one of ${choices}`);
}

/** A path that ends at a combination, carried on down to its first solid. */
function downToSolid({ session: { db } }: ViewSession, path: string[]): string[] {
  for (let name = path.at(-1)!; combinationNamed(db, name); path = [...path, name]) {
    const member = memberNames(db, name).find((each) => db.has(each) && !path.includes(each));
    if (member === undefined) throw new BilletError("not-found", `${name} has no solid to take a keypoint from`);
    name = member;
  }
  return path;
}

const ILL = "[-n] [-i instance] name|path:object";

function ill(
  [{ n: lightOnly, i: instance }, text]: Arguments<typeof ILL>,
  _context: CommandContext,
  viewing: ViewSession,
): void {
  const { editor, session } = viewing;
  const { paths } = editor.require("ill", "SOL PICK", "OBJ PICK");

  const solid = downToSolid(viewing, displayedPath(viewing, text, instance));
  if (!lightOnly) return editor.select("ill", session.db, solid);
  editor.point("ill", () => paths.findIndex((each) => each.join("/") === solid.join("/")));
}

function oed([above, below]: string[], _context: CommandContext, viewing: ViewSession): void {
  const { editor, list, session } = viewing;
  editor.require("oed", "VIEWING");
  const position = above.split("/").filter(Boolean).length;
  const path = downToSolid(viewing, list.check(`${above}/${splitPath(below).join("/")}`).split("/"));
  if (!list.shows(path)) throw new BilletError("state", `/${path.join("/")} is not on display; draw ${path[0]} first`);
  editor.editObject("oed", session.db, path, position);
}

const MATPICK = "[-n] number|parent/member";

function matpick(
  [flags, place]: Arguments<typeof MATPICK>,
  _context: CommandContext,
  { editor, session }: ViewSession,
): void {
  const { path } = editor.require("matpick", "OBJ PATH");
  const index = place.includes("/")
    ? path.findIndex((name, at) => `${path[at - 1]}/${name}` === place)
    : parseInteger(place, "the place in the path", 0, path.length - 1);
  if (index < 0) throw new BilletError("not-found", `${place} is not part of /${path.join("/")}`);
  editor.point("matpick", () => index);
  if (!flags.n) editor.select("matpick", session.db);
}

function pressAll(labels: string[], context: CommandContext, viewing: ViewSession): string | void {
  if (labels[0] === "help") return BUTTON_NAMES.join(" ");
  for (const label of labels) {
    const { edit } = viewing.editor;
    const turnsFace = edit instanceof SolidEdit && edit.mode?.kind === "turn" && edit.mode.face !== undefined;
    if (turnsFace && edit.solid.type === "arb8" && /^\d$/.test(label)) {
      const corner = parseInteger(label, "the fixed corner", 1, arbCorners(edit.solid).length);
      edit.change((draft) => draft.picked = [corner - 1]);
    } else if (/^(accept|reject)$/.test(label) && viewing.editor.state.name === "VIEWING") {
      // Scripts press these to be sure of the state, and MGED lets them go on.
      context.warn(`press: there is nothing to ${label}; that needs a state such as SOL EDIT or OBJ EDIT`);
    } else press(viewing, viewing.pane, label);
  }
}

const BUTTON_COMMANDS = {
  sill: "Starts to pick a solid to edit, with `aip`, `ill` or the mouse.",
  oill: "Starts to pick a path, and then a matrix on it, to edit.",
  accept: "Writes the edit to the database, as one change, and ends it.",
  reject: "Ends the pick or the edit, and changes nothing.",
};

export const pickCommands: ViewCommand[] = [
  ...Object.entries(BUTTON_COMMANDS).map(([name, summary]): ViewCommand => (
    command(name, { summary, run: (_args, _context, viewing) => press(viewing, viewing.pane, name) })
  )),
  command("top", {
    aliases: `bottom left right front rear reset save restore zoomin zoomout sedit srot sxy sscale ox oy oxy oxscale
      oyscale ozscale o_rotate o_scale`.split(/\s+/),
    summary: "Presses the button of the same name; `o_rotate` and `o_scale` press `orot` and `oscale`.",
    run: (_args, { name }, viewing) =>
      press(viewing, viewing.pane, name === "o_rotate" ? "orot" : name.replace("_", "")),
  }),
  command("press label…", {
    usage: "label…\nhelp",
    summary: "Presses buttons, or items of the menus that `mmenu_get` lists.",
    differences: "An item of a submenu may be pressed at any time. A digit after `Rotate Face` is the corner that " +
      "stays fixed, which is otherwise the face's first.",
    run: pressAll,
  }),
  command("sed [-i instance] name|path:object", {
    ignores: "[-n]",
    summary: "Starts to edit a solid that is on display.",
    run([{ i: instance }, text], _, viewing) {
      viewing.editor.require("sed", "VIEWING");
      viewing.editor.editSolid("sed", viewing.session.db, displayedPath(viewing, text, instance));
    },
  }),
  command("oed path_above path_below", {
    summary:
      "Starts to edit the matrix between two parts of a path on display. The solid at its end gives the keypoint.",
    differences: "A path that stops at a combination goes on to its first solid.",
    run: oed,
  }),
  command(`ill ${ILL}`, {
    summary: "Picks a solid by name; `-n` only lights it up.",
    run: ill,
  }),
  command(`matpick ${MATPICK}`, {
    summary: "Picks the matrix of the lit path that is to be edited; `-n` only lights it up.",
    run: matpick,
  }),
  command("aip [way:f|b]", {
    summary: "Lights up the next or the previous solid, or place on the path.",
    differences: "Outside a pick it is an error.",
    run: ([way], _context, { editor }) => editor.point("aip", (index) => index + (way === "b" ? -1 : 1)),
  }),
  command("M 1|0:0..1 x:number y:number", {
    summary: "Clicks the middle button (1) or moves the pointer (0) at a place on the screen, from -2048 to 2047.",
    differences: "It does not reach the menus; use `press`.",
    run([click, ...place], _context, viewing) {
      const at = place.map((part) => part / DISPLAY_UNITS) as Vec2;
      if (click) clickAt(viewing, viewing.pane, at);
      else pointAt(viewing, at);
    },
  }),
];
