import assert from "node:assert/strict";
import { NamedDisplays } from "../../api/display/named_displays.ts";
import { colorPhoto } from "../../api/tcl3d/photo.ts";
import { readPlot } from "../../api/view/plot_file.ts";
import { mged } from "../commands/support.ts";
import { BILLET, billet } from "../support/billet.ts";
import { decodePng, findPixels } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";

const [RED, BLACK] = [[255, 0, 0], [0, 0, 0]];
/** In a picture 100 pixels wide, the box runs from 50 to 70 across and from 40 to 50 down. */
const BOX = "in box.s rpp 0 20 0 10 0 10; press top; center 0 0 0; size 100";

function pictureIn(path: string) {
  const image = decodePng(Deno.readFileSync(path));
  return { ...image, pixels: Uint8Array.from(colorPhoto({ ...image, channels: 3 }, 4).pixels) };
}

function assertBox(path: string, color: Parameters<typeof findPixels>[1], wanted: number[]) {
  const { left, top, right, bottom } = findPixels(pictureIn(path), color);
  const box = [left, top, right, bottom];
  assert(box.every((edge, index) => Math.abs(edge - wanted[index]) <= 1.5), `${box} is not ${wanted}`);
}

Deno.test("png, screengrab and art show the view", async () => {
  await using s = await mged(`${BOX}; png -s 100 $dir/lines.png; attach -S 100 offscreen; set faceplate 0
    screengrab --format png $dir/grab; art -s 100 -o $dir/art.png
    release; screengrab $dir/alone.png; Z; e -R -C 255/255/255 box.s; png -s 100 $dir/white.png
    Z; e -R box.s; labelvert box.s; png -s 100 -c 0/0/255 $dir/labels.png`);
  for (const name of ["lines.png", "grab"]) assertBox(s.path(name), RED, [50, 40, 70, 50]);
  assertBox(s.path("alone.png"), RED, [256, 205, 358, 256]);
  assertBox(s.path("art.png"), (red) => red > 50, [50, 40, 70, 50]);
  assertBox(s.path("white.png"), BLACK, [50, 40, 70, 50]);
  const labels = findPixels(pictureIn(s.path("labels.png")), (_, green) => green > 128);
  assert(labels.left > 50 && labels.top < 40 && labels.bottom <= 54);
  await s.refuses("screengrab -F $dir/fb.png", /framebuffer is empty/);
});

Deno.test("postscript is what Ghostscript draws as the view", async () => {
  await using s = await mged(`${BOX}; ps -s 2 -l 40 -t "a\\nb) (" $dir/a.ps; postscript -f Times $dir/a.svg`);
  const args = ["-q", "-dBATCH", "-dNOPAUSE", "-sDEVICE=png16m", "-r50", `-o${s.path("a.png")}`, s.path("a.ps")];
  assert((await new Deno.Command("gs", { args }).output()).success);
  assertBox(s.path("a.png"), RED, [50, 40, 70, 50]);
  assert.match(Deno.readTextFileSync(s.path("a.svg")), /<svg/);
  assert.match(await s.run("rtabort; ps"), /^No currently running/);
});

Deno.test("overlay -F fills the framebuffer from the bottom left, and prj_add records the view", async () => {
  await using s = await mged(`${BOX}; attach -S 100 null`);
  // Red is the bottom left of 2 × 3 pixels.
  Deno.writeFileSync(s.path("a.pix"), new Uint8Array(18).fill(9).with(0, 255).with(1, 0).with(2, 0));
  const check = async (script: string, box: number[]) => {
    await s.run(`${script}; screengrab -F $dir/fb.png`);
    assertBox(s.path("fb.png"), RED, box);
  };
  await check("overlay -F -w 2 -X 10 -Y 20 $dir/a.pix", [10, 79, 10, 79]);
  await check("file copy $dir/fb.png $dir/old.png; overlay -F -X 30 -i $dir/old.png", [10, 20, 40, 79]);
  await check("overlay -F -c -z -n 3 $dir/a.pix", [0, 67, 33, 99]);
  await s.refuses("overlay -F $dir/a.pix", /give a size that fits/);
  await s.run("units cm; prj_add $dir/p $dir/a.pix 2 3; prj_add -t -n $dir/p $dir/a.pix 2 3");
  const entry = (through: number) =>
    `image="${s.path("a.pix")}"\nw=2\nn=3\nthrough=${through}\nantialias=${1 - through}\nbehind=0\n` +
    "viewsize=100\neye_pt=0,0,50\norientation=0,0,0,1\n";
  assert.equal(Deno.readTextFileSync(s.path("p")).replace(/-?[\d.]+e-\d+/g, "0"), entry(0) + entry(1));
  await s.refuses("prj_add $dir/p $dir/none.pix 2 3", /there is no image/);
  await s.refuses("prj_add $dir/a.pix $dir/a.pix 2 3", /input/);
});

