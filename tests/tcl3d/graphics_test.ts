import assert from "node:assert/strict";
import { DisplayManager } from "../../api/display/mod.ts";
import { absentCommands } from "../../api/tcl3d/commands/absent_commands.ts";
import * as tcl3d from "../../api/tcl3d/mod.ts";
import { scratch } from "../support/scratch.ts";
import { type Step, steps } from "./helpers.ts";

const VERTEX = "@vertex fn v(it: Vertex) -> @builtin(position) vec4f { return draw.matrix * vec4f(it.position, 1); }";
const fragment = (color: string) => `@fragment fn f() -> @location(0) vec4f { return vec4f(${color}, 1); }`;
const SOURCES = { vs: VERTEX, fs: fragment("0, 1, 0") };

async function centre(display: DisplayManager): Promise<number[]> {
  display.drawBegin();
  display.drawOnce({ kind: "triangles", positions: [-3, -1, 0, 3, -1, 0, 0, 3, 0] });
  display.drawEnd();
  return [...(await tcl3d.capture(display)).pixels.subarray(3 * 36, 3 * 37)];
}

Deno.test("a display draws with a program until it is destroyed, and keeps it through a failed link", async () => {
  using display = await DisplayManager.open({ width: 8, height: 8 });
  const program = await tcl3d.ShaderProgram.compile(VERTEX, SOURCES.fs);
  assert.throws(() => program.use(display), { code: "state" });
  await program.link();
  program.use(display);
  assert.deepEqual(await centre(display), [0, 255, 0]);
  const edit = async (source: string) => {
    program.shaders.fragment!.source = source;
    await program.shaders.fragment!.compile();
    await program.link();
  };
  await edit(fragment("0, 0, 1"));
  await assert.rejects(edit("@fragment fn f(@location(3) c: vec4f) -> @location(0) vec4f { return c; }"), /link error/);
  assert.deepEqual(await centre(display), [0, 0, 255]);
  program.destroy();
  assert.deepEqual(await centre(display), [255, 0, 0]);
  assert.equal(await tcl3d.takeGraphicsError(), undefined);
});

Deno.test("device errors are taken once, or printed in safe mode", async () => {
  using display = await DisplayManager.open({ width: 8, height: 8 });
  await tcl3d.graphicsInfo();
  const fault = () => void display.gpu!.device.createBuffer({ size: 4, usage: 0 });
  fault();
  assert.equal((await tcl3d.takeGraphicsError())?.code, 1282);
  const printed: string[] = [];
  await tcl3d.callInMode("safe", "fault", fault, (message) => printed.push(message));
  assert.match(printed.join(), /^1282: .*usage/);
  assert.equal(await tcl3d.takeGraphicsError(), undefined);
});

