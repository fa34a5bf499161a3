import assert from "node:assert/strict";
import { tcl3dGroup } from "../../api/tcl3d/commands/group.ts";
import { DRAWING_MODES, gather } from "../../api/tcl3d/vertex_arrays.ts";
import { steps } from "./helpers.ts";

Deno.test("each mode makes its shapes, all wound one way, and drops the vertices that are left over", () => {
  const expected = "01234 0123 0112233440 01122334 012 012213234 012023034 012023 013032 012023034".split(" ");
  const positions = { vector: Float32Array.of(0, 0, 1, 0, 2, 0, 3, 0, 4, 0), size: 2, step: 2 };
  const corners = (mode: string, run: number[]) =>
    Array.from(gather({ positions }, mode, [run]).positions).filter((_, at) => at % 3 === 0).join("");
  assert.deepEqual(Object.keys(DRAWING_MODES).map((mode) => corners(mode, [0, 1, 2, 3, 4])), expected);
  assert.deepEqual(Object.keys(DRAWING_MODES).filter((mode) => corners(mode, [3])), ["GL_POINTS"]);
});

Deno.test("vertex arrays are drawn, in their colours and light", async () => {
  const frame = (script: string) => `.d drawBegin; ${script}; .d drawEnd; colors`;
  await steps([
    ["dm_open .d offscreen -S 8; proc colors {} {set i [tcl3dWindow2Img]; list [$i get 1 4] [$i get 6 4]}"],
    ["set xy [tcl3dVectorFromArgs GLfloat -1 -1 9  0 -1 9  0 1 9  -1 1 9  0 -1 9  1 -1 9  1 1 9  0 1 9]"],
    ["set rgb [tcl3dVectorFromList GLubyte [concat [lrepeat 4 0 255 0] [lrepeat 4 0 0 255]]]"],
    ["set left [tcl3dVectorFromArgs GLushort 0 1 2 3]; set right [tcl3dVectorFromArgs GLushort 4 5 6 7 8]"],
    ["set counts [tcl3dVectorFromArgs GLuint 4 4]; glEnableClientState GL_VERTEX_ARRAY"],
    ["glDrawArrays GL_QUADS 0 4", /GL_VERTEX_ARRAY is enabled, but has no pointer/],
    ["glVertexPointer 2 GL_FLOAT 12 $xy; glColorPointer 3 $GL_UNSIGNED_BYTE 0 $rgb"],
    [frame("glDrawArrays GL_POLYGON 4 4"), "{0 0 0} {255 0 0}"],
    ["glEnableClientState $GL_COLOR_ARRAY"],
    [frame("glDrawElements $GL_QUADS 4 GL_UNSIGNED_SHORT $left"), "{0 255 0} {0 0 0}"],
    [
      frame("glMultiDrawElements GL_TRIANGLE_FAN $counts GL_UNSIGNED_SHORT [list $left $right] 2"),
      "{0 255 0} {0 0 255}",
    ],
    ["glColorPointer 3 GL_FLOAT 0 [tcl3dVectorFromList GLfloat [concat {*}[lrepeat 8 {0.2 2 -1}]]]"],
    [frame("glDrawArrays GL_QUADS 0 8"), "{51 255 0} {51 255 0}"],
    ["glNormalPointer GL_BYTE 0 [tcl3dVectorFromList GLbyte [concat [lrepeat 4 0 0 1] [lrepeat 4 1 0 0]]]"],
    [`.d light 1; glEnableClientState GL_NORMAL_ARRAY; ${frame("glDrawArrays GL_QUADS 0 8")}`],
    ["expr {[lindex [colors] 0 1] > [lindex [colors] 1 1]}", "1"],
    ["glDrawElements GL_POINTS 5 GL_UNSIGNED_SHORT $right", /the vertex array has no vertex 8/],
    ["glDrawArrays GL_POINTS 0 4000000000", /has no vertex/],
    ["glDrawElements GL_POINTS 4 GL_UNSIGNED_INT $left", /is not of type GL_UNSIGNED_INT/],
    ["glMultiDrawElements GL_LINES $counts GL_UNSIGNED_SHORT $left 2", /2 runs need as many vectors/],
    ["glVertexPointer 2 GL_FLOAT 6 $xy", /a multiple of the 4 bytes/],
    ["glDrawArrays GL_PATCHES 0 3", /GL_POINTS/],
    [`glDisableClientState GL_VERTEX_ARRAY; ${frame("glDrawArrays GL_QUADS 0 8")}`, "{0 0 0} {0 0 0}"],
  ]);
});

