/** Inputs for OpenMC, MCNP and gprMax, as parsers read them. `simulators_test.ts` runs the programs themselves. */
import assert from "node:assert/strict";
import type { VoxelizeOptions } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { box, DENSITIES, filesUnder, type Found, model, near, readBack } from "./support.ts";

const COMPOSITIONS = { "tool steel": "Fe56 98 C12 2", 5: "Al" };

/** A steel block of 3 × 3 × 4.5 mm, beside an aluminium one of 1 × 1 × 4 mm that has a `los` of 50. */
async function write(folder: string, names: string[], options: VoxelizeOptions) {
  using db = model({ steel: [box([0, 0, 0], [4.5, 3, 3]), 2], foil: [box([4.5, 0, 0], [5.5, 1, 4]), 5] });
  db.put("foil.r", { ...db.get("foil.r", "comb"), los: 50 });
  using scene = db.scene("all");
  Deno.writeTextFileSync(`${folder}/densities`, DENSITIES);
  const paths = names.map((name) => `${folder}/${name}`);
  return await scene.voxelizeTo(paths, { size: 2, detail: 4, densityFile: `${folder}/densities`, ...options });
}

/** The milligrams of one nuclide in a deck of 2 mm voxels. */
function massOf({ values, densities, nuclides }: Found, nuclide: string): number {
  return values.reduce((sum, number) => sum + 8 * (densities[number] ?? 0) * (nuclides[number]?.[nuclide] ?? 0), 0);
}

Deno.test("decks of mixtures hold the model's mass of each nuclide, with los", async () => {
  using files = scratch();
  const options = { compositions: COMPOSITIONS, mixtureStep: 0.2 };
  const { warnings, decks } = await write(files.folder, ["a.xml", "a.mcnp"], options);
  const [openmc, mcnp] = await readBack([files.path("a.xml"), files.path("a.mcnp")]);
  const [steel, aluminium] = [40.5 * 7.82, 4 * 2.7 / 2];
  near(["Fe56", "C12", "Al27"].map((name) => massOf(openmc, name)), [0.98 * steel, 0.02 * steel, aluminium], 1e-3);
  near(["26056", "6012", "13027"].map((zaid) => massOf(mcnp, zaid)), [0.98 * steel, 0.02 * steel, aluminium], 1e-3);
  assert.deepEqual([openmc.values, openmc.values[0], warnings], [mcnp.values, 2, []]);
  near([...openmc.origin!, ...openmc.size!], [0, 0, 0, 2, 2, 2]);
  near(decks![0].materials.map(({ massG }) => 1000 * massG!), [steel, aluminium], 1e-3);
  assert.doesNotMatch(Deno.readTextFileSync(files.path("a.mcnp")), /^void$|PLACEHOLDER|^.{81}/m);
});

Deno.test("a material with no composition is a placeholder, and says so", async () => {
  using files = scratch();
  const { warnings } = await write(files.folder, ["a.xml", "a.mcnp"], { compositions: { 2: "Fe" }, mixtures: true });
  assert.match(
    warnings.join("\n"),
    /OpenMC deck has no nuclides for material 5 \(Aluminium\).*\n.*MCNP deck has no nuclides for material 5 /,
  );
  assert.match(Deno.readTextFileSync(files.path("a.xml")), /name="PLACEHOLDER Tool_steel=0.25 Aluminium=0.125"/);
  assert.match(Deno.readTextFileSync(files.path("a.mcnp")), /^void$/m);
});

Deno.test("gas fills all the space that materials leave", async () => {
  using files = scratch();
  await write(files.folder, ["a.xml"], { compositions: COMPOSITIONS, empty: "gas", shape: [4, 2, 2] });
  await write(files.folder, ["b.xml"], {
    compositions: { ...COMPOSITIONS, empty: "He4" },
    empty: "gas",
    shape: [4, 2, 2],
  });
  const [air, helium] = await readBack([files.path("a.xml"), files.path("b.xml")]);
  const gas = (128 - 40.5 - 2) * 0.001205;
  near([massOf(air, "N14") + massOf(air, "N15"), massOf(helium, "He4")], [0.75527 * gas, gas]);
  assert(!air.values.includes(0));
});

