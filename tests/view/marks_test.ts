import assert from "node:assert/strict";
import { readPlot, writePlot } from "../../api/view/plot_file.ts";
import type { Mark } from "../../api/view/marks.ts";
import { Plot3Writer } from "../../webgpu/plot3.ts";
import { mged } from "../commands/support.ts";

type Shell = Awaited<ReturnType<typeof mged>>;

/** All the lines on display, by colour. */
async function plotted(s: Shell) {
  await s.run("plot -float $dir/seen.pl");
  const marks = readPlot(Deno.readFileSync(s.path("seen.pl")), "seen.pl").filter(({ lines }) => lines!.length > 0);
  return Object.fromEntries(marks.map(({ color, lines }) => [color.join(" "), lines]));
}

/** The texts of a frame of the display. */
async function labels(s: Shell) {
  await s.run("set faceplate 0; attach plot $dir/frame.pl; refresh; release");
  return readPlot(Deno.readFileSync(s.path("frame.pl")), "").flatMap(({ labels }) => labels!.map(({ text }) => text));
}

Deno.test("vdraw edits lists of steps, and sends them to the display", async () => {
  await using s = await mged("units in");
  await s.refuses("vdraw send", /no list is open/);
  assert.equal(await s.run("list [vdraw open] [vdraw open a] [vdraw open b] [vdraw open a] [vdraw open]"), "0 1 1 0 1");
  await s.run(`vdraw write next 0 0 0 0; vdraw w n 1 {9 9 9}; vdraw insert 1 1 100 0 0; vdraw write 2 1 100 50 0
    vdraw write next 1 7 7 7; vdraw delete last; vdraw params color ff00`);
  assert.equal(await s.run("vdraw read 1"), "1 1.000000000000e+02 0.000000000000e+00 0.000000000000e+00");
  assert.equal(await s.run("list [vdraw read length] [vdraw r c] [vdraw read name] [vdraw send]"), "3 00ff00 a 0");
  assert.deepEqual(await plotted(s), { "0 255 0": [0, 0, 0, 100, 0, 0, 100, 0, 0, 100, 50, 0] });
  assert.equal(await s.run("units mm; autoview; list [who] [who p] [center] [size]"), "{} _VDRWa {50 25 0} 200");
  await s.refuses("vdraw read 3", /from 0 to 2/);
  await s.refuses("vdraw params name b", /already a list b/);
  await s.refuses("vdraw params color green", /rrggbb/);
  assert.equal(await s.run("vdraw params name c; vdraw vlist delete b; vdraw vlist list"), "c");
  await s.run(`vdraw delete all; erase _VDRWa
    foreach step {{2 0 0 1} {3 0 0 0} {6 0 0 1} {4 1 0 0} {5 0 0 0}} {vdraw write next {*}$step}; vdraw send`);
  assert.deepEqual(await plotted(s), { "0 255 0": [0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0] });
  assert.equal(await s.run("Z; in _VDRWc sph 0 0 0 1; list [vdraw send] [who p]"), "-1 {}");
});

Deno.test("overlay shows plots by colour, in place of the last of the same name", async () => {
  await using s = await mged("in cube.s rpp 0 1 0 1 0 1");
  const drawn = await plotted(s);
  Deno.writeFileSync(s.path("one.plot"), writePlot([{ color: [0, 0, 255], lines: [1, 2, 3, 4, 5, 6] }]));
  Deno.writeFileSync(s.path("two.plot"), writePlot([{ color: [0, 0, 255], labels: [{ text: "é", at: [0, 0, 0] }] }]));
  assert.equal(await s.run("Z; overlay $dir/seen.pl; who both"), "_PLOT_OVERLAY_ff0000");
  assert.deepEqual(await plotted(s), drawn);
  assert.equal(await s.run("overlay $dir/*.plot; overlay $dir/one.plot x; who p"), "_PLOT_OVERLAY_0000ff x0000ff");
  assert.deepEqual(await labels(s), ["é"]);
  assert.equal(await s.run("erase _PLOT_OVERLAY_; who p"), "x0000ff");
  await s.refuses("overlay $dir/none.pl", /there is no plot file/);
  Deno.writeTextFileSync(s.path("text.pl"), "C 255 0 0\nO 1 2 3\n");
  await s.refuses("overlay $dir/text.pl", /not a binary plot3 file/);
});

Deno.test("every command of plot3 is read, and damage is an error", () => {
  const plot = new Plot3Writer();
  plot.integers("s", [0, 0, 9, 9]);
  plot.integers("m", [-1, 2]);
  plot.integers("N", [3, 4, 5]);
  plot.reals("q", [0.5, 6]);
  plot.reals("X", [7, 8, 9]);
  plot.text("t", "here");
  plot.style([1, 2, 3], true);
  plot.integers("c", [0, 0, 10]);
  plot.reals("r", [0, 0, 2, 0, 0, 5]);
  const bytes = plot.finish(), [first, curves] = readPlot(bytes, "");
  const lines = [-1, 2, 0, 3, 4, 5, 3, 4, 5, 0.5, 6, 0];
  const expected: Mark = { color: [255, 255, 0], lines, points: [7, 8, 9], labels: [{ text: "here", at: [7, 8, 9] }] };
  assert.deepEqual([first, readPlot(writePlot([first]), "")], [expected, [expected]]);
  assert.deepEqual([curves.lines!.length / 6, Array.from(curves.lines!).slice(-3).map(Math.round)], [60, [0, 2, 0]]);
  assert.throws(() => readPlot(bytes.subarray(0, -1), "cut"), /cut ends in the middle/);
});

Deno.test("labelvert and labelface label what is on display, where it is placed", async () => {
  await using s = await mged(`in a.s arb4 0 0 0 10 0 0 0 10 0 0 0 10; in ball.s sph 0 0 0 1
    g all a.s; arced all/a.s matrix rarc {1 0 0 10 0 1 0 0 0 0 1 0 0 0 0 1}; units cm; B all; labelvert a.s`);
  assert.deepEqual((await labels(s)).sort(), [" 1, 0, 0", " 1, 0, 1", " 1, 1, 0", " 2, 0, 0"]);
  await s.run("erase _LABELVERT_ffffff; labelface all");
  assert.deepEqual((await labels(s)).map((text) => [...text].sort().join("")).sort(), ["123", "124", "134", "234"]);
  await s.refuses("labelvert ball.s", /not on display/);
  await s.refuses("draw ball.s; labelface ball.s", /no arb, arbn, bot or nmg/);
  await s.run("put n nmg V {{0 0 0} {1 0 0} {0 1 0} {0 0 1}} F {{0 2 1}} F {{0 1 3}}; B n; labelface n");
  assert.deepEqual(await labels(s), ["0", "1"]);
});