Deno.test("the registry knows the gl commands and enumerations that there are", async () => {
  const names = tcl3dGroup.commands.flatMap(({ name, aliases = [] }) => [name, ...aliases]).filter((name) =>
    /^gl/.test(name)
  );
  await steps([
    ["tcl3dOglGetFuncList", names.sort().join(" ")],
    ["list [tcl3dOglGetFuncList glu] [tcl3dOglIsFuncWrapped glDrawArrays] [tcl3dOglIsFuncWrapped glBegin]", "{} 1 0"],
    ["list [tcl3dOglFindFunc glUseProgram] [tcl3dOglFindFunc glBegin]", "glUseProgram {}"],
    ["tcl3dOglGetFuncSignature glCreateShader", "GLuint glCreateShader (GLenum type)"],
    [
      "lmap f {glNormalPointer glCreateProgram no} {tcl3dOglGetFuncSignature $f tcl}",
      "{glNormalPointer type stride pointer} glCreateProgram {}",
    ],
    ["lmap f {glColorPointer glDrawArrays no} {tcl3dOglGetFuncDeprecated $f}", "3.1 0.0 {}"],
    ["tcl3dOglGetVersionFuncs [tcl3dOglGetFuncVersion glMultiDrawElements]", "glMultiDrawElements"],
    [
      "tcl3dOglGetVersionEnums [tcl3dOglGetEnumVersion GL_DOUBLE]",
      "GL_COLOR_ARRAY GL_DOUBLE GL_NORMAL_ARRAY GL_VERTEX_ARRAY",
    ],
    ["string map {GL_VERSION_ {}} [tcl3dOglGetVersionList]", "1_0 1_1 1_2 1_3 1_4 2_0 3_0 3_1"],
    ["lmap v [tcl3dOglGetVersionList] {llength [tcl3dOglGetVersionEnums $v]}", "33 4 1 4 0 16 2 1"],
    [
      "list [lrange [tcl3dOglGetExtSuffixes] 0 1] [tcl3dOglGetFormatList] [tcl3dOglGetFormatList *A]",
      "{ARB EXT} {GL_RGB GL_RGBA} GL_RGBA",
    ],
    [
      "lmap item {glDisableClientState GL_ARB_multisample {a&b c}} {file tail [tcl3dOglGetUrl $item]}",
      "glEnableClientState.xml ARB_multisample.txt search?q=a%26b%20c",
    ],
  ]);
});

Deno.test("OpenSceneGraph's printers take vectors and lists", async () => {
  const printed = await steps([
    ["set v [tcl3dVectorFromArgs GLfloat 1 2.5]; tcl3dOsgVecPrint $v; tcl3dOsgScalarArrayPrint {1 2} %02d"],
    ["tcl3dOsgVecArrayPrint [list $v {3 4}] %g; tcl3dOsgObjectArrayPrint {hull {[exit]}}"],
    ["tcl3dOsgBBoxPrint {1 2 3 4 5 6} %d; tcl3dOsgBSpherePrint {1 2 3 4} %d"],
    ["tcl3dOsgMatPrint {1 0 0 7 0 1 0 0 0 0 1 0 0 0 0 1} %d"],
    ["tcl3dOsgBBoxPrint $v", /expected 6 values, not 2/],
    ["list [tcl3dOsgGetVersion] [string match {Using Billet*} [tcl3dOsgGetInfoString]]", "{} 1"],
  ]);
  const lines = [" 1.000  2.500 ", "01 02 ", "{1 2.5 } {3 4 } ", "hull [exit] ", "( 1 2 3 ) ( 4 5 6 )", "( 1 2 3 ) 4 "];
  assert.deepEqual(printed.split("\n"), [...lines, "1 0 0 7 ", "0 1 0 0 ", "0 0 1 0 ", "0 0 0 1 ", ""]);
});

Deno.test("sent events reach a trackball and MGED's view, and no binding", async () => {
  const drag = (name: string) =>
    `tcl3dOsgSendButtonPress ${name} 50 50 1; tcl3dOsgSendMouseMotion ${name} 80 50; tcl3dOsgSendButtonRelease ${name} 80 50 1`;
  await steps([
    ["dm_open .d null -S 100; set bound 0; foreach e {<1> <Motion> <Key> <Configure>} {bind .d $e {incr bound}}"],
    ["tcl3dOsgAddTrackballBindings .d .d; tcl3dOsgAddTrackballBindings .d .d; tcl3dTbAnimate .d 0"],
    ["dm_open .e null -S 100; tcl3dTbInit .e; tcl3dTbStartMotion .e 50 50; tcl3dTbMotion .e 80 50"],
    [`${drag(".d")}; tcl3dOsgSendMouseMotion .d 10 10; expr {[tcl3dTbMatrix .d] eq [tcl3dTbMatrix .e]}`, "1"],
    ["expr {[lindex [tcl3dTbMatrix .d] 0] < 0.99}", "1"],
    ["tcl3dOsgSendKeyRelease .d Left; tcl3dOsgSendWindowResize .d 30 20; update; list [.d size] $bound", "{30 20} 0"],
    ["tcl3dOsgSendKeyPress .d nokey", /unknown keysym "nokey"/],
    [`attach .e; ae 0 0; ${drag(".e")}; expr {[lindex [ae] 0] != 0}`, "1"],
    ["tcl3dOsgSendKeyPress .e [tcl3dOsgKeysym t]; lrange [ae] 0 1", "270 90"],
  ]);
});

Deno.test("a display's tip comes where the pointer rests, and goes at the next input", async () => {
  await steps([
    ["dm_open .d offscreen -W 90 -N 60; proc corner {} {[tcl3dWindow2Img] get 89 21}"],
    ["tcl3dToolhelpInit . blue; tcl3dToolhelpAddBinding .d Drag; tcl3dOsgSendMouseMotion .d 80 0; corner", "0 0 0"],
    ["for {set n 0} {$n < 300 && [corner] eq {0 0 0}} {incr n} {after 100}; corner", "0 0 255"],
    ["tcl3dOsgSendKeyPress .d s; corner", "0 0 0"],
    ["tcl3dToolhelpAddBinding .nothing Drag", /no panel has a widget ".nothing"/],
    ["tcl3dLogoShowPoSoft 1.0 Me .d; catch {gemtcl_get .tcl3dLogoPoSoft}", "1"],
  ]);
});
