"""Reads each named file with the reader that its users have, and prints what it found as JSON.

Values are flat, in the order [z][y][x]. The origin is the lowest corner. Lengths are millimetres.
"""

import glob
import json
import struct
import sys
import warnings

import numpy as np

warnings.simplefilter("ignore")


def grid(array, origin=None, size=None, **more):
    triple = lambda numbers: None if numbers is None else [float(number) for number in numbers]
    facts = {"shape": array.shape[::-1], "type": str(array.dtype), "origin": triple(origin), "size": triple(size)}
    return {**facts, "values": (array + 0).ravel().tolist(), **more}


def npy(path):
    array = np.load(path)
    return {"columns": array.dtype.names, "rows": array.tolist()} if array.dtype.names else grid(array)


def npz(path):
    archive = np.load(path)
    fields = {name: array.ravel().tolist() for name, array in archive.items() if array.ndim == 3}
    edges = [archive[name].tolist() for name in archive if name.startswith("edges_")]
    return grid(archive[archive.files[0]], archive["origin"], archive["size"], fields=fields, edges=edges)


def vtk_image(reader, path):
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutput()


def vtk_cells(data, origin, size, **more):
    from vtkmodules.util.numpy_support import vtk_to_numpy

    cells = data.GetCellData()
    array = vtk_to_numpy(cells.GetScalars()).reshape(np.diff(data.GetExtent())[::-2])
    arrays = [cells.GetArray(index) for index in range(cells.GetNumberOfArrays())]
    fields = {each.GetName(): vtk_to_numpy(each).tolist() for each in arrays}
    units = data.GetFieldData().GetAbstractArray("units").GetValue(0)
    return grid(array, origin, size, units=units, fields=fields, **more)


def vti(path):
    from vtkmodules.vtkIOXML import vtkXMLImageDataReader

    image = vtk_image(vtkXMLImageDataReader(), path)
    return vtk_cells(image, image.GetOrigin(), image.GetSpacing())


