/** Grids that other programs wrote, and Billet's own under awkward names. */
import assert from "node:assert/strict";
import { Database, type VoxelField, VoxelGrid } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { ballOnBlock, near, python, readBack } from "./support.ts";

const COUNTING = Array.from({ length: 24 }, (_, i) => i);
const ARRAY = "import numpy as np\na = np.arange(24).reshape(2, 3, 4)";

async function loaded(path: string, field?: VoxelField) {
  const grid = await VoxelGrid.load(path, { field });
  assert.deepEqual(grid.shape, [4, 3, 2], path);
  return [grid.field, grid.size, [...grid.data]];
}

Deno.test("grids from NumPy, pynrrd and zarr load", async () => {
  using files = scratch();
  const script = `${ARRAY}
import nrrd, zarr
np.save("fortran.npy", np.asfortranarray(a.astype(">i2")))
np.save("mask.npy", a > 5)
np.save("flat.npy", a[0])
np.savez_compressed("a.npz", size=[1, 2, 3], origin=[0, 0, 0], temperature=a / 32, material=a)
nrrd.write("a.nrrd", a / 32, {"spacings": [1, 2, 3]}, index_order="C")
zarr.create_array("a.zarr", data=a * (a > 11), chunks=(1, 2, 3), compressors=zarr.codecs.GzipCodec())
zarr.create_array("zstd.zarr", data=a, chunks=(2, 2, 2))
zarr.create_array("sum.zarr", data=a, compressors=zarr.codecs.ZstdCodec(checksum=True))
zarr.create_array("blosc.zarr", data=a, compressors=zarr.codecs.BloscCodec())
zarr.create_array("old.zarr", data=a, zarr_format=2)
zarr.create_group("group.zarr").create_array("density", data=a / 2)`;
  await python(["-c", script], files.folder);
  const load = (name: string, field?: VoxelField) => loaded(files.path(name), field);
  for (const name of ["fortran.npy", "zstd.zarr", "sum.zarr"]) {
    assert.deepEqual(await load(name), ["region", [1, 1, 1], COUNTING]);
  }
  assert.deepEqual(await load("fortran.npy", "density"), ["density", [1, 1, 1], COUNTING]);
  assert.deepEqual(await load("mask.npy"), ["solid", [1, 1, 1], COUNTING.map((i) => Number(i > 5))]);
  for (const name of ["a.nrrd", "a.npz"]) {
    assert.deepEqual(await load(name), [
      "fill",
      [1, 2, 3],
      COUNTING.map((i) => i / 32),
    ]);
  }
  assert.deepEqual(await load("a.npz", "material"), ["material", [1, 2, 3], COUNTING]);
  assert.deepEqual(await load("a.zarr"), ["region", [1, 1, 1], COUNTING.map((i) => i > 11 ? i : 0)]);
  assert.deepEqual(await load("group.zarr"), ["density", [1, 1, 1], COUNTING.map((i) => i / 2)]);
  await assert.rejects(load("flat.npy"), /flat\.npy: a grid has 3 dimensions, but this array has 2/);
  await assert.rejects(load("blosc.zarr"), /its codecs are bytes, blosc/);
  await assert.rejects(load("old.zarr"), /Zarr version 2/);
  const chunk = Deno.readFileSync(files.path("sum.zarr/c/0/0/0"));
  chunk[chunk.length - 1] ^= 1;
  Deno.writeFileSync(files.path("sum.zarr/c/0/0/0"), chunk);
  await assert.rejects(load("sum.zarr"), /chunk c\/0\/0\/0 is damaged/);
  Deno.truncateSync(files.path("mask.npy"), 140);
  await assert.rejects(load("mask.npy"), /cut short: it has 12 of 24 bytes/);
  await assert.rejects(load("absent.nrrd"), { code: "not-found" });
});

Deno.test("images from VTK load in each of its encodings", async () => {
  using files = scratch();
  const script = `${ARRAY}
import itertools
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOImage import vtkMetaImageWriter
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter
def image(at_points):
    made = vtkImageData(spacing=(1, 2, 3), origin=(9.5, 21, 31.5) if at_points else (9, 20, 30))
    made.SetExtent(1, 5 - at_points, 0, 3 - at_points, 0, 2 - at_points)
    (made.GetPointData() if at_points else made.GetCellData()).SetScalars(numpy_to_vtk(a.ravel().astype("i2"), True))
    return made
def write(writer, name, at_points):
    writer.SetFileName(name)
    writer.SetInputData(image(at_points))
    writer.Write()
    print(name)
for mode, zlib, other in itertools.product(range(4), range(2), range(2)):
    writer = vtkXMLImageDataWriter(data_mode=min(mode, 2), encode_appended_data=mode == 3, block_size=16)
    writer.SetCompressorType(zlib)
    writer.SetByteOrder(other)
    writer.SetHeaderType(32 << other)
    write(writer, f"{mode}{zlib}{other}.vti", other)
write(vtkMetaImageWriter(), "a.mha", True)
write(vtkMetaImageWriter(), "b.mhd", True)`;
  const names = (await python(["-c", script], files.folder)).trim().split("\n");
  assert.equal(names.length, 18);
  for (const name of names) {
    assert.deepEqual(await loaded(files.path(name)), ["region", [1, 2, 3], COUNTING], name);
    near((await VoxelGrid.load(files.path(name))).origin, [10, 20, 30]);
  }
});

Deno.test("a MetaImage header leads to its values, whatever they are called", async () => {
  using files = scratch();
  using db = ballOnBlock();
  using scene = db.scene("all");
  const grid = await scene.voxelize({ size: 1.5, field: "material" });
  const paths = ["50%.raw", "a%d 1 2.raw", "LIST.raw", "LISTS 2.raw", "LOCAL.raw", " =a b.raw", "~é.raw", "c:d.raw"]
    .map(files.path);
  for (const path of paths) await grid.save(path);
  for (const [index, found] of (await readBack(paths)).entries()) {
    assert.deepEqual(found.values, [...grid.data], paths[index]);
    for (const path of [paths[index], paths[index].replace(/raw$/, "mhd")]) {
      const { data, legend } = await VoxelGrid.load(path);
      assert.deepEqual([data, legend.length], [grid.data, 2], path);
    }
  }
});

Deno.test("a grid that is given as a model is called what it is", async () => {
  using files = scratch();
  using db = ballOnBlock();
  using scene = db.scene("all");
  for (const [name, kind] of [["a.vti", "a VTK image"], ["a.npy", "a NumPy array"], ["a.xml", "an OpenMC model"]]) {
    await scene.voxelizeTo(files.path(name), { size: 4 });
    await assert.rejects(Database.open(files.path(name)), new RegExp(`it is ${kind}, not a model`));
  }
});
