/** `billet shoot`, `locate`, `xray`, `sector` and `section`, with NumPy and Pillow reading their files. */
import assert from "node:assert/strict";
import { readAttenuations } from "../../cli/support/attenuation.ts";
import { python } from "../grids/support.ts";
import { assertClose, box, group, region, sphere } from "../scene/support.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { ALUMINIUM, STEEL, weighedFile } from "./support.ts";

const MODEL = {
  "=ball": sphere([0, 0, 0], 50),
  cavity: sphere([0, 0, 0], 45),
  lug: box([48, -5, -5], [60, 5, 5]),
  tag: box([70, -5, -5], [71, 5, 5]),
  'shell,"1".r': region("=ball - cavity", { ...ALUMINIUM, regionId: 1001 }),
  "lug.r": region("lug", STEEL),
  "tag.r": region("tag", { materialId: 9 }),
  all: group('shell,"1".r u lug.r u tag.r'),
};

async function workshop() {
  const files = await weighedFile(MODEL), cwd = files.folder;
  const attempt = (line: string, input?: string) => {
    const [name, ...rest] = line.split(" ");
    return billet([name, "model.g", ...rest], { cwd, input });
  };
  const run = async (line: string, input?: string): Promise<string> => {
    const { code, stdout, stderr } = await attempt(line, input);
    assert.equal(code, 0, stderr);
    return stdout;
  };
  const check = (code: string) => python(["-c", `import csv, json, numpy as np\nfrom PIL import Image\n${code}`], cwd);
  const put = (name: string, text: string) => Deno.writeTextFileSync(files.path(name), text);
  return { ...files, attempt, run, check, put };
}

Deno.test("shoot prints full shotlines as JSON and as CSV, where names stay text and no ray is lost", async () => {
  using shop = await workshop();
  const input = "-100 0 0 1 0 0\n0 0 99 1 0 0\n", { stdout, stderr } = await shop.attempt("shoot --full", input);
  const [line, miss] = stdout.trim().split("\n").map((text) => JSON.parse(text));
  assert.deepEqual([line.hits.length, line.gaps.length, line.overlaps.length, miss.hits], [4, 2, 1, []]);
  assert.match(stderr, /^billet: warning: no density for material 9[^\n]*\n$/);
  shop.put("full.csv", await shop.run("shoot --full --csv", input));
  shop.put("grid.csv", await shop.run("shoot --grid 4cm -e 90 --csv --center 0,0,0"));
  await shop.check(String.raw`
rows = list(csv.DictReader(open("full.csv"), restval="short"))
assert [row["kind"] for row in rows] == "hit gap hit overlap hit gap hit miss".split()
assert all(None not in row and "short" not in row.values() for row in rows)
first = [rows[0][key] for key in "region region_id solid exit_solid x_mm exit_nx".split()]
assert first == ['/all/shell,"1".r', "1001", "'=ball", "cavity", "-50", "1"], first
assert (rows[3]["other"], rows[3]["length_mm"], rows[6]["areal_density_g_cm2"]) == ("/all/lug.r", "2", "")
grid = list(csv.DictReader(open("grid.csv")))
assert {int(row["ray"]) for row in grid} == set(range(16))
assert {(row["right_mm"], row["up_mm"]) for row in grid if row["region"]} == {(a, b) for a in ("20", "-20") for b in ("20", "-20")}`);
});

Deno.test("rays and points go from NumPy and back, in any type and order", async () => {
  using shop = await workshop();
  await shop.check(`
rays = np.zeros((5000, 6)); rays[:, 3:] = np.random.default_rng(1).normal(size=(5000, 3)); rays[0, 3:] = 1, 0, 0
np.save("rays.npy", np.asfortranarray(rays).astype(">f8"))
np.save("points.npy", np.array([[[0, 0, 0], [0, 47, 0]], [[49, 0, 0], [55, 0, 0]]], dtype="i2"))
open("short.npy", "wb").write(open("rays.npy", "rb").read()[:999])`);
  await shop.run("shoot --rays rays.npy -o hits.npy");
  await shop.run("locate --points points.npy -o regions.npy");
  await shop.check(`
hits, about = np.load("hits.npy"), json.load(open("hits.npy.json"))
shell = hits[hits["region_id"] == 1001]
assert (shell["ray"] == np.arange(5000)).all() and about["rays"] == 5000
for key, value in {"in": 45, "out": 50, "areal_density": 1.35, "obliquities": 0, "los": 100, "density": 2.7}.items():
    assert np.allclose(shell[key], value, atol=1e-6), key
way = np.load("rays.npy")[:, 3:]
assert np.allclose(shell["exit_normal"], way / np.linalg.norm(way, axis=1, keepdims=True), atol=1e-6)
assert list(hits["gap"][:3]) == [0, 0, 10] and list(hits["overlap"][:3]) == [2, 0, 0] and np.isnan(hits["areal_density"][2])
assert [about["solids"][index] for index in hits["solids"][0]] == ["cavity", "=ball"]
assert about["regions"][hits["region"][1]]["material"] == "Steel, mild"
assert list(np.load("regions.npy")) == [-1, 0, 0, 1]`);
  const found = await shop.run("locate --csv", 'name;z;y;x\n"@a; #b";0;0;55,5\nout;0;0;0\n');
  assert.deepEqual(found.split("\n").slice(1), [`"'@a; #b",55.5,0,0,/all/lug.r,0,0,2`, "out,0,0,0,,,,", ""]);
  assert.match((await shop.attempt("locate", "0,5;1.200;0\n")).stderr, /1.200 may mark thousands/);
  for (
    const [line, message] of [
      ["shoot --rays points.npy", /points.npy: its shape must be \[n, 6\], not \[2, 2, 3\]/],
      ["shoot --rays short.npy", /cut short/],
      ["shoot --rays rays.npy -o rays.npy", /an input of this job/],
      ["shoot -a 30", /--azimuth cannot be used without --grid/],
    ] as const
  ) assert.match((await shop.attempt(line)).stderr, message);
});