Deno.test("shader programs in Tcl", async () => {
  await steps([
    ["dm_open .d offscreen -S 8; set p [tcl3dOglBuildProgram $vs {} {} {} $fs]", "program 1 vertex 2 fragment 3"],
    ["proc frame {} {.d drawBegin; .d drawVList {{0 -1 .1 0} {1 1 .1 0}}; .d drawEnd; [tcl3dWindow2Img] get 4 3}"],
    ["glUseProgram [dict get $p program]; frame", "0 255 0"],
    ["glUseProgram 0; frame", "255 0 0"],
    [
      "lmap s {LINK_STATUS ATTACHED_SHADERS ACTIVE_ATTRIBUTES ACTIVE_ATTRIBUTE_MAX_LENGTH ACTIVE_UNIFORMS DELETE_STATUS} " +
      "{tcl3dOglGetProgramState 1 GL_$s}",
      "1 2 1 9 1 0",
    ],
    ["list [tcl3dOglGetShaderState 3 $::GL_SHADER_TYPE] [expr {[tcl3dOglGetShaderSource 2] eq $vs}]", "35632 1"],
    ["tcl3dOglDestroyProgram $p; tcl3dOglDestroyProgram $p; tcl3dOglGetShaderState 2 GL_DELETE_STATUS", "1"],
    ["glUseProgram 1", /has been destroyed/],
    ["set p [tcl3dOglCompileProgram $vs {} {} {} $fs]; tcl3dOglGetProgramState 4 GL_LINK_STATUS", "0"],
    ["tcl3dOglLinkProgram $p; tcl3dOglGetProgramInfoLog 4", ""],
    [
      'tcl3dOglBuildProgram $vs {} {} {} "\\n[string map {0, nope,} $fs]"',
      /fragment shader compile error.*nope.*wgsl:2:/s,
    ],
    ["tcl3dOglBuildProgram {void main() {}} {} {} {} $fs", /GLSL, but WebGPU takes WGSL/],
    ["tcl3dOglBuildProgram $fs {} {} {} $fs", /needs one @vertex function/],
    ["tcl3dOglBuildProgram $vs {} {} x $fs", /no tessellation or geometry shaders/],
    ["set s [glCreateShader GL_VERTEX_SHADER]; tcl3dOglShaderSource $s fn; glCompileShader $s"],
    ["list [tcl3dOglGetShaderState $s GL_COMPILE_STATUS] [string match *error* [tcl3dOglGetShaderInfoLog $s]]", "0 1"],
    [
      "set q [glCreateProgram]; glAttachShader $q $s; glLinkProgram $q; string range [tcl3dOglGetInfoLogARB $q] 0 14",
      "a program needs",
    ],
    ["tcl3dOglGetError", ""],
  ], SOURCES);
});

Deno.test("versions, state and packages, before and after a display opens", async () => {
  const { version, renderer, extensions, limits } = await tcl3d.graphicsInfo();
  await steps([
    ["list [tcl3dOglGetVersion] [tcl3dOglGetVersionNumber] [tcl3dOglHaveVersion 1]", "{} {} 0"],
    ["tcl3dOglGetViewport", /no display is open/],
    ["dm_open .d offscreen -W 30 -N 20; .d bg {255 0 51}; .d zbuffer 1; tcl3dOglGetViewport", "0 0 30 20"],
    [
      "list [tcl3dOglGetVersionNumber] [tcl3dOglHaveVersion 1 0] [tcl3dOglHaveVersion 1 1]",
      "{major 1 minor 0 patch -1} 1 0",
    ],
    ["tcl3dOglGetProfile .d", "coreprofile true major 1 minor 0"],
    ["lindex [tcl3dOglGetVersions .d] 1 1", renderer],
    ["string match {*WebGPU*Tcl *64-bit)} [tcl3dOglGetInfoString]", "1"],
    ["tcl3dOglGetExtensions .d", extensions.join(" ")],
    [`lmap name {${extensions[0]} GL_ARB_multitexture} {tcl3dOglHaveExtension .d $name}`, "1 0"],
    ["tcl3dOglGetExtensionList .d nonsense", /must be one of all, driver, glew/],
    ["list [tcl3dOglHaveFunc glDeleteShader] [tcl3dOglHaveFunc glBegin] [tcl3dOglIsStateVar GL_VIEWPORT]", "1 0 1"],
    [
      "list [tcl3dOglGetDoubleState GL_COLOR_CLEAR_VALUE 4] [tcl3dOglGetBooleanState $::GL_DEPTH_TEST]",
      "{1.0 0.0 0.2 1.0} 1",
    ],
    [
      "list [tcl3dOglGetMaxTextureSize] [tcl3dOglGetIntegerState maxBindGroups]",
      `${limits.maxTextureDimension2D} ${limits.maxBindGroups}`,
    ],
    ["tcl3dOglGetFloatState GL_FOG", /no state variable GL_FOG/],
    ["lindex [tcl3dGetPackageInfo] 3", `tcl3dogl 1 1.0.0 {${version}}`],
    [
      "list [tcl3dHaveOsg] [tcl3dHaveGl2ps] [tcl3dHavePackage tcl3dogl 0.9.4] [tcl3dHavePackage tcl3dogl 1.0.1]",
      "0 1 1 0",
    ],
    ["list [tcl3dHavePackage Tcl 8.5] [tcl3dHavePackage nothing 1] [tcl3dGetLibraryInfo tcl3dosg]", "1 0 {}"],
  ]);
});