Deno.test("select finds solids and a bot's vertices in a rectangle or a circle", async () => {
  await using s = await mged(`${BOX}; in ball.s sph -30 0 0 5
    put t.bot bot mode surf V {{0 0 0} {10 0 0} {0 10 9}} F {{0 1 2}}; erase t.bot`);
  const cases = {
    "-0.1 -0.1 0.6 0.4": "/box.s",
    "0.5 0.3 -1.5 -0.6": "/box.s /ball.s",
    "-0.1 -0.1 0.2 0.2": "",
    "-p -0.1 -0.1 0.2 0.2": "/box.s",
    "-0.6 0 0.11": "/ball.s",
    "-b t.bot 0 0 0.25": "0 1 2",
    "-b t.bot -z 0.1 0 0 0.25": "2",
    "-b t.bot 0.1 -0.1 1 1": "1",
  };
  for (const [words, found] of Object.entries(cases)) assert.equal(await s.run(`select ${words}`), found, words);
  await s.refuses("select -b box.s 0 0 1", /not a bot/);
});

Deno.test("dm sets up the display, clicks, and starts drags", async () => {
  await using s = await mged(BOX);
  assert.equal(await s.run("list [dm size] [dm type] [dm valid X] [dm valid tek]"), "{0 0} nu X {}");
  await s.refuses("dm size 9 9", /no display is attached/);
  await s.run("attach -n .d null; dm size 100 100; dm bg 1 2 3; dm set zclip 1; dm set persp 1");
  assert.equal(await s.run("list [.d size] [rset c bg] [.d zclip] [vars perspective]"), "{100 100} {1 2 3} 1 90");
  assert.equal(await s.run("dm set perspective 0; dm m 2 60 30; center"), "10 20 0");
});

Deno.test("a drag of dm follows the pointer until dm idle", async () => {
  const { startShell } = await import("../../api/shell/start.ts");
  const { tcl, session } = await startShell({});
  try {
    await tcl.evaluate("attach -n .d -S 100 null; press top; size 100");
    const dragged = async (start: string, query: string) => {
      await tcl.evaluate(`center 0 0 0; ${start} 50 50`);
      session.state(NamedDisplays).get(".d").inject({ type: "move", x: 70, y: 40 });
      await tcl.evaluate("dm idle");
      session.state(NamedDisplays).get(".d").inject({ type: "move", x: 0, y: 0 });
      return await tcl.evaluate(query);
    };
    assert.equal(await dragged("dm am t", "center"), "-20 -10 0");
    assert.equal(await dragged("dm con t y", "center"), "0 -20 0");
    assert.equal(await dragged("dm con r z", "expr round([lindex [ae] 0])"), "234");
    assert.equal(await dragged("dm adc 1", "format %.1f [adc a1]"), "26.6");
    assert.match(await dragged("rate; dm con r z", "knob"), /z\W+1/);
  } finally {
    await tcl.close().then(() => session.close());
  }
});

Deno.test("attach plot feeds a filter, and warns of a file that is named like one", async () => {
  await using s = await mged(`${BOX}; set faceplate 0; attach plot | cat > $dir/out; release`);
  assert(readPlot(Deno.readFileSync(s.path("out")), "").some(({ lines }) => lines!.length >= 4 * 6));
  await s.answering("attach plot; release", ["exit 3"]);
  assert.match(s.warnings.join(""), /exit 3 ended with status 3/);
  using folder = scratch();
  const script = `${BOX}; attach plot tplot; attach plot {|cat > last}`;
  const { stderr } = await billet(["mged", "a.g", script], { cwd: folder.folder });
  assert.match(stderr, /a file named tplot; for that program, use `attach plot \| tplot`/);
  assert.deepEqual(
    Deno.readFileSync(folder.path("last")).slice(-200),
    Deno.readFileSync(folder.path("tplot")).slice(-200),
  );
});

Deno.test("rrt gives a program the database, the objects and the view", async () => {
  using folder = scratch();
  const program = [Deno.execPath(), ...BILLET, "rt"].map((word) => `{${word}}`).join(" ");
  const script = `${BOX}; rrt echo a; rrt ${program} -M -s100 -o out.png; catch {rrt false} m; puts $m; rrt no-such`;
  const { stdout, stderr } = await billet(["mged", "a.g", script], { cwd: folder.folder });
  assert.match(stdout, /^a \S*a\.g box\.s\n[^]*false ended with status 1/m);
  assert.match(stderr, /there is no program no-such/);
  assertBox(folder.path("out.png"), (red) => red > 50, [50, 40, 70, 50]);
});

Deno.test("saveview with nothing drawn, tie MGED, mged_wait and the other names of help", async () => {
  await using s = await mged("ae 10 20; size 7; saveview $dir/v; ae 0 0; size 1; loadview $dir/v");
  assert.match(s.warnings.join(""), /nothing is on display/);
  assert.match(await s.words("list [size] [ae]"), /^7 10 20 /);
  assert.equal(
    await s.run("attach -n .d null; tie MGED .d; cmd_win set MGED; list [tie] [cmd_win get]"),
    "{{mged .d}} mged",
  );
  assert.equal(await s.run("after 1 {set done 5}; mged_wait variable done; set done"), "5");
  assert.equal(await s.run("mged_wait visibility .d; after 1 release; mged_wait window .d; winset"), "nu");
  assert.match(await s.run("list [?lib] [?devel]"), /mat_mul[^]*mat_mul/);
  assert((await s.list("aproposlib mat")).includes("mat_mul"));
  assert.equal(await s.run("catch {e nosuch}"), "0");
  assert.match(s.warnings.at(-1)!, /nosuch/);
});
