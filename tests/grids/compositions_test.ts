import assert from "node:assert/strict";
import { readCompositions } from "../../api/geometry/voxel/compositions/composition_file.ts";
import { ELEMENTS } from "../../api/geometry/voxel/compositions/elements.ts";
import { nuclidesOf } from "../../api/geometry/voxel/compositions/nuclides.ts";
import { scratch } from "../support/scratch.ts";
import { near } from "./support.ts";

/** The share of the mass that the nuclides with these names have. */
function share(text: string, names: RegExp): number {
  return nuclidesOf(text).reduce((sum, { name, fraction }) => sum + (names.test(name) ? fraction : 0), 0);
}

function fromFile(text: string) {
  using files = scratch();
  Deno.writeTextFileSync(files.path("c.txt"), text);
  return readCompositions(files.path("c.txt"));
}

Deno.test("the isotopes of each element add up to it, and to its atomic weight", () => {
  const mean = (symbol: string, of: (mass: number) => number) =>
    ELEMENTS.get(symbol)!.isotopes.reduce((sum, { mass, abundance }) => sum + of(mass) * abundance, 0);
  for (const [symbol, { isotopes }] of ELEMENTS) near(mean(symbol, () => 1), Math.sign(isotopes.length), 1e-5);
  near(["H", "O", "Fe", "Cd", "W", "U"].map((symbol) => mean(symbol, Number)), [
    1.008,
    15.999,
    55.845,
    112.414,
    183.84,
    238.029,
  ], 0.004);
  assert.deepEqual(["Fe", "Tc", "Pu"].map((symbol) => ELEMENTS.get(symbol)!.atomicNumber), [26, 43, 94]);
});

Deno.test("elements, nuclides and formulas give the textbook's shares of the mass", () => {
  near(share("H2O", /^H/), 0.1119, 1e-4);
  near(share("D2O", /^H2$/), 0.2011, 1e-4);
  near(share("Ca(OH)2", /^Ca/), 0.5409, 1e-4);
  near(share("CO2", /^C/), 0.2729, 1e-4);
  near(share("B4C", /^B10$/), 0.143, 1e-3);
  near(share("atoms U235 1 U-238 19 O2 20", /^O/), 0.1186, 1e-4);
  near(share("H2O 60% Fe 40%", /^H/), 0.6 * 0.1119, 1e-4);
  near(share("Fe 0,98; c 0,02", /^C/), 0.02);
  assert.deepEqual(nuclidesOf("Pu239 0.5 C0 0.5").map(({ name, zaid }) => [name, zaid]), [["C0", 6000], [
    "Pu239",
    94239,
  ]]);
});

Deno.test("a composition that is doubtful is refused", () => {
  for (
    const [text, message] of Object.entries({
      "Fe 98 C 20": /add up to 1 or 100, not 118/,
      "H 2 O 1": /add the word "atoms"/,
      "Fe 98 C": /C needs an amount/,
      "Fe -1": /Fe needs an amount of 0 or more, not "-1"/,
      "26056 1": /26056 stands where an element/,
      "PB": /may be the element Pb or a compound/,
      "SIO2": /for the element, write Si/,
      "H2": /write H or D/,
      "H20": /there is no nuclide H20/,
      "C02": /there is no nuclide C02/,
      "U235O2": /is not an element/,
      "Pu": /Pu is not found in nature/,
      "Steel": /is not an element/,
      "Ca(OH": /is not an element/,
      "OH)2": /is not an element/,
      "Fe 0": /an amount above 0/,
    })
  ) assert.throws(() => nuclidesOf(text), message, text);
});

Deno.test("a file may be typed, or saved from a spreadsheet", () => {
  const wanted = new Map([["tool steel, mild", nuclidesOf("Fe 98.5 C 1.5")], ["3", nuclidesOf("H2O")]]);
  for (
    const text of [
      "# mine\nTool steel, mild: Fe 98.5, C 1.5 # by mass\n3 H2O\n",
      '\ufeffMaterial,Element,Mass fraction (%)\r\n"Tool steel, mild",Fe,98.5\r\n,C,1.5\r\n3,H2O,\r\n,,\r\n',
      "Tool Steel, mild;Fe;98,5\nTool Steel, mild;C;1,5\n003;H2O;1\n",
      "Fraction;Note;Element;Material\n98,5;checked;Fe;Tool steel, mild\n1,5;;C;Tool steel, mild\n1;;H2O;3",
      "Tool steel, mild\tFe\t98.5\tC\t1.5\n3 = H2O",
    ]
  ) assert.deepEqual(fromFile(text), wanted, text);
  assert.deepEqual(fromFile("id,nuclide,atom_fraction\n1,H,2\n1,O,1").get("1"), nuclidesOf("atoms H 2 O 1"));
  assert.throws(() => fromFile("a: Fe\nb: C\nA: Pb"), /c\.txt, line 3: A has a composition already/);
  assert.throws(() => fromFile("\nSteel,Fe,0,98,C,0,02"), /c\.txt, line 2 \(Steel\): 98 stands where/);
  assert.throws(() => fromFile("material,element,fraction\nSteel,Fe,98,5\nSteel,C,1,5"), /5 stands where/);
  assert.throws(() => fromFile("# nothing"), /has no compositions/);
});
