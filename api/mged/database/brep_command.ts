/** MGED's `brep`: listing, plotting and meshing the parts of a boundary solid. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { brepCalls, type BrepParts } from "../../../ffi/brep_calls.ts";
import { handleOf } from "../../geometry/database/handle.ts";
import { attributeValue, changeAttributes } from "../../geometry/edit/attributes.ts";
import { sideLines, sidesOf } from "../../geometry/edit/bot_faces.ts";
import { create, requireFreeName } from "../../geometry/edit/names.ts";
import type { BotObject, Vec3 } from "../../geometry/objects/mod.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command, method, subcommands } from "../../tcl/declare.ts";
import { formatNumbers, parseInteger, parseNumber } from "../../tcl/numbers.ts";
import { linesOf } from "../../view/marks.ts";
import { ViewLink } from "../view_link.ts";
import { facetizeInto } from "./facetize_commands.ts";
import { lines } from "./names.ts";
import { Tolerances } from "./tol_command.ts";

const [THICKNESS, NO_COSINE] = ["_plate_mode_thickness", "_plate_mode_nocos"];

interface Subject {
  session: Session;
  name: string;
  color: Vec3;
  parts: BrepParts;
}

/** The indices that some words such as `3`, `0-5` and `1,4` name; all if there are none. */
function chosen(words: readonly string[], count: number): number[] {
  const ranges = words.flatMap((word) => word.split(",")).map((range) => {
    const ends = range.split("-").map((end) => parseInteger(end, "the index", 0, count - 1));
    return [Math.min(...ends), Math.max(...ends)];
  });
  const all = Array.from({ length: count }, (_, at) => at);
  return words.length === 0 ? all : ranges.flatMap(([low, high]) => all.slice(low, high + 1));
}

function plateOf({ session, name }: Subject): { thickness: number; oblique: boolean } {
  const attribute = (key: string): string | undefined => attributeValue(session.db.attributes(name), key);
  return { thickness: Math.abs(Number(attribute(THICKNESS) ?? 0)), oblique: attribute(NO_COSINE) !== "1" };
}

function isSolid({ parts }: Subject): boolean {
  return parts.faces.length > 0 && parts.freeEdges.length === 0;
}

/** Some faces or all, as a surface. */
function sheetOf({ session, name }: Subject, faces: number[] | null): BotObject {
  const { abs, rel, norm } = Object.fromEntries(session.state(Tolerances).values);
  const limits: Vec3 = [abs, rel, norm || (abs ? 30 : 15)];
  const { buffers: [points, corners] } = brepCalls.exchange("brep.triangles", [
    handleOf(session.db),
    name,
    faces,
    limits,
  ]);
  const [vertices, triangles] = [new Float64Array(points), new Uint32Array(corners)];
  return { type: "bot", mode: "surface", orientation: "counterClockwise", vertices, faces: triangles };
}

/** Why its faces cannot be laid out, if they cannot. */
function faultOf(subject: Subject): string | undefined {
  try {
    return sheetOf(subject, null).faces.length === 0 ? "it has no faces" : undefined;
  } catch (error) {
    if (error instanceof BilletError && error.code === "invalid-geometry") return error.message;
    throw error;
  }
}

function overview(subject: Subject): string {
  const { name, parts: { faces, edges, vertices, freeEdges } } = subject, loops = faces.flatMap((face) => face.loops);
  const facts = [!faultOf(subject), isSolid(subject), !isSolid(subject) && plateOf(subject).thickness > 0];
  const [valid, solid, plate] = facts.map((fact) => fact ? "YES" : "NO");
  const lists = { faces, edges, vertices, loops, trims: loops.flat(), "free edges": freeEdges };
  return lines([
    `${name} -- Valid: ${valid}, Solid: ${solid}, Plate mode: ${plate}`,
    ...Object.entries(lists).map(([label, list]) => `${`${label}: `.padEnd(11)}${list.length}`),
  ]);
}

function info(subject: Subject, kind: string | undefined, words: string[]): string {
  const { parts: { faces, edges, vertices }, session: { unit } } = subject;
  const chain = (loop: [number, boolean][]): string =>
    loop.map(([edge, back]) => `${back ? "-" : "+"}${edge}`).join(" ");
  const each = <Part>(label: string, parts: Part[], say: (part: Part) => string): string =>
    lines(chosen(words, parts.length).map((at) => `${label} ${at}: ${say(parts[at])}`));
  switch (kind) {
    case undefined:
      return overview(subject);
    case "V":
      return each("vertex", vertices, (point) => formatNumbers(point, unit.mm));
    case "L":
      return each("loop", faces.flatMap((face) => face.loops), (loop) => `edges ${chain(loop)}`);
    case "E":
    case "C3":
      return each("edge", edges, ({ curve, vertices: [from, to] }) => `${curve}, from vertex ${from} to ${to}`);
    default:
      return each(
        "face",
        faces,
        ({ surface, flipped, loops }) =>
          [surface + (flipped ? ", flipped" : ""), ...loops.map((loop) => `edges ${chain(loop)}`)].join("; "),
      );
  }
}

