/** The parsers that are written in TypeScript, each with some inputs that it accepts. */
import assert from "node:assert/strict";
import { parseSpline } from "../../api/geometry/edit/chain.ts";
import { formatJoints, parseJoints } from "../../api/geometry/edit/joints.ts";
import { parsePoints } from "../../api/geometry/edit/point_text.ts";
import { parseDensities } from "../../api/geometry/materials/density_file.ts";
import { readPartMaterials } from "../../api/geometry/materials/part_material_file.ts";
import { doseCurve, parseDoseTable } from "../../api/geometry/rays/dose_table.ts";
import { npyArray } from "../../api/geometry/rays/npy.ts";
import { parseViewScript } from "../../api/geometry/render/view_script.ts";
import { matchingChoices } from "../../api/geometry/search/glob.ts";
import { readCompositions } from "../../api/geometry/voxel/compositions/composition_file.ts";
import { startupCommands } from "../../api/host/startup_file.ts";
import { applyCombinationText } from "../../api/mged/database/combination_text.ts";
import { parseGlade } from "../../api/panel/glade/parse_glade.ts";
import { parseGtf } from "../../api/panel/gtf.ts";
import { decodeCall } from "../../api/panel/xmlrpc/codec.ts";
import { readPlot } from "../../api/view/plot_file.ts";
import { readAttenuations } from "../../cli/support/attenuation.ts";
import { RowReader } from "../../cli/support/rays.ts";
import { Plot3Writer } from "../../webgpu/plot3.ts";
import { ROOT } from "../support/billet.ts";
import type { Target } from "./fuzzer.ts";

const fixture = (name: string) => Deno.readFileSync(`${ROOT}tests/panel/fixtures/${name}`);
const assertFinite = (numbers: Iterable<number>) => assert.ok([...numbers].every(Number.isFinite), "it is not finite");

function everyPlotCommand(): Uint8Array {
  const plot = new Plot3Writer();
  for (const [letter, count] of Object.entries({ s: 4, m: 2, N: 3, c: 3, a: 6 })) {
    plot.integers(letter, [3, 1, 4, 1, 5, 9].slice(0, count));
  }
  for (const [letter, count] of Object.entries({ q: 2, X: 3, V: 6, i: 3, r: 6 })) {
    plot.reals(letter, [2, 7, 1, 8, 2, 1e308].slice(0, count));
  }
  plot.text("t", "here");
  plot.style([1, 2, 3], true);
  return plot.finish();
}

