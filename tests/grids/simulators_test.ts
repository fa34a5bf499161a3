/** The programs that the formats are for read what Billet writes. `walk_through_test.ts` has OpenMC's leakage. */
import assert from "node:assert/strict";
import { VoxelGrid, type VoxelizeOptions } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { ballOnBlock, box, DENSITIES, model, near, peerTest } from "./support.ts";

async function written(path: string, options: VoxelizeOptions, open = ballOnBlock): Promise<VoxelGrid> {
  using db = open();
  using scene = db.scene("all");
  Deno.writeTextFileSync(`${path}.densities`, DENSITIES);
  await scene.voxelizeTo(path, { ...options, densityFile: `${path}.densities` });
  const { size, field, detail } = options;
  return await scene.voxelize({ size, field, detail, densityFile: `${path}.densities` });
}

peerTest(
  "OPENMC",
  "OpenMC runs a model as it is, and finds each voxel's density where the grid has it",
  async (python) => {
    using files = scratch();
    const options = { size: [1, 0.5, 2], detail: 4, field: "density", mixtureStep: 0, empty: "gas" } as const;
    const grid = await written(files.path("model.xml"), {
      ...options,
      compositions: { 2: "Fe56", 5: "Al", empty: "He4" },
    });
    // Continuous-energy data in which every nuclide only scatters.
    const script = `
import json, itertools, os, numpy as np, openmc, openmc.lib
from openmc.data import *
library, energies = DataLibrary(), np.array([1e-5, 3e7])
for name in ["Fe56", "Al27", "He4"]:
    data = IncidentNeutron(name, *zam(name), atomic_mass(name) / NEUTRON_MASS, [0.0253])
    kelvin = data.temperatures[0]
    data.energy[kelvin], elastic, neutron = energies, Reaction(2), Product("neutron")
    elastic.xs[kelvin] = Tabulated1D(energies, [3.0, 3.0])
    neutron.distribution = [UncorrelatedAngleEnergy(AngleDistribution(energies, [openmc.stats.Uniform(-1.0, 1.0)] * 2))]
    elastic.products, data.reactions = [neutron], {2: elastic}
    data.export_to_hdf5(f"{name}.h5")
    library.register_file(f"{name}.h5")
library.export_to_xml()
os.environ["OPENMC_CROSS_SECTIONS"] = "cross_sections.xml"
openmc.run(output=False)
leakage = openmc.StatePoint("statepoint.10.h5").global_tallies[3]["mean"]
openmc.lib.init(output=False)
middle = lambda index: (${JSON.stringify(grid.origin)} + (np.array(index[::-1]) + 0.5) * [${grid.size}]) / 10
voxels = itertools.product(*map(range, [${grid.shape.toReversed()}]))
print(json.dumps([leakage, [openmc.lib.find_material(middle(index)).get_density("g/cm3") for index in voxels]]))`;
    const [leakage, densities] = JSON.parse(await python(["-c", script], files.folder));
    near(leakage, 1);
    near(densities, [...grid.data], 0.00121);
  },
);

for (const [peer, materials] of [["GPRMAX", "a_materials"], ["GPRMAX3", "a_materials.txt"]]) {
  peerTest(peer, `gprMax runs with ${materials}, and has each voxel's material`, async (python) => {
    using files = scratch();
    const blocks = () =>
      model({ a: [box([0, 0, 0], [41, 16.4, 8.2]), 2], b: [box([0, 0, 8.2], [8.2, 24.6, 32.8]), 5] });
    const grid = await written(files.path("a.h5"), { size: 8.2, field: "material" }, blocks);
    const input = `#domain: 0.246 0.246 0.246
#dx_dy_dz: 0.0082 0.0082 0.0082
#time_window: 20
#waveform: ricker 1 1e9 pulse
#hertzian_dipole: z 0.0902 0.0902 0.0902 pulse
#rx: 0.0984 0.0902 0.0902
#geometry_objects_read: 0.0984 0.0984 0.0984 a.h5 ${materials}
#geometry_objects_write: 0.0984 0.0984 0.0984 ${
      grid.shape.map((side) => (0.0082 * (12 + side)).toFixed(4)).join(" ")
    } built\n`;
    Deno.writeTextFileSync(files.path("run.in"), input);
    await python(["-m", "gprMax", "run.in"], files.folder);
    const script = `
import glob, h5py, json, re
built, result = h5py.File("built.h5"), h5py.File(glob.glob("run.[ho][5u]*")[0])
keys = [key.decode() for key in built["material_keys"]] if "material_keys" in built else list(open("built_materials.txt"))
ids = [int((re.findall(r"m(\\d)_", key) or [0])[0]) for key in keys]
print(json.dumps([[ids[index] for index in built["data"][:].transpose().ravel()], float(abs(result["rxs/rx1/Ez"][:]).max())]))`;
    const [ids, field] = JSON.parse(await python(["-c", script], files.folder));
    assert.deepEqual(ids, [...grid.data]);
    assert(field > 0);
  });
}

