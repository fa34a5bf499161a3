import assert from "node:assert/strict";
import * as tcl3d from "../../api/tcl3d/mod.ts";
import { steps } from "./helpers.ts";

Deno.test("colours are X11's, but for those that Tk 8.6 takes from the web", async () => {
  const differing = [];
  for (const line of (await Deno.readTextFile("/usr/share/X11/rgb.txt")).split("\n")) {
    const [, red, green, blue, name] = /^\s*(\d+)\s+(\d+)\s+(\d+)\s+(.+)$/.exec(line) ?? [];
    if (!name || name === "DebianRed") continue;
    if (tcl3d.parseColor(name).join() !== [red, green, blue, 255].join()) differing.push(name);
  }
  assert.deepEqual(differing.sort(), ["gray", "green", "grey", "maroon", "purple"]);
  assert.ok(tcl3d.colorNames().length > 750 && tcl3d.colorNames().every(tcl3d.isColorName));
});

Deno.test("colours, characters and names in Tcl", async () => {
  await steps([
    ["list [tcl3dName2Hex {Alice Blue}] [tcl3dName2Hexa green] [tcl3dName2Hex #f80]", "{#F0F8FF} #008000FF #FF8800"],
    ["list [tcl3dName2rgb #ffff80000000] [tcl3dName2rgba #01020304]", "{255 128 0} {1 2 3 4}"],
    ["list [tcl3dName2rgbf red] [tcl3dName2rgbaf gray20]", "{1.0 0.0 0.0} {0.2 0.2 0.2 1.0}"],
    ["string cat [tcl3dRgb2Name 255 0 10] [tcl3dRgba2Name 1 2 3 4]", "#FF000A#01020304"],
    ["string cat [tcl3dRgbf2Name 1 .5 0] [tcl3dRgbaf2Name 0 0 0 .2]", "#FF8000#00000033"],
    ["list [tcl3dFindColorName SeaGreen3] [tcl3dFindColorName constructor]", "SeaGreen3 {}"],
    ['expr {"alice blue" in [tcl3dGetColorNames] && "AliceBlue" in [tcl3dGetColorNames]}', "1"],
    ["tcl3dName2rgb #12345", /unknown color name "#12345"/],
    ["tcl3dRgb2Name 256 0 0", /from 0 to 255, not 256/],
    ["tcl3dRgbf2Name 1.5 0 0", /from 0 to 1, not 1.5/],
    ["list [tcl3dCharToNum A] [tcl3dNumToChar 233] [tcl3dCharToNum [tcl3dNumToChar 0]]", "65 é 0"],
    ["tcl3dCharToNum {}", /no character/],
    ["lmap key {A 65 1 Escape 65470 Page_Up 0xff55} {tcl3dOsgKeysym $key}", "65 A 49 65307 F1 65365 Prior"],
    ["tcl3dOsgKeysym -", /unknown keysym/],
    [
      "list [tcl3dSDLGetButtonName 5] [tcl3dSDLGetFocusName 2] [tcl3dSDLGetHatName 12]",
      "{Left Right} InputFocus HAT_LEFTDOWN",
    ],
    ["lmap type {2 0x300 0x401 999} {tcl3dSDLGetEventName $type}", "KEYDOWN KEYDOWN MOUSEBUTTONDOWN {}"],
  ]);
});

Deno.test("vectors are typed arrays that refuse what they cannot hold", () => {
  assert.deepEqual(tcl3d.linspace("GLubyte", 255, 0, 4), Uint8Array.of(255, 170, 85, 0));
  assert.deepEqual(tcl3d.linspace("double", 0.1, 0.7, 7).at(-1), 0.7);
  assert.deepEqual(tcl3d.linspace("float", 1, 5, 1), Float32Array.of(5));
  assert.deepEqual(tcl3d.vectorFrom("GLbyte", [-128, 127]), Int8Array.of(-128, 127));
  assert.deepEqual(
    tcl3d.vectorFromBytes("float", tcl3d.vectorToBytes(Float32Array.of(1, 2).subarray(1))),
    Float32Array.of(2),
  );
  assert.equal(tcl3d.formatVector([1.5]), "   0:  1.500\n");
  for (const value of [128, -129, 0.5, NaN]) {
    assert.throws(() => tcl3d.vectorFrom("GLbyte", [value]), { name: "BilletError", message: /from -128 to 127/ });
  }
});

