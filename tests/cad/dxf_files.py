"""Writes the drawings of dxf_test.ts with ezdxf, into the current folder, and prints what it says of them."""
import json
import math

import ezdxf
from ezdxf import colors
from ezdxf.acis import api as acis
from ezdxf.render import MeshBuilder, forms


def solids(version):
    doc = ezdxf.new(version)
    space, cube = doc.modelspace(), forms.cube(center=False)
    doc.layers.add("faces", color=1)
    cube.copy().scale(1, 2, 3).render_3dfaces(space, dxfattribs={"layer": "faces"})
    cube.copy().translate(5, 0, 0).render_polyface(space, dxfattribs={"layer": "polyface", "color": 141})
    ring = space.add_polymesh((4, 4), dxfattribs={"layer": "ring"})
    for i, (x, y) in enumerate([(1, 1), (-1, 1), (-1, -1), (1, -1)]):
        for j, (reach, z) in enumerate([(1, 0), (2, 0), (2, 1), (1, 1)]):
            ring.set_mesh_vertex((i, j), (20 + x * reach, y * reach, z))
    ring.close(True, True)
    space.add_solid([(0, 9), (2, 9), (0, 10), (2, 10)], {"layer": "slab", "thickness": 4, "extrusion": (1, 0, 0)})
    cube.render_polyface(doc.blocks.new("Inner", base_point=(1, 0, 0)))
    doc.blocks.new("outer").add_blockref("INNER", (0, 0, 3), {"xscale": -2})
    place = {"layer": "blocks", "rotation": 30, "extrusion": (0, 1, 1)}
    use = space.add_blockref("outer", (50, 0, 0), place).grid(size=(2, 3), spacing=(4, 5))
    boxes = [it for each in use.multi_insert() for inner in each.virtual_entities() for it in inner.virtual_entities()]
    corners = [point for box in boxes for point in MeshBuilder.from_polyface(box).vertices]
    space.add_text("note")
    if version != "R12":
        doc.units = ezdxf.units.CM
        cube.copy().translate(9, 0, 0).render_mesh(space, dxfattribs={"layer": "mesh", "true_color": 0x102030})
        acis.export_dxf(space.add_3dsolid(), [acis.body_from_mesh(cube)])
    doc.saveas(f"{version}.dxf")
    doc.saveas(f"{version}-binary.dxf", fmt="bin")
    return [sum(point[axis] for point in corners) / len(corners) for axis in range(3)]


def curves():
    doc = ezdxf.new(units=ezdxf.units.MM)
    space = doc.modelspace()
    space.add_lwpolyline([(0, 0, 0), (4, 0, 1), (4, 2, 0), (0, 2, -0.5)], "xyb", close=True, dxfattribs={"layer": "slot"})
    space.add_circle((2, 1), 0.5, {"layer": "slot"})
    space.add_arc((3, 0), 2, 270, 90, dxfattribs={"layer": "half", "extrusion": (0, 0, -1)})
    space.add_line((-3, 2), (-3, -2), {"layer": "half"})
    space.add_ellipse((0, 0, 7), (3, 4), 0.5, dxfattribs={"layer": "oval"})
    space.add_rational_spline([(1, 0), (1, 1), (0, 1)], [1, math.sqrt(0.5), 1], 2, dxfattribs={"layer": "quarter"})
    space.add_polyline2d([(0, 1), (0, 0), (1, 0)], dxfattribs={"layer": "quarter"})
    space.add_line((0, 0, 0), (1, 1, 1))
    doc.saveas("curves.dxf")


def palette():
    doc = ezdxf.new()
    for index in range(1, 256):
        cube = forms.cube().translate(2 * index, 0, 0)
        cube.render_mesh(doc.modelspace(), dxfattribs={"layer": f"c{index}", "color": index})
    doc.saveas("palette.dxf")
    return [list(colors.aci2rgb(index)) for index in range(1, 256)]


solids("R12")
curves()
print(json.dumps({"centroid": solids("R2018"), "palette": palette()}))