peerTest("OPENVDB", "OpenVDB reads each voxel in its place, with tiles for what is uniform", async (python) => {
  using files = scratch();
  const script = `
import json, sys, numpy as np
try:
    import openvdb
except ImportError:
    import pyopenvdb as openvdb
[grid], _ = openvdb.readAll(sys.argv[1])
values = np.zeros(json.loads(sys.argv[2]), "f4")
grid.copyToArray(values)
tiles = sum(item.count > 1 for item in grid.citerOnValues())
places = [*grid.transform.indexToWorld((-0.5, -0.5, -0.5)), *grid.transform.voxelSize()]
counts = [grid.activeVoxelCount(), grid["file_voxel_count"]]
print(json.dumps([grid.name, grid.gridClass, values.transpose().ravel().tolist(), places, counts, tiles]))`;
  const read = async (grid: VoxelGrid) =>
    JSON.parse(await python(["-c", script, files.path("a.vdb"), `[${grid.shape}]`]));
  const long = () => model({ a: [box([0, 0, 0], [4200, 1, 2]), 2], b: [box([4090, 1, 0], [4120, 19, 17]), 5] });
  for (
    const [options, open] of [[{ size: [0.2, 0.25, 0.125], field: "density", detail: 2 }, ballOnBlock], [{
      size: 1,
      field: "material",
    }, long]] as const
  ) {
    const grid = await written(files.path("a.vdb"), options, open);
    const [name, kind, values, places, counts, tiles] = await read(grid);
    const active = grid.data.filter(Boolean).length;
    assert.deepEqual([name, kind, counts, tiles > 0], [grid.field, "fog volume", [active, active], true]);
    near(values, [...grid.data], 0);
    near(places, [...grid.origin, ...grid.size]);
  }

  const distance = (at: number) =>
    Math.hypot(at % 50 - 24, Math.floor(at / 50) % 50 - 25, Math.floor(at / 2500) - 26) - 20;
  const summary = { shape: [50, 50, 50], origin: [0, 0, 0], size: [1, 1, 1], field: "sdf", legend: [], warnings: [] };
  const ball = new VoxelGrid(
    summary as unknown as VoxelGrid,
    Float32Array.from({ length: 50 ** 3 }, (_, at) => distance(at)),
  );
  await ball.save(files.path("a.vdb"));
  const [, kind, values] = await read(ball);
  assert.equal(kind, "level set");
  near(values, Array.from(ball.data, (value) => Math.max(-3, Math.min(3, value))), 0);
});

peerTest(
  "OME",
  "napari's reader of OME-Zarr finds a valid pyramid, with the same mass at each level",
  async (python) => {
    using files = scratch();
    const grid = await written(files.path("a.ome.zarr"), { size: [0.1, 0.5, 1], field: "density", detail: 2 });
    const script = `
import json, zarr
from ome_zarr.io import parse_url
from ome_zarr.reader import Reader
from ome_zarr_models.v05.image import Image
Image.from_zarr(zarr.open_group("a.ome.zarr", mode="r"))
[node] = Reader(parse_url("a.ome.zarr"))()
steps = node.metadata["coordinateTransformations"]
print(json.dumps([[float(level.astype("f8").sum()), a["scale"], b["translation"]] for level, (a, b) in zip(node.data, steps)]))`;
    const levels: [number, number[], number[]][] = JSON.parse(await python(["-c", script], files.folder));
    assert.equal(levels.length, 3);
    const total = Array.from(grid.data).reduce((sum, value) => sum + value);
    levels.forEach(([sum, scale, middle], level) => {
      near([sum * 8 ** level / total, ...scale], [1, ...grid.size.toReversed().map((side) => side * 2 ** level)]);
      near(middle.map((place, axis) => place - scale[axis] / 2), grid.origin.toReversed());
    });
  },
);
