import assert from "node:assert/strict";
import * as tcl3d from "../../api/tcl3d/mod.ts";
import { billet } from "../support/billet.ts";
import { findPixels } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";
import { near, run, steps } from "./helpers.ts";

const FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";

/** Red and green over blue and white. */
const SQUARE: tcl3d.Photo = {
  width: 2,
  height: 2,
  channels: 3,
  pixels: Uint8Array.of(255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255),
};

Deno.test("each image format reads back, and a failed write keeps the old file", async () => {
  using folder = scratch();
  for (const format of ["png", "bmp", "gif", "ppm", "TGA"]) {
    await tcl3d.writePhoto(folder.path(`a.${format}`), SQUARE);
    assert.deepEqual(tcl3d.colorPhoto(await tcl3d.readPhoto(folder.path(`a.${format}`)), 3), SQUARE, format);
  }
  const grey: tcl3d.Photo = { width: 1, height: 1, channels: 1, pixels: Uint8Array.of(77) };
  for (const format of ["jpg", "pgm"]) {
    await tcl3d.writePhoto(folder.path(`a.${format}`), grey);
    near(tcl3d.colorPhoto(await tcl3d.readPhoto(folder.path(`a.${format}`)), 4).pixels, [77, 77, 77, 255], 1);
  }
  await assert.rejects(tcl3d.writePhoto(folder.path("a.png"), { ...SQUARE, width: 3 }), /12 bytes are not a 3 by 2/);
  assert.deepEqual(await tcl3d.readPhoto(folder.path("a.png")), SQUARE);
});

Deno.test("bad image files name the cause", async () => {
  using folder = scratch();
  const cases = [["", "format"], ["text", "format"], ["P6 2 2 255 abc", "format"], ["P6 60000 60000 255 ", "limit"]];
  for (const [text, code] of cases) {
    await Deno.writeTextFile(folder.path("bad"), text);
    await assert.rejects(tcl3d.readPhoto(folder.path("bad")), { code, message: /^cannot read .*bad: / });
  }
  await assert.rejects(tcl3d.readPhoto(folder.path("none.png")), { code: "not-found" });
});

Deno.test("a height map covers the image with triangles that face up", () => {
  const { vertices, textureCoordinates, count } = tcl3d.heightmapFromPhoto(SQUARE, { scale: 2, resolution: 1.5 });
  assert.equal(count, 24);
  near(vertices.subarray(0, 9), [-1, 2 * 0.114 * 255, -1, -1, 2 * 0.299 * 255, 0.5, 0.5, 2 * 0.587 * 255, 0.5], 1e-4);
  near(textureCoordinates.subarray(-4, -2), [1, 1], 0);
  let area = 0;
  for (let at = 0; at < vertices.length; at += 9) {
    const [ax, , az, bx, , bz, cx, , cz] = vertices.subarray(at, at + 9);
    area += ((bz - az) * (cx - ax) - (bx - ax) * (cz - az)) / 2;
  }
  assert.equal(area, 4);
});

Deno.test("photos in Tcl", async () => {
  using folder = scratch();
  await tcl3d.writePhoto(folder.path("a.png"), tcl3d.colorPhoto(SQUARE, 4));
  await steps([
    ["dict remove [set img [tcl3dReadImg $dir/a.png]] data", "width 2 height 2 chans 4 format 6408"],
    ["set img [tcl3dReadImg $dir/a.png true]; expr {[dict get $img format] == $::GL_RGB}", "1"],
    ["tcl3dVectorToList [set v [dict get $img data]] 6", "0 0 255 255 255 255"],
    [
      "list [[tcl3dPhotoFromVector $v 2 2 3] get 0 0] [[tcl3dPhotoFromVector $v 2 2 3 0] get 0 0]",
      "{255 0 0} {0 0 255}",
    ],
    ["tcl3dPhotoFromVector $v 2 2 4", /outside a vector of length 12/],
    [
      "image create photo map -file $dir/a.png; tcl3dVectorToList [tcl3dVectorFromPhoto map 1 0.5 200] 4",
      "200 255 255 200",
    ],
    ["lindex [tcl3dDemoUtilHeightmapFromPhoto map 1 1] 2", "24"],
    ["tcl3dDemoUtilHeightmapFromPhoto map 1 0", /resolution must be positive/],
    [
      "map put {{orange #010203}} -to 1 1 5 3; list [image width map] [map get 0 0] [map get 4 2]",
      "5 {255 0 0} {1 2 3}",
    ],
    ["map write $dir/b -format png; set f [open $dir/b rb]; set png [read $f]; close $f"],
    ["lmap data [list $png [binary encode base64 $png]] {image height [image create photo -data $data]}", "3 3"],
    ["image create photo set", /that is a command/],
    ["image delete map; image width map", /no image "map"/],
  ], { dir: folder.folder });
});