Deno.test("vectors in Tcl", async () => {
  const printed = await steps([
    [
      "set v [tcl3dVector GLfloat 6]; $v setrgba 2 1 2 3 4; $v set 0 .5; tcl3dVectorToList $v 6",
      "0.5 0.0 1.0 2.0 3.0 4.0",
    ],
    ["$v setvec 2 0 2; $v addvec 1 1 2; $v mulvec 10 5 1; tcl3dVectorToList $v 6", "2.0 3.0 2.0 2.0 3.0 40.0"],
    [
      "set tail [tcl3dVectorInd $v GLfloat 4]; $tail setvec 7 0 2; list [$v get 5] [$v elemsize] [$tail length]",
      "7.0 4 2",
    ],
    ["tcl3dVectorInd $v GLint 0", /not of type GLint/],
    ["$v get 6", /element 6 is outside a vector of length 6/],
    ["$v set 0", /Usage: tcl3d_vector1 set index value/],
    ["$v delete; info commands $v", ""],
    ["tcl3dVectorToList $v 1", /no vector "tcl3d_vector1"/],
    ["rename $tail {}; tcl3dVectorToList $tail 1", /no vector/],
    ["set b [tcl3dVectorFromArgs GLubyte 1 2 200]; $b addvec 100 0 3", /from 0 to 255, not 300/],
    ["tcl3dVectorToList $b 3", "1 2 200"],
    ["[tcl3dVectorFromList int {1 -2 3} 2] length", "2"],
    ["tcl3dVectorToList [tcl3dVectorFromLinspace double 0 1 3] 3", "0.0 0.5 1.0"],
    ["tcl3dVectorToString [tcl3dVectorFromString GLubyte a\\u20acé\\0b]", "a?é"],
    ["for {set i 0} {$i < 256} {incr i} {append all [binary format c $i]}"],
    ["string equal $all [tcl3dVectorToByteArray [tcl3dVectorFromByteArray GLubyte $all] 256]", "1"],
    ["binary encode hex [tcl3dVectorToByteArray $b 2 1 1]", "0002c8"],
    ["tcl3dVectorToList [tcl3dVectorFromByteArray GLfloat [binary format f* {1.5 -2}]] 2", "1.5 -2.0"],
    ["tcl3dVectorFromByteArray GLfloat abc", /3 bytes are not a whole number of GLfloat elements/],
    ["tcl3dVector GLquad 1", /unknown vector type "GLquad"/],
    ["tcl3dVector double 1e12", /length of a vector/],
    ["tcl3dVectorPrint $b 2 {%02x [$]}; tcl3dVec3Print $b; tcl3dMatPrint [tcl3dVectorFromLinspace float 0 15 16] %g"],
    ["tcl3dMatPrint $b", /elements 0 to 15 are outside/],
  ]);
  assert.equal(
    printed,
    "   0: 01 [$]\n   1: 02 [$]\n 1.000  2.000 200.000 \n0 4 8 12 \n1 5 9 13 \n2 6 10 14 \n3 7 11 15 \n",
  );
});

Deno.test("Tcl3D says which of its libraries and platforms are there", async () => {
  const mac = Deno.build.os === "darwin" ? "1" : "0";
  await steps([
    ["list [tcl3dHaveFTGL] [tcl3dHaveSDL] [tcl3dHaveTkgl] [tcl3dHaveAqua] [tcl3dShowIndicator]", `0 0 0 ${mac} ${mac}`],
    ["string cat [tcl3dFTGLGetVersion] [tcl3dGl2psGetVersion] [tcl3dSDLGetVersion] [tcl3dOglGetGlewVersion]", ""],
    ['string match "Using Billet on $tcl_platform(os) * no SDL (Tcl [info patchlevel] *" [tcl3dSDLGetInfoString]', "1"],
  ]);
});
