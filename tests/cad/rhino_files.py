"""Writes .3dm files with openNURBS, into the working folder."""
import math

from rhino3dm import *

P = Point3d


def attributes(name, layer=0, color=None):
    made = ObjectAttributes()
    made.Name, made.LayerIndex = name, layer
    if color:
        made.ColorSource, made.ObjectColor = ObjectColorSource.ColorFromObject, (*color, 255)
    return made


def box(low, high):
    return Brep.CreateFromBoundingBox(BoundingBox(P(*low), P(*high)))


def polygon(*corners):
    return PolylineCurve([P(x, y, 0) for x, y in (*corners, corners[0])])


def revolved(profile):
    return RevSurface.Create(profile, Line(P(0, 0, 0), P(0, 0, 1)), 0, 2 * math.pi)


def cube_mesh(low):
    mesh = Mesh()
    mesh.Vertices.UseDoublePrecisionVertices = True
    for corner in range(8):
        mesh.Vertices.AddPoint3d(*(low + 2 * (corner >> axis & 1) for axis in range(3)))
    for face in [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]:
        mesh.Faces.AddFace(*face)
    return mesh


def new(unit=UnitSystem.Millimeters):
    model = File3dm()
    model.Settings.ModelUnitSystem = unit
    model.Layers.AddLayer("Default", (0, 0, 0, 255))
    return model


shapes = new()
add = shapes.Objects
add.AddBrep(box((0, 0, 0), (4, 2, 1)), attributes("box"))
add.AddBrep(Sphere(P(1, 2, 3), 2).ToBrep(), attributes("ball"))
add.AddSurface(Sphere(P(1, 2, 3), 2).ToNurbsSurface(), attributes("nurbs_ball"))
add.AddBrep(Cylinder(Circle(P(0, 0, 0), 2), 5).ToBrep(True, True), attributes("rod"))
add.AddBrep(Brep.CreateFromRevSurface(revolved(LineCurve(P(0, 0, 0), P(3, 0, 3))), False, True), attributes("cone"))
ring = Circle(P(5, 0, 0), 1).ToNurbsCurve()
ring.Rotate(math.pi / 2, Vector3d(1, 0, 0), P(0, 0, 0))
add.AddSurface(revolved(ring), attributes("ring"))
egg = Sphere(P(0, 0, 0), 1).ToNurbsSurface()
egg.Transform(Transform.Scale(Plane.WorldXY(), 3, 2, 1))
add.AddSurface(egg, attributes("egg"))
washer = Extrusion.Create(polygon((-3, -3), (3, -3), (3, 3), (-3, 3)), 2, True)
# A profile starts from its first corner.
hole = Circle(P(3, 3, 0), 2).ToNurbsCurve()
assert washer.AddInnerProfile(hole)
add.AddExtrusion(washer, attributes("washer"))
add.AddMesh(cube_mesh(100000.001), attributes("far_mesh"))
add.AddLine(P(0, 0, 0), P(1, 1, 1), attributes("line"))
for version in (4, 5, 8):
    shapes.Write(f"shapes{version}.3dm", version)

plant = new(UnitSystem.Inches)
outer = plant.Layers.AddLayer("Pump room", (0, 128, 255, 255))
inner = Layer()
inner.Name, inner.ParentLayerId, inner.Visible = "Größe/2", plant.Layers[outer].Id, False
inner = plant.Layers.Add(inner)
steel = Material()
steel.Name = "Steel"
frame = attributes("frame", outer, (200, 10, 20))
frame.MaterialSource, frame.MaterialIndex = ObjectMaterialSource.MaterialFromObject, plant.Materials.Add(steel)
plant.Objects.AddBrep(box((0, -1, -1), (1, 1, 1)), frame)
plant.Objects.AddBrep(box((2, -1, -1), (3, 1, 1)), attributes("", outer))
block = plant.InstanceDefinitions.Add("bolt", "", "", "", P(0, 0, 0), (box((0, -1, -1), (1, 1, 1)),), (attributes("shank"),))
for shift, stretch, layer in [(4, 1, outer), (8, -2, inner)]:
    matrix = Transform.Translation(Vector3d(shift, 0, 0))
    matrix.M00 = stretch
    plant.Objects.AddInstanceObject(InstanceReference(plant.InstanceDefinitions[block].Id, matrix), attributes("", layer))
for version in (5, 8):
    plant.Write(f"plant{version}.3dm", version)

sheet = new()
sheet.Objects.AddSurface(NurbsSurface.CreateRuledSurface(LineCurve(P(0, -9, -9), P(0, 9, -9)), LineCurve(P(0, -9, 9), P(0, 9, 9))), attributes("sheet"))
sheet.Write("sheet.3dm", 8)

smooth = new()
smooth.Objects.AddBrep(box((0, -1, -1), (1, 1, 1)), attributes("box"))
smooth.Objects.Add(SubD(), attributes("blob"))
smooth.Write("subdivided.3dm", 8)