Deno.test("directories, and files inside a virtual file system", async () => {
  using folder = scratch();
  const dir = await Deno.realPath(folder.folder);
  for (const name of ["sub", ".git", "app.kit"]) await Deno.mkdir(folder.path(name));
  for (const name of ["b.g", "a [1].tcl", ".hidden", "sub/s.wgsl"]) await Deno.writeTextFile(folder.path(name), "one");
  await Deno.symlink(folder.path("sub"), folder.path("link"));
  await steps([
    ["tcl3dGetDirList $dir", `{${dir}/.git ${dir}/app.kit ${dir}/link ${dir}/sub} {.hidden {a [1].tcl} b.g}`],
    ["tcl3dGetDirList $dir 1 1 0 0 {[r-t]??} {*.g *.tcl}", `${dir}/sub {{a [1].tcl} b.g}`],
    ["tcl3dGetDirList $dir 0 1 1 0 * {{.hid,b}*}", "{} b.g"],
    ["tcl3dGetDirList $dir/none", /cannot list .*none: No such file/],
    ["list [tcl3dGetExtFile ../x.ttf] [tcl3dGenExtName y.pdf]", "../x.ttf y.pdf"],
    ["package require vfs::template; vfs::template::mount $dir/sub $dir/app.kit"],
    ["set copy [tcl3dGetExtFile $dir/app.kit/s.wgsl]; list [file tail $copy] [file system $copy]", "s.wgsl native"],
    ["set f [open $dir/sub/s.wgsl wb]; puts -nonewline $f \\xef\\xbb\\xbftwo\\r\\n; close $f"],
    ["lmap force {0 1} {file size [tcl3dGetExtFile $dir/app.kit/s.wgsl $force]}", "3 8"],
    ["tcl3dOglReadShaderFile $dir/app.kit/s.wgsl", "two\n"],
    ["tcl3dGenExtName $dir/app.kit/out/a.pdf", `${dir}/out/a.pdf`],
  ], { dir });
});

Deno.test("the temporary directory follows the environment, passing over what does not exist", async () => {
  using folder = scratch();
  await Deno.writeTextFile(folder.path("s.tcl"), "puts [tcl3dGetTmpDir]; puts [tcl3dCreateTmpDir]");
  const { stdout } = await billet(["run", folder.path("s.tcl")], {
    env: { TMP: folder.path("no"), TEMP: folder.folder },
  });
  const [base, made] = stdout.split("\n");
  assert.equal(base, folder.folder);
  assert.equal((await Deno.stat(made)).mode! & 0o40777, 0o40700);
  assert.ok(made.startsWith(await Deno.realPath(base)));
});

Deno.test("a string's box is where librsvg puts its ink", async () => {
  using folder = scratch();
  const text = '<text x="50" y="250" font-family="DejaVu Sans" font-size="200">AVery é</text>';
  await Deno.writeTextFile(
    folder.path("t.svg"),
    `<svg xmlns="http://www.w3.org/2000/svg" width="900" height="350">${text}</svg>`,
  );
  await run("rsvg-convert", ["-b", "white", "-o", folder.path("t.png"), folder.path("t.svg")]);
  const ink = findPixels(tcl3d.colorPhoto(await tcl3d.readPhoto(folder.path("t.png")), 4), (red) => red < 128);
  const { box } = (await tcl3d.Font.open(FONT)).measure("AVery é", 200);
  near(box, [ink.left - 50, 249 - ink.bottom, 0, ink.right - 49, 250 - ink.top, 0], 2);
  await steps([
    ["FTGLExtrdFont f $font; f FaceSize 2048; f Depth 5; tcl3dFTGLGetBBox f H", "201.0 0.0 -5.0 1339.0 1493.0 0.0"],
    ["list [f Advance H] [tcl3dFTGLGetBBox [FTGLBitmapFont $font] { }]", "1540.0 {0.0 0.0 0.0 0.0 0.0 0.0}"],
    ["f FaceSize 0", /size must be positive/],
    ["FTGLBitmapFont $other", /t.svg: not a TrueType or OpenType font/],
  ], { font: FONT, other: folder.path("t.svg") });
});

Deno.test("file patterns mean what they do to Tcl's glob", async () => {
  using folder = scratch();
  for (const name of "a b z ! ^ - [ ] [a a] a,b {a} :] 7 é * ab.c".split(" ")) {
    Deno.writeTextFileSync(folder.path(name), "");
  }
  const patterns = String.raw`[!a] [^a] [z-a] [[:digit:]] [a-b]* {a,{b,z}} \{a\} \[a \* ? *] {*.c,[é!]} a{,b}*`.split(
    " ",
  );
  const listed = "lindex [tcl3dGetDirList $dir 0 1 0 0 * $pattern] 1";
  for (const pattern of patterns.filter((each) => each !== "?")) patterns.push(`${pattern}?`);
  await steps([[
    `lmap pattern [split $patterns] {
      set own [lsort [${listed}]]
      if {$own eq [lsort -unique [glob -nocomplain -tails -directory $dir -- $pattern]]} continue
      list $pattern $own
    }`,
    "",
  ]], { dir: folder.folder, patterns: patterns.join(" ") });
});
