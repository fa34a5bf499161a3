/** Views in files: scripts for the ray tracer, and keyframes. */
import { writeOutput } from "../../files/mod.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import { parseViewScript } from "../../geometry/render/view_script.ts";
import { readSavedText } from "../../support/saved_text.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { readVector } from "../../tcl/numbers.ts";
import { applyFrame, cameraOf } from "../../view/camera.ts";
import { boundsOf, cornersOf } from "../../view/lines.ts";
import { drawable } from "./draw_commands.ts";
import { changeSetting } from "./settings.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

const FRAME_SECONDS = 1 / 30;

function quote(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** The view as `rt -M` reads it. In a parallel view the eye backs out of what is on display. */
export function viewScript({ view, list, pane }: ViewSession): string {
  const model = boundsOf(
    list.drawings.flatMap(({ lines }) => [boundsOf(lines) ?? []].flat().flatMap(cornersOf).flat()),
  );
  return `viewsize ${view.size};
orientation ${view.quaternion.join(" ")};
eye_pt ${cameraOf(view, pane.resources.variables.perspective > 0 ? undefined : model).eye.join(" ")};
start 0; clean;
end;
`;
}

const SAVEVIEW = "[-e program] [-i database:file] [-l log:file] [-o picture:file] file [rt_option…]";

function saveview(
  [flags, file, ...extra]: Arguments<typeof SAVEVIEW>,
  context: CommandContext,
  viewing: ViewSession,
): void {
  const { view, list: { paths: objects }, pane: { resources: { variables: { perspective } } }, session: { db } } =
    viewing;
  if (objects.length === 0) context.warn(`nothing is on display, so ${file} has a view and names no object`);
  const stem = file.replace(/\.sh$/, "");
  const options = [
    ...perspective > 0 ? [`-p${perspective}`] : [],
    ...extra.map((word) => /^[\w./-]+$/.test(word) ? word : quote(word)),
  ];
  const script = `#!/bin/sh
# center ${view.center.join(" ")}
${[flags.e ?? "billet rt", "-M", ...options].join(" ")} \\
 -o ${quote(flags.o ?? `${stem}.pix`)} \\
 $* \\
 ${quote(flags.i ?? db.path ?? "")} \\
 ${objects.map(quote).join(" ")} \\
 2>> ${quote(flags.l ?? `${stem}.log`)} \\
 <<EOF
${viewScript(viewing)}EOF
`;
  writeOutput(file, script, { mode: 0o755 });
}

/** The objects on the command line of a script that `saveview` wrote. They follow `$*` and the database. */
function objectsIn(script: string): string[] {
  const [, words = ""] = /\$\*([^]*?)(?:2>>|<<)/.exec(script) ?? [];
  return (words.match(/'[^']*'(?:\\''[^']*')*/g) ?? []).slice(1).map((word) =>
    word.slice(1, -1).replaceAll("'\\''", "'")
  );
}

/** Displays these objects in place of all others, and leaves the view alone. */
function showOnly(objects: string[], context: CommandContext, viewing: ViewSession): void {
  if (objects.length === 0 || objects.join() === viewing.list.labels.join()) return;
  viewing.editor.require("a view that names other objects", "VIEWING");
  const paths = drawable(objects, context, viewing);
  if (paths.length === 0) return;
  viewing.list.clear();
  viewing.draw(paths, {}, false);
}

function loadview([file]: string[], context: CommandContext, viewing: ViewSession): void {
  const script = readSavedText(file, "view file");
  const [frame] = parseViewScript(untimed(script).text);
  const [, center] = /^# center (.*)/m.exec(script) ?? [];
  const exact: Vec3 | undefined = center === undefined ? undefined : readVector(center, "the centre");
  showOnly(frame.objects ?? objectsIn(script), context, viewing);
  applyFrame(viewing.view, frame);
  // The eye in the script has backed out of the model, which would put the centre at another depth.
  if (exact) viewing.view.center = exact;
  if (script.includes("<<")) {
    changeSetting(viewing.pane.resources.variables, "perspective", / -p ?([\d.]+)/.exec(script)?.[1] ?? "-1");
  }
}

const SAVEKEY = "file [seconds:number]";

function savekey([file, time]: Arguments<typeof SAVEKEY>, _context: CommandContext, { view }: ViewSession): void {
  const rows = [[view.size], view.eye, ...[0, 4, 8, 12].map((at) => view.rotation.slice(at, at + 4))];
  if (time !== undefined) rows.unshift([time]);
  writeOutput(file, `${rows.map((row) => row.join(" ")).join("\n")}\n\n`, { append: true });
}

/** Takes out of a file of keyframes the times, each of which is alone on the line before a view's size. */
function untimed(script: string): { text: string; times: number[] } {
  const times: number[] = [];
  const text = script.replace(/\r\n?/g, "\n").replace(
    /^[ \t]*([-+.\de]+)[ \t]*(?=\n[ \t]*[-+.\de]+[ \t]*$)/gim,
    (_, time) => {
      times.push(Number(time));
      return "";
    },
  );
  return { text, times };
}

const PREVIEW = "[-d seconds:number] [-D first:integer] [-K last:integer] file";

async function preview(
  [{ d: delay, D: first = -Infinity, K: last = Infinity }, file]: Arguments<typeof PREVIEW>,
  context: CommandContext,
  viewing: ViewSession,
): Promise<void> {
  const { text, times } = untimed(readSavedText(file, "animation file"));
  const frames = parseViewScript(text);

  const watched = viewing.windows.panes.length > 1;
  for (const [index, frame] of frames.entries()) {
    if (frame.number < first || frame.number > last) continue;
    const started = performance.now();
    showOnly(frame.objects ?? [], context, viewing);
    applyFrame(viewing.view, frame);
    viewing.refresh();
    const gap = times.length === frames.length ? (times[index + 1] ?? times[index]) - times[index] : FRAME_SECONDS;
    const seconds = delay ?? (watched ? gap : 0);
    await context.evaluate(`::after ${Math.max(0, Math.round(started + 1000 * seconds - performance.now()))}`);
  }
}

export const animationCommands: ViewCommand[] = [
  command(`saveview ${SAVEVIEW}`, {
    summary: "Writes a shell script that ray-traces the view, and that `loadview` reads.",
    differences: "The script runs `billet rt` unless `-e rt` is given, and replaces a file of the same name.",
    run: saveview,
  }),
  command("loadview file", {
    summary: "Takes the view, and the objects to display, from a file that `saveview` wrote. Nothing in it is run.",
    differences: "It does not open the database that the file names.",
    run: loadview,
  }),
  command(`savekey ${SAVEKEY}`, {
    summary: "Appends the view to a file of keyframes.",
    run: savekey,
  }),
  command(`preview ${PREVIEW}`, {
    aliases: ["rmats"],
    ignores: "[-v]",
    summary:
      "Plays a file of keyframes, or an animation script for `rt`: at the keyframes' times, or 30 frames a second.",
    differences: "Only the view and the objects shown are animated; `anim` is an error.",
    run: preview,
  }),
];