Deno.test("xray writes 16-bit pictures and CT data that hold the model's mass", async () => {
  using shop = await workshop();
  shop.put("mu.csv", 'material;mu (1/mm)\nAluminium;0,05\n"Steel, mild";0,3\n');
  const beam = "--views 2 -a 90 -s 1 --pixel 1 --center 0,0,0 --attenuations mu.csv --attenuation 9=0/cm";
  await shop.run('xray all/shell,"1".r --views 3 -s 101 -o ct.npy');
  await shop.run(`xray ${beam} -o view%02d.png`);
  assert.match(
    await shop.run("xray -a 90 -w 90 --quantity thickness --white 100"),
    /^xray.png: 90 × .* 65535 is 100\n$/,
  );
  await shop.check(`
data, about = np.load("ct.npy"), json.load(open("ct.npy.json"))
assert data.shape == (3, 101, 101) and [view["azimuth"] for view in about["views"]] == [0, 60, 120]
grams = data.sum(axis=(1, 2)) * (about["views"][0]["spacing"] / 10) ** 2
assert np.allclose(grams, 2.7 * 4 / 3 * np.pi * (5**3 - 4.5**3), rtol=0.003), grams
assert [np.asarray(Image.open(f"view0{n}.png")).item() for n in (0, 1)] == [round(65535 * np.exp(-x)) for x in (0.5, 3.5)]
picture = Image.open("xray.png")
values = np.asarray(picture) / 65535 * float(picture.text["white"])
assert picture.mode == "I;16" and picture.text["unit"] == "mm"
assert abs(values[len(values) // 2, 10] - 10) < 0.002`);
  assert.match((await shop.attempt("xray --views 2")).stderr, /needs %d/);
  assert.match((await shop.attempt("xray --attenuation Steel=3")).stderr, /with its unit/);
});

Deno.test("a file of attenuation coefficients is read in any order of columns, and never without a unit", () => {
  using files = scratch();
  const read = (text: string) => (Deno.writeTextFileSync(files.path("mu"), text), readAttenuations(files.path("mu")));
  for (
    const text of [
      "Steel, mild = 0.5 cm²/g\n7=0.25/mm",
      'Coefficients\n"Steel, mild",0.5,cm2/g\n7,2.5 1/cm',
      "keV\tmu/rho (m2/kg)\tMaterial\n100\t0,05\tSteel, mild\n100\t250/m\t7",
    ]
  ) assert.deepEqual(read(text), [{ material: "Steel, mild", mass: 0.5 }, { material: 7, linear: 2.5 }]);
  for (const text of ["material,mu\nSteel,3", "material,mu (1/cm)\nSteel,2,5"]) {
    assert.throws(() => read(text), /line 2/);
  }
});

Deno.test("sector reports on named points, and writes their rays and sky maps", async () => {
  using shop = await workshop();
  shop.put("points.csv", "name,x,y,z\n=middle one,0,0,0\nside,0,30,0\n");
  shop.put("dose.txt", "# Depth (mm)  Dose (rad)\n1 2500\n500 0.01\n");
  const line = 'sector all/shell,"1".r --dose-depth dose.txt --rays 2000';
  assert.match(
    await shop.run(`${line} --point 0,0,0 --sky-map sky.png`),
    /^mm of aluminium +5 .*^Dose \(rad\) +100 ±/ms,
  );
  const report = JSON.parse(await shop.run(`${line} --points points.csv --json -o rays.npy --sky-map sky%d.npy`));
  assertClose(report.points[0].dose.value, 100);
  assert.match(
    await shop.run(`${line} --points points.csv --csv`),
    /^name,.*\n'=middle one,0,0,0,,2000,1\.3[45].*\nside,/,
  );
  await shop.check(`
rays = np.load("rays.npy")
assert rays.shape == (2, 2000) and np.allclose(rays["direction"].mean(axis=1), 0, atol=0.002)
assert np.isclose((2500 / (rays["areal_density"][1] / 0.27) ** 2).mean(), ${report.points[1].dose.value})
assert np.load("sky0.npy").shape == (360, 720) and np.allclose(np.load("sky0.npy"), 1.35)
assert Image.open("sky.png").width > 720`);
});

Deno.test("section draws each material in its legend's colour, and overlaps in red", async () => {
  using shop = await workshop();
  const { legend, grid, overlaps } = JSON.parse(await shop.run("section --plane y=0 -s 400 --json"));
  assert.deepEqual([grid.right, grid.up, overlaps.length], [[1, 0, 0], [0, 0, 1], 1]);
  assert.match(await shop.run("section --plane z -s 64 -o cut.svg"), /^Aluminium \(1\) +1490$/m);
  await shop.check(`
import xml.dom.minidom
assert len(xml.dom.minidom.parse("cut.svg").getElementsByTagName("title")) >= 3
pixels = np.asarray(Image.open("section.png").convert("RGB"))[:, :412]
for color, area in ${JSON.stringify([[legend[0].color, 1492 - 19], [legend[1].color, 101], [[230, 0, 30], 19]])}:
    share = (pixels == color).all(axis=2).sum() * ${grid.spacing ** 2} / area
    assert 0.85 < share < 1.15, (color, share)`);
});