export const TARGETS: Record<string, Target> = {
  attenuation: {
    seeds: ["Steel = 2.9/cm\n2=0.37 cm2/g\n* = 0/mm\n", 'material;mu (1/cm)\n"Lead, cast";59,7\n1;2e-1;m2/kg\n'],
    read: (_, { file }) => assertFinite(readAttenuations(file()).map(({ linear, mass }) => linear ?? mass!)),
  },
  choices: {
    seeds: ["{a,b{c,d}}*.[rs]", "w\\{{1,2,}?"],
    read: ({ text }) => matchingChoices([text], ["a1.r", "bd.s"]),
    takesAll: true,
  },
  compositions: {
    seeds: ["material,nuclide,atoms\nSteel: Fe 98.5 C0 1.5\n2: atoms Ca(OH)2 1 U-235 2e-3\n3,D2O\n"],
    read(_, { file }) {
      for (const nuclides of readCompositions(file()).values()) {
        assert.ok(Math.abs(nuclides.reduce((sum, { fraction }) => sum + fraction, -1)) < 1e-6, "the shares are not 1");
      }
    },
  },
  densities: {
    seeds: ["# g/cm3\n1 7.85 Carbon steel\n2\t2.7\tAl\n", 'Title\nname;density (kg/m3);id\n"Oak";750,5;3\n'],
    read: ({ bytes }) => assertFinite(parseDensities(bytes).densities.map(({ density }) => density)),
    takesAll: true,
  },
  dose: {
    seeds: [
      "Title\ndepth (mm),dose (rad)\n0.5,2e3\n1,400\n10,30\n",
      "# Z  protons  total\n# (g/cm2)  (rad)  (rad)\n0.1 1D2 3D2\n2 1 4\n",
      "| thickness (in) | dose |\n|--|--|\n| 0,5 | 9 |\n| 1 | 2 |\n",
    ],
    read: ({ bytes }) => assertFinite(doseCurve(parseDoseTable(bytes, "table", {})).flat()),
  },
  edges: {
    seeds: [
      "-1 1.5 10 12\n0 6\n-2 1 5\n",
      "# planes\nz: -2, 1, 5\nx (mm) = -1, 1.5,\n  10, 12\ny 0 6 # two\n",
      '\ufeff"Y";"X";"Z"\r\n0;-1;-2\r\n6;1,5;1\r\n;10;5\r\n;12;\r\n',
      "[[-1, 1.5], [0, 6], [-2, 1, 5]]",
      '{"x": [-1, 1.5], "y": [0, 6], "z": [-2, 1, 5]}',
    ],
    async read(_, { db, file }) {
      using scene = db.scene("t");
      assertFinite((await scene.voxelize({ edges: file(), threads: 1 })).edges!.flat());
    },
  },
  edit: {
    seeds: ["translate -n -k t -a -x 8 -z s 0 0 1 all/w.r/s", "rotate -c t -d 30 s", "scale -c 1 2 3 -r 2 t s"],
    read: ({ text }, { shell }) => shell.call("edit", ...text.split(" ", 100)),
  },
  glade: { seeds: ["stage.glade", "laser.ui", "stock.ui"].map(fixture), read: ({ bytes }) => parseGlade(bytes) },
  gtf: {
    seeds: [fixture("stage.gtf"), '# saved\nname => "a\\n"\nglade_inputs => [{ name => x value => "1" }]\n'],
    read: ({ bytes }) => parseGtf(bytes),
  },
  joints: {
    seeds: [
      `units cm; # An elbow
      joint elbow { arc = arm/fore; location = (1, 0, 0);
        rotate { direction = (0, 0, 2); limits = -90, 90, 0; }
        translate { direction = (0, 0, 1); lower = 0; upper = INF; current = 0; accepted = 1; } };
      constraint reach { joints = { start = elbow; }; }`,
    ],
    read({ bytes }) {
      const { joints } = parseJoints(bytes);
      assert.doesNotThrow(() => parseJoints(formatJoints(joints)));
    },
  },
  mgedrc: {
    seeds: ['# mine\r\nset a "x [list {y} ${z}]"; bind . <a> {\\\n}\nproc p {} {\n  units mm\n}\nreturn\n\x1a'],
    read: ({ text }) => assert.ok(startupCommands(text).every(({ script }) => script !== "")),
    takesAll: true,
  },
  nirt: {
    seeds: [
      "units in; ae 10 20 # c\nhv 0 0; backout 1; attr -p note; overlap_claims 3; s; print los",
      'xyz 9 0 0; dir -1 0 0; fmt p "\\"%-5s\\" %8.3f %+.2e %03d %g\\n" reg_name los x_in reg_id d_out; fmt p; s',
    ],
    // The commands that name files would reach outside the bench.
    read: ({ text }, { shell }) => /dest|dump|load/.test(text) || shell.call("nirt", "-e", text),
  },
  "part-materials": {
    seeds: ["bolt* = Steel\nlid: 2\n", 'Title\npart;mass;material\n"a;b";1;Oak\n'],
    read: (_, { file }) => readPartMaterials(file()),
  },
  plot3: { seeds: [everyPlotCommand()], read: ({ bytes }) => readPlot(bytes, "plot") },
  "point-cloud": {
    seeds: [
      "1 2 3 0 0 1\n4.5 5e2 6 1 0 0\n",
      "# scan\nid;Z (mm);Y;X;red;green;blue\n7;-3;2;1,5;0;9;255\n",
      "v (1, 2, 3)",
    ],
    read: ({ bytes }) => assertFinite(parsePoints(bytes, { mmPerUnit: 10 }).points.flatMap(({ position }) => position)),
  },
  "point-list": {
    seeds: [
      "1 2 3\n4.5,6,7e1 # two\n",
      'sep=;\nname;z (mm);y;x\nb;1,5;2;3\n"a #1";4;5;6\n',
      npyArray("f4", [1, 3], [1, 2, 3]),
    ],
    read: (_, { file }) => new RowReader("points", file()).whole(),
  },
  "ray-list": {
    seeds: ["0 0 9 0 0 -1\r\n1\t2,5\t3\t1\t0\t0\n", "id,u,v,w,x,y,z\n1,1,0,0,2,3,4\n"],
    read: async (_, { file }) => assertFinite(await new RowReader("rays", file()).whole()),
  },
  red: {
    seeds: [
      `name = w.r\nregion = R\nregion_id = 1000\nlos=100\ncolor = 1/2/3\nshader = plastic {sp 0.5}\ninherit = no
note = one\ntwo\n---------- Combination Tree ----------\n u s\n - t 1 0 0 5  0 1 0 0  0 0 1 0  0 0 0 1\n + a b\t\n`,
    ],
    read: ({ text }, { db }) => applyCombinationText(db, "w.r", text),
  },
  spline: {
    seeds: ["112,3,0,3,1,0.,1.,     1P      1\n0.,3.D1,0.,0.,0.,0.,0.,0.,0.,0.,0.,0.;     1P      2\n"],
    read: ({ bytes }) => parseSpline(bytes).at(0.5),
  },
  "view-script": {
    seeds: ["viewsize 2e1;\norientation 0 0 0 1;\neye_pt 1 2 3;\nstart 0; clean;\nlookat_pt 0 0 0; tree all;\nend;\n"],
    read: ({ text }) => parseViewScript(text),
  },
  xmlrpc: {
    seeds: [
      `<?xml version="1.0"?><methodCall><methodName>a&amp;b</methodName><params><param><value><array><data>
      <value><int>-1</int></value><value><double>2.5</double></value><value><base64>YQ==</base64></value>
      <value><struct><member><name>k</name><value><boolean>1</boolean></value></member></struct></value>
      </data></array></value></param></params></methodCall>`,
    ],
    read: ({ bytes }) => decodeCall(bytes),
  },
};
