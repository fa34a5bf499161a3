import assert from "node:assert/strict";
import { DisplayManager } from "../../api/display/mod.ts";
import * as tcl3d from "../../api/tcl3d/mod.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { xvfb } from "../support/xvfb.ts";
import { near, randomSource, steps } from "./helpers.ts";

Deno.test("the point that is grabbed follows the pointer", () => {
  const ball = new tcl3d.Trackball(400, 200);
  assert.equal(ball.move(1, 1), undefined);
  ball.start(200, 100, 0);
  ball.move(230, 120, 10);
  ball.move(250, 60, 20);
  near([2, 6, 10].map((at) => ball.matrix[at]), [0.5, 0.4, Math.sqrt(0.59)], 1e-12);
});

Deno.test("a throw spins on at its speed, unless the pointer rested or spin is off", () => {
  const thrown = (release: number, animate = true) => {
    const ball = Object.assign(new tcl3d.Trackball(200, 200), { animate });
    ball.start(100, 100, 0);
    ball.move(150, 100, 50);
    ball.stop(release);
    return ball;
  };
  const ball = thrown(50);
  const { axis, angle } = ball.advance(150)!;
  near([...axis, angle], [0, 1, 0, Math.PI / 3], 1e-12);
  ball.start(0, 0, 160);
  assert.deepEqual([ball.spinning, thrown(500).spinning, thrown(50, false).spinning], [false, false, false]);
});

Deno.test("long dragging leaves a pure rotation", () => {
  const [ball, random] = [new tcl3d.Trackball(100, 100), randomSource(3)];
  ball.start(0, 0);
  for (let step = 0; step < 20000; step++) ball.move(300 * random(), 300 * random(), step);
  const m = ball.matrix;
  near([Math.hypot(m[0], m[1], m[2]), m[0] * m[4] + m[1] * m[5] + m[2] * m[6]], [1, 0], 1e-14);
});

Deno.test("an event runs the most specific binding", async () => {
  using display = await DisplayManager.open({ type: "null" });
  const seen: string[] = [];
  {
    using bindings = new tcl3d.EventBindings(display);
    const patterns = "<<LeftMousePress>> <Shift-1> <Button> <Motion> <B1-Motion> <Return> + <MouseWheel> <Configure>";
    for (const pattern of patterns.split(" ")) bindings.bind(pattern, ({ x }) => seen.push(`${pattern}@${x}`));
    display.inject({ type: "press", button: "left", x: 1, y: 0 });
    display.inject({ type: "move", x: 2, y: 0 });
    display.inject({ type: "release", button: "left", x: 2, y: 0 });
    display.inject({ type: "move", x: 3, y: 0 });
    display.inject({ type: "press", button: "left", shift: true, x: 4, y: 0 });
    display.inject({ type: "press", button: "right", x: 5, y: 0 });
    for (const key of ["Enter", "+", "x"]) display.inject({ type: "keydown", key });
    display.inject({ type: "wheel", steps: 1, x: 6, y: 0 });
    display.resize(9, 9);
  }
  display.inject({ type: "move", x: 7, y: 0 });
  assert.equal(
    seen.join(" "),
    "<<LeftMousePress>>@1 <B1-Motion>@2 <Motion>@3 <Shift-1>@4 <Button>@5 <Return>@5 +@5 <MouseWheel>@6 <Configure>@6",
  );
});

Deno.test("bindings, idle callbacks and the trackball in Tcl", async () => {
  const printed = await steps([
    ["dm_open .d null -S 200; tcl3dAddEvents; event info <<MiddleMousePress>>", "<ButtonPress-2>"],
    [
      "bind .d <<RightMousePress>> {set got {%W %x %y %b 5%%}}; event generate .d <3> -x 4 -y 5; set got",
      ".d 4 5 3 5%",
    ],
    [
      'bind .d <Key> {set got "%A"}; bind .d <Key> {+lappend got %K}; event generate .d <dollar>; set got',
      "{$} dollar",
    ],
    ['bind .d <Key> {set got "%A"}; event generate .d <bracketleft>; set got', "["],
    ["bind .d <Key> {}; bind .d", "<<RightMousePress>>"],
    ["bind .d <Bogus> x", /bad event "<Bogus>"/],
    ["bind .e <1> x", /no display is named ".e"/],
    ["after cancel [tcl3dAfterIdle set never 1]; tcl3dAfterIdle {set idle} {a [b]}; vwait idle; set idle", "a [b]"],
    ["info exists never", "0"],
    ["tcl3dTbMotion .d 1 1", /call tcl3dTbInit first/],
    ["tcl3dTbInit .d; tcl3dTbReshape .d 200 200; tcl3dTbAnimate .d 0"],
    ["tcl3dTbStartMotion .d 100 100; tcl3dTbMotion .d 150 100; tcl3dTbStopMotion .d; tcl3dTbMatrix .d"],
    ["format %.3f [lindex [tcl3dOglGetDoubleState GL_MODELVIEW_MATRIX 16] 8]", "0.500"],
    ["bind .d <Expose> {.d normal; lappend frames [tcl3dTbMatrix .d]}; tcl3dTbAnimate .d 1; set frames {}"],
    // A stall between the last two calls is a pointer at rest, so throw until one takes.
    [`while {[llength [lsort -unique $frames]] < 4} {
      set frames {}
      tcl3dTbStartMotion .d 100 100; tcl3dTbMotion .d 150 100; tcl3dTbStopMotion .d
      set timer [after 3000 {lappend frames late}]
      while {[llength $frames] < 5 && "late" ni $frames} {vwait frames}
      after cancel $timer
      if {[incr throws] > 20} {error "it does not spin"}
    }`],
    ["bind .d <Destroy> {set closed %W; break}; tcl3dTbStartMotion .d 0 0; tcl3dTbMotion .d 9 9; .d close; vwait closed"],
    ["set closed", ".d"],
  ]);
  assert.equal(printed, "");
});

Deno.test("a real window: mouse, full screen, raising and the clipboard", async () => {
  await using x = await xvfb(320, 240);
  using folder = scratch();
  await Deno.writeTextFile(
    folder.path("s.tcl"),
    `after 90000 {exit 3}
    proc size {wanted} { while {[.d size] ne $wanted} { after 20 {set tick 1}; vwait ::tick } }
    puts [catch tcl3dClipboard2Img message]$message
    dm_open .d X -S 100
    .d bg {10 20 30}
    tcl3dAddEvents
    bind .d <<RightMousePress>> {set at {%x %y}}
    while {![info exists at]} { exec xdotool mousemove 30 40 click 3; after 50 {set tick 1}; vwait tick }
    puts "$at [tcl3dWinIsTop .d]"
    tcl3dSetFullScreenMode .d; size {320 240}
    tcl3dSetWindowMode .d 60 50; size {60 50}
    tcl3dWinRaise .d
    tcl3dWindow2Clipboard
    set photo [tcl3dClipboard2Img]
    puts "[$photo get 5 5] [exec xclip -selection clipboard -o -t TARGETS | tail -1]"
    $photo put red; tcl3dImg2Clipboard $photo
    tcl3dClipboard2File pasted.png
    .d close`,
  );
  const env = { DISPLAY: x.display, WAYLAND_DISPLAY: "" };
  const { stdout, stderr } = await billet(["run", "s.tcl"], { cwd: folder.folder, env });
  assert.equal(stderr, "");
  assert.equal(stdout, "1the clipboard holds no image\n30 40 1\n10 20 30 image/png\n");
  assert.deepEqual([...(await tcl3d.readPhoto(folder.path("pasted.png"))).pixels.subarray(0, 3)], [255, 0, 0]);
});