Deno.test("a majority deck honours los on request, and otherwise warns", async () => {
  using files = scratch();
  const options = { compositions: COMPOSITIONS, size: 0.5, majority: true };
  assert.match((await write(files.folder, ["a.xml"], options)).warnings.join(), /a\.xml ignores the los of 1 region;/);
  assert.doesNotMatch((await write(files.folder, ["b.mcnp"], { ...options, los: true })).warnings.join(), /ignores/);
  const [plain, thinned] = await readBack([files.path("a.xml"), files.path("b.mcnp")]);
  assert.deepEqual([Object.values(plain.densities), Object.values(thinned.densities)], [[7.82, 2.7], [7.82, 1.35]]);
});

Deno.test("regions with no material id are one material if all are so, and are otherwise said to be left out", async () => {
  using files = scratch();
  const warningsOf = async (secondId: number) => {
    using db = model({ a: [box([0, 0, 0], [3, 3, 3]), 0], b: [box([3, 0, 0], [4, 3, 3]), secondId] });
    using scene = db.scene("all");
    return (await scene.voxelizeTo(files.path("a.xml"), { size: 2, compositions: { 1: "Fe56", 5: "Al" } })).warnings
      .join("\n");
  };
  assert.doesNotMatch(await warningsOf(0), /leaves out|differs/);
  near(massOf((await readBack([files.path("a.xml")]))[0], "Fe56"), 36, 0.01);
  assert.match(await warningsOf(5), /leaves out 27 mm³ of regions that have no material id$/);
});

Deno.test("options that cannot be honoured are refused before anything is written", async () => {
  using files = scratch();
  const refused = (name: string, options: VoxelizeOptions, message: RegExp) =>
    assert.rejects(write(files.folder, [name], options), message);
  await refused("a.npy", { compositions: COMPOSITIONS }, /compositions is for a deck, but no output is one/);
  await refused("a.xml", { mixtures: true, majority: true }, /mixtures or the majority, not both/);
  await refused("a.xml", { mixtureStep: 1 }, /mixtureStep must be from 0 to 0.5/);
  await refused("a.xml", { compositions: { 2: "Fe 90" } }, /the composition of 2: shares by mass must add up/);
  await refused("a.xml", { fractionMass: true }, /needs a table of fractions/);
  Deno.writeTextFileSync(files.path("mine.csv"), "2,Fe\n");
  await refused(
    "a.xml",
    { compositions: files.path("mine.csv"), fractions: files.path("mine.csv") },
    /an input of this job/,
  );
  assert.deepEqual(Object.keys(filesUnder(files.folder)).sort(), ["densities", "mine.csv"]);
});

Deno.test("the table of fractions can give each row's mass", async () => {
  using files = scratch();
  await write(files.folder, [], { fractions: files.path("a.npy"), fractionMass: true });
  const [{ columns, rows }] = await readBack([files.path("a.npy")]);
  assert.deepEqual(columns, ["x", "y", "z", "material", "fraction", "mass"]);
  near(
    [2, 5].map((id) => rows.reduce((sum, row) => sum + (row[3] === id ? 1000 * row[5] : 0), 0)),
    [40.5 * 7.82, 5.4],
    1e-3,
  );
});

Deno.test("gprMax gets the spacing that its input spells, and keeps the properties that were filled in", async () => {
  using files = scratch();
  const edit = (name: string, from: string, to: string) =>
    Deno.writeTextFileSync(files.path(name), Deno.readTextFileSync(files.path(name)).replace(from, to));
  assert.match((await write(files.folder, ["a.h5"], { size: [8.2, 0.7, 1] })).warnings.join(), /are all free space/);
  const [{ keys, metres }] = await readBack([files.path("a.h5")]);
  assert.deepEqual([keys, metres], [["m2_Tool_steel", "m5_Aluminium"], [0.0082, 0.0007, 0.001]]);
  edit(
    "a_materials.txt",
    "1 0 1 0 m5_Aluminium\n",
    "3 0 1 0 m5_Aluminium\n#add_dispersion_debye: 1 2 1e-9 m5_Aluminium\n",
  );
  edit("a_materials.json", '"relative_permittivity": 1.0', '"relative_permittivity": 6');
  const before = filesUnder(files.folder);
  assert.doesNotMatch((await write(files.folder, ["a.h5"], { size: 1 })).warnings.join(), /free space/);
  assert.deepEqual(Deno.readFileSync(files.path("a_materials.txt")), before["a_materials.txt"]);
  const { m2_Tool_steel: steel } = JSON.parse(Deno.readTextFileSync(files.path("a_materials.json"))).materials;
  assert.deepEqual([steel.base.relative_permittivity, steel.mass_density_kg_per_m3], [6, 7820]);
  await assert.rejects(write(files.folder, ["a.hdf5"], { field: "region" }), /holds the other materials of .*a\.h5/);
});