def vtr(path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader

    data = vtk_image(vtkXMLRectilinearGridReader(), path)
    edges = [vtk_to_numpy(getattr(data, f"Get{axis}Coordinates")()).tolist() for axis in "XYZ"]
    return vtk_cells(data, [each[0] for each in edges], [np.diff(each).mean() for each in edges], edges=edges)


def raw(path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOImage import vtkMetaImageReader

    image = vtk_image(vtkMetaImageReader(), path[:-3] + "mhd")
    array, size = vtk_to_numpy(image.GetPointData().GetScalars()), np.array(image.GetSpacing())
    return grid(array.reshape(image.GetDimensions()[::-1]), image.GetOrigin() - size / 2, size)


def nrrd(path):
    import nrrd

    array, header = nrrd.read(path, index_order="C")
    size = np.diag(header["space directions"])
    return grid(array, header["space origin"] - size / 2, size, units=header["space units"][0])


def zarr(path):
    import zarr

    node = zarr.open(path, mode="r")
    names = ["0"] if "ome" in node.attrs else node.attrs.get("fields")
    array = node[names[0]] if names else node
    fields = {name: node[name][:].ravel().tolist() for name in names or []}
    facts = {"units": array.attrs["units"], "fields": fields, "edges": array.attrs.get("edges")}
    return grid(array[:], array.attrs["origin"], array.attrs["size"], **facts)


def png(pattern):
    from PIL import Image

    images = [Image.open(path) for path in sorted(glob.glob(pattern.replace("%03d", "???")))]
    origin, size = (images[0].text[key].split() for key in ("origin_mm", "size_mm"))
    return grid(np.stack([np.array(image)[::-1] for image in images]), origin, size, dpi=images[0].info["dpi"])


def binvox(path):
    from trimesh.exchange.binvox import parse_binvox

    with open(path, "rb") as file:
        runs, sides, origin, scale = parse_binvox(file)
    array = np.repeat(runs[::2], runs[1::2]).reshape(sides).transpose(1, 2, 0)
    return grid(array, origin, [scale / side for side in sides])


def vox(path):
    """py-vox-io predates the scene graph, so the chunks of a file with several models are walked here."""
    from pyvox.parser import VoxParser

    data, at, chunks = open(path, "rb").read(), 20, {}
    assert struct.unpack_from("<4si4sii", data) == (b"VOX ", 150, b"MAIN", 0, len(data) - 20)
    while at < len(data):
        name, length, _ = struct.unpack_from("<4sii", data, at)
        chunks.setdefault(name, []).append(data[at + 12 : at + 12 + length])
        at += 12 + length
    if b"nTRN" not in chunks:
        return {"models": 1, "voxels": [list(voxel) for voxel in VoxParser(path).parse().models[0].voxels]}
    words = lambda chunk, count: struct.unpack_from(f"<{count}i", chunk)
    moves = {words(chunk, 1)[0]: chunk for chunk in chunks[b"nTRN"]}
    shapes = {words(chunk, 1)[0]: words(chunk, 4)[3] for chunk in chunks[b"nSHP"]}
    group, voxels = chunks[b"nGRP"][0], []
    assert words(moves[0], 3)[2] == words(group, 1)[0]
    for move in (moves[child] for child in words(group, len(group) // 4)[3:]):
        model = shapes[words(move, 3)[2]]
        corner = np.array(move[move.index(b"_t") + 6 :].split(), int) - np.array(words(chunks[b"SIZE"][model], 3)) // 2
        voxels += (np.frombuffer(chunks[b"XYZI"][model], np.uint8, offset=4).reshape(-1, 4) + [*corner, 0]).tolist()
    return {"models": len(shapes), "voxels": voxels}


def h5(path):
    import h5py

    with h5py.File(path, "r") as file:
        facts = {"keys": [key.decode() for key in file["material_keys"]], "metres": file.attrs["dx_dy_dz"].tolist()}
        return grid(file["data"][:].transpose(), file.attrs["origin_xyz"] * 1000, file.attrs["dx_dy_dz"] * 1000, **facts)


def mcnp(path):
    import montepy

    problem = montepy.read_input(path)
    lattice = next(cell for cell in problem.cells if cell.lattice_type is not None)
    fillings = {cell.universe.number: cell.material.number if cell.material else 0 for cell in problem.cells}
    array = np.vectorize(lambda universe: fillings[universe.number])(lattice.fill.universes).transpose()
    low, high = np.array(problem.surfaces[2].surface_constants).reshape(3, 2).transpose() * 10
    densities = {cell.material.number: cell.mass_density for cell in problem.cells if cell.material}
    nuclides = {each.number: {str(nuclide.ZAID): share for nuclide, share in each} for each in problem.materials}
    box = problem.surfaces[1].surface_constants
    return grid(array, low, high - low, densities=densities, nuclides=nuclides, box=box)


def xml(path):
    from xml.etree import ElementTree

    model = ElementTree.parse(path)
    numbers = lambda name: np.array(model.findtext(f"geometry/lattice/{name}").split(), float)
    fillings = {float(cell.get("universe")): cell.get("material", "void") for cell in model.iter("cell")}
    array = np.array([int(fillings[universe].replace("void", "0")) for universe in numbers("universes")])
    array = array.reshape(numbers("dimension").astype(int)[::-1])[:, ::-1]
    densities = {each.get("id"): float(each.find("density").get("value")) for each in model.iter("material")}
    shares = lambda material: {each.get("name"): float(each.get("wo")) for each in material.iter("nuclide")}
    nuclides = {each.get("id"): shares(each) for each in model.iter("material")}
    return grid(array, numbers("lower_left") * 10, numbers("pitch") * 10, densities=densities, nuclides=nuclides)


def mesh(path):
    import trimesh

    shape = trimesh.load_mesh(path)
    return {"volume": shape.volume, "closed": bool(shape.is_volume), "bounds": shape.bounds.tolist()}


stl = obj = ply = mesh

if __name__ == "__main__":
    json.dump([globals()[path.rsplit(".", 1)[1]](path) for path in sys.argv[1:]], sys.stdout)
