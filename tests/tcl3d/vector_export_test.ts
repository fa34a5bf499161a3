import assert from "node:assert/strict";
import { DisplayManager } from "../../api/display/mod.ts";
import * as tcl3d from "../../api/tcl3d/mod.ts";
import { findPixels, pixelAt } from "../support/pixels.ts";
import { scratch } from "../support/scratch.ts";
import { randomSource, run } from "./helpers.ts";
import { drawScene, LABEL } from "./scene.ts";

const TITLE = "Tïtle ) <&> %\n\\end";
const HAVE_LATEX = await run("kpsewhich", ["pgf.sty"]).then(() => true, () => false);

/** Each format's reader. It runs in the drawing's folder, and writes `out.png`. */
const READERS: Record<string, string> = {
  ps: "gs -q -dSAFER -sDEVICE=png16m -r72 -o out.png a.ps",
  eps: "gs -q -dSAFER -dEPSCrop -sDEVICE=png16m -r72 -o out.png a.eps",
  pdf: "pdftoppm -r 72 -png -singlefile a.pdf out",
  svg: "rsvg-convert -d 72 -p 72 -o out.png a.svg",
};

async function render(cwd: string, command: string): Promise<tcl3d.Photo> {
  const [program, ...args] = command.split(" ");
  await run(program, args, { cwd });
  return tcl3d.colorPhoto(await tcl3d.readPhoto(`${cwd}/out.png`), 4);
}

/** Readers smooth and thicken edges in their own ways, so pixels may differ only at an edge, and few even there. */
async function assertLooksLike(page: tcl3d.Photo, display: DisplayManager, rows: [number, number]): Promise<void> {
  const screen = await display.readPixels();
  assert.deepEqual([page.width, page.height], [screen.width, screen.height]);
  const same = (a: number[], b: number[]) => a.every((value, at) => Math.abs(value - b[at]) < 40);
  const isFlat = (image: typeof screen, x: number, y: number) =>
    [-1, 0, 1].every((dx) => [-1, 0, 1].every((dy) => same(pixelAt(image, x, y), pixelAt(image, x + dx, y + dy))));
  let atEdges = 0;
  for (let y = rows[0]; y < rows[1]; y++) {
    for (let x = 1; x < screen.width - 1; x++) {
      if (same(pixelAt(screen, x, y), pixelAt(page, x, y)) || !isFlat(screen, x, y)) continue;
      assert.ok(!isFlat(page, x, y), `the colour at ${x}, ${y} differs`);
      atEdges++;
    }
  }
  assert.ok(atEdges < 0.01 * screen.width * screen.height, `${atEdges} pixels differ`);
}

async function assertShowsScene(page: tcl3d.Photo, display: DisplayManager): Promise<void> {
  await assertLooksLike(page, display, [37, 215]);
  const places = [[50, 15], [252, 7], [288, 7], [252, 33], [288, 33]];
  const [got, wanted] = [page, await display.readPixels()].map((image) =>
    places.flatMap(([x, y]) => pixelAt(image, x, y))
  );
  assert.ok(got.every((value, at) => Math.abs(value - wanted[at]) < 8), `${got} is not ${wanted}`);
  const dashes = Array.from({ length: 175 }, (_, x) => pixelAt(page, 16 + x, 198)[0] > 128 ? "-" : " ").join("");
  assert.ok(dashes.trim().split(/ +/).length >= 20, dashes);
  const text = findPixels({ ...page, pixels: page.pixels.subarray(4 * 300 * 212) }, (_, __, blue) => blue > 110);
  assert.ok(
    Math.abs(text.left - 16) < 3 && Math.abs(text.right - 15 - display.textWidth(LABEL)) < 5,
    JSON.stringify(text),
  );
}

for (const [format, reader] of Object.entries(READERS)) {
  Deno.test(`${format} shows what the GPU drew`, async () => {
    using folder = scratch();
    using display = await drawScene();
    await tcl3d.exportVector(display, folder.path(`a.${format}`), { title: TITLE, drawBackground: true });
    await assertShowsScene(await render(folder.folder, reader), display);
  });
}

for (const [format, packages] of [["tex", "graphicx,color"], ["pgf", "pgf"]]) {
  Deno.test(`${format} shows what the GPU drew, where LaTeX is installed`, { ignore: !HAVE_LATEX }, async () => {
    using folder = scratch();
    using display = await drawScene();
    await tcl3d.exportVector(display, folder.path(`b.${format}`), { title: TITLE, drawBackground: true });
    await Deno.writeTextFile(
      folder.path("a.tex"),
      `\\documentclass{article}\\usepackage{${packages}}\\begin{document}\\pdfpagewidth=300bp\\pdfpageheight=240bp
      \\hoffset=-1in\\voffset=-1in\\shipout\\hbox{\\input{b.${format}}}\\end{document}`,
    );
    await run("pdflatex", ["-interaction=nonstopmode", "a.tex"], { cwd: folder.folder });
    await assertShowsScene(await render(folder.folder, READERS.pdf), display);
  });
}

Deno.test("labels, titles and file names stay text, and the page is white unless asked", async () => {
  using folder = scratch();
  using display = await drawScene();
  await tcl3d.exportVector(display, folder.path("a.pdf"), { title: TITLE, producer: "Me (2)" });
  assert.match(await run("pdfinfo", [folder.path("a.pdf")]), /Title: +Tïtle \) <&> % \\end\nProducer: +Me \(2\)\n/);
  assert.equal((await run("pdftotext", ["-raw", folder.path("a.pdf"), "-"])).trim(), LABEL);
  assert.deepEqual(pixelAt(await render(folder.folder, READERS.pdf), 150, 3), [255, 255, 255]);
  for (const [format, beside] of [["tex", "x+7d+20y-inc.pdf"], ["pgf", "x+7d+20y-1.png"]]) {
    const [path, second] = await tcl3d.exportVector(display, folder.path(`x} y.${format}`), { title: TITLE });
    const source = await Deno.readTextFile(path);
    assert.equal(second, folder.path(beside));
    assert.ok(source.includes(`{${beside}}`) && (await Deno.stat(second)).size > 0);
    assert.ok(source.startsWith("% Title: Tïtle ) <&> % \\end\n") && source.includes("{\\symbol{92}}x{\\symbol{123}}"));
  }
});

Deno.test("a heap of crossing and coplanar faces hides as the z-buffer does, also in perspective", async () => {
  using folder = scratch();
  using display = await DisplayManager.open({ width: 200, height: 200 });
  const random = randomSource(7);
  for (const perspective of [false, true]) {
    display.drawBegin();
    Object.assign(display, { zbuffer: true, perspective });
    for (let face = 0; face < 40; face++) {
      const positions = Array.from(
        { length: 9 },
        (_, at) => !perspective && face < 6 && at % 3 === 2 ? 0.5 : 1.1 * random(),
      );
      display.drawOnce({ kind: "triangles", positions }, {
        color: [face % 4 * 85, (face >> 2) % 4 * 85, (face >> 4) * 127],
      });
    }
    display.drawEnd();
    await tcl3d.exportVector(display, folder.path("a.svg"), { drawBackground: true });
    await assertLooksLike(await render(folder.folder, READERS.svg), display, [1, 199]);
  }
});