Deno.test("the modes", async () => {
  await steps([
    ["dm_open .d null -S 9; proc note {text} {tcl3dOglGetViewport; lappend ::notes $text}"],
    [
      "tcl3dOglSetSafeMode note; tcl3dOglGetViewport; tcl3dOglGetFloatState GL_FOG; string match {{*no state variable GL_FOG*}} $notes",
      "1",
    ],
    ["glCompileShader 7", /no shader or program "7"/],
    [
      "set notes {}; tcl3dOglSetMode debug note; list [tcl3dOglGetFloatState GL_LINE_WIDTH] $notes",
      "1.0 {{tcl3dOglGetFloatState GL_LINE_WIDTH}}",
    ],
    ["tcl3dOglSetNormalMode; tcl3dOglGetFloatState GL_FOG", /no state variable/],
    ["tcl3dOglSetMode fast", /must be normal, safe or debug/],
  ]);
});

Deno.test("capture to files in Tcl", async () => {
  using folder = scratch();
  await steps([
    ["tcl3dWindow2Img", /no display is open/],
    ["dm_open .d offscreen -W 4 -N 3; .d bg {0 0 200}; [tcl3dWidget2Img .d] get 3 2", "0 0 200"],
    ["proc magic {name} {set f [open $::dir/$name rb]; set head [read $f 4]; close $f; binary encode hex $head}"],
    [
      "tcl3dWidget2File .d $dir/a.png; tcl3dCanvas2File .d $dir/b GIF; list [magic a.png] [magic b]",
      "89504e47 47494638",
    ],
    ["tcl3dWindow2File $dir/c {} {-quality 50}; magic c", "ffd8ffe0"],
    [
      "tcl3dGl2psCreatePdf .d $dir/d; tcl3dGl2psCreateFile .d $dir/e EPS; list [magic d] [magic e]",
      "25504446 25215053",
    ],
    ["tcl3dWindow2File $dir/f TIFF", /unknown image format "TIFF"/],
    ["tcl3dGl2psCreateFile .d $dir/f DXF", /unknown vector format "dxf"/],
    ["tcl3dGl2psCreatePdf .d $dir/no/f", /cannot write .*no\/f: No such file/],
    ["tcl3dSetFullScreenMode .d", /no window/],
    ["tcl3dSetWindowMode .d 5 6; list [.d size] [tcl3dWinIsTop .d]", "{5 6} 0"],
  ], { dir: folder.folder });
});

Deno.test("what is not offered says why, and what to use", async () => {
  await steps(
    absentCommands.map((
      { name },
    ): Step => [`${name} 1 2`, new RegExp(`^${name} is not offered: \\w.+; (use|walk|read) `)]),
  );
});

Deno.test("the debug mode traces calls, a program is deleted, and a display is captured as a canvas", async () => {
  await steps([
    ["dm_open .d offscreen -W 8 -N 4; .d bg 10 20 30; .d drawBegin; .d drawEnd; set i [tcl3dCanvas2Img .d]; list"],
    ["list [image width $i] [image height $i] [$i get 7 3]", "8 4 {10 20 30}"],
    ["expr {[tcl3dOglGetMaxTextureUnits] == [tcl3dOglGetIntegerState maxSampledTexturesPerShaderStage]}", "1"],
    ["set p [glCreateProgram]; tcl3dOglGetProgramState $p GL_DELETE_STATUS", "0"],
    ["tcl3dOglSetDebugMode {lappend calls}; glDeleteProgram $p; set calls", "{glDeleteProgram 1}"],
    ["tcl3dOglSetNormalMode; tcl3dOglGetProgramState $p GL_DELETE_STATUS", "1"],
  ]);
});