function plot(subject: Subject, kind: string, words: string[]): void {
  const { parts: { faces, edges, vertices }, color, session } = subject;
  const some = <Part>(parts: Part[]): Part[] => chosen(words, parts.length).map((at) => parts[at]);
  const along = (used: [number, boolean][]): number[] => linesOf(used.map(([edge]) => edges[edge].points));
  const loops = faces.flatMap((face) => face.loops),
    drawn = (): number[] => {
      if (kind === "E" || kind === "C3") return linesOf(some(edges).map((edge) => edge.points));
      if (kind === "L" || kind === "T") return along(kind === "L" ? some(loops).flat() : some(loops.flat()));
      if (kind === "F") return along(some(faces).flatMap((face) => face.loops.flat()));
      const sheet = sheetOf(subject, chosen(words, faces.length));
      return sideLines(sheet, [...sidesOf(sheet)]);
    };
  const mark = kind === "V" ? { color, points: some(vertices).flat() } : { color, lines: drawn() };
  session.state(ViewLink).marks.show(`_BC_${kind}_${subject.name}`, [mark]);
}

async function mesh(subject: Subject, made: string, context: CommandContext): Promise<void> {
  const { session, name } = subject, { thickness, oblique } = plateOf(subject);
  requireFreeName(session.db, made);
  if (isSolid(subject)) return await facetizeInto(made, [name], {}, context, session);
  const sheet = sheetOf(subject, null),
    each = <Value>(value: Value): Value[] => Array(sheet.faces.length / 3).fill(value);
  const plate = {
    mode: oblique ? "plate" : "plateNoCosine",
    thickness: each(thickness),
    appended: each(false),
  } as const;
  create(session.db, made, thickness > 0 ? { ...sheet, ...plate } : sheet);
}

const methods = subcommands((subject: Subject) => subject, {
  info: method("[kind:V|E|C3|L|F|S] [index…]", (subject: Subject, [kind, ...words]) => info(subject, kind, words)),
  plot: method("kind:V|E|C3|T|L|F|S|I [index…]", (subject: Subject, [kind, ...words]) => plot(subject, kind, words)),
  bot: method("[new]", (subject: Subject, [made = `${subject.name}.bot`], context) => mesh(subject, made, context)),
  solid: method("", (subject: Subject) => `brep is ${isSolid(subject) ? "" : "NOT "}solid\n`),
  valid: method("", (subject: Subject) => {
    const fault = faultOf(subject);
    return fault ? `brep is NOT valid: ${fault}\n` : "brep is valid\n";
  }),
  plate_mode: method("[setting]", (subject: Subject, [setting]) => {
    const { session: { db, unit }, name } = subject, { thickness, oblique } = plateOf(subject);
    if (isSolid(subject)) throw new BilletError("invalid-argument", `${name} is closed, so it cannot be a plate`);
    if (setting === undefined) return `${formatNumbers([thickness], unit.mm)} (${oblique ? "COS" : "NOCOS"})`;
    if (/^(no)?cos$/.test(setting)) return changeAttributes(db, name, { [NO_COSINE]: setting === "cos" ? null : "1" });
    changeAttributes(db, name, { [THICKNESS]: String(parseNumber(setting, "the thickness") * unit.mm) });
  }, { usage: "[thickness|cos|nocos]" }),
});

export const brepCommand: SessionCommand = command("brep [-C color:rgb] [-v] brep:object [word…]", {
  usage: methods.usage.replace(/^/gm, "[-C r/g/b] brep "),
  summary:
    "Lists, draws or meshes the vertices, edges, loops and faces of a boundary solid. Indices may be ranges, as `0-5`.",
  differences:
    "Parts are numbered as Billet reads them, and have no curves in parameter space. `plot S` and `plot I` draw a face's triangles. Booleans, editing and conversion from CSG are not offered; `facetize` combines breps.",
  run([{ C: color = [255, 255, 0] as Vec3 }, name, ...words], context, session) {
    const parts = brepCalls.call("brep.parts", [handleOf(session.db), name]);
    return methods.run(words.length > 0 ? words : ["info"], context, { session, name, color, parts }, `brep ${name}`);
  },
});
