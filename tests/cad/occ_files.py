"""Has Open CASCADE make solids and write each as IGES in both modes. Prints their volumes."""
import json

from OCP.BRepAlgoAPI import BRepAlgoAPI_Common, BRepAlgoAPI_Cut
from OCP.BRepBuilderAPI import BRepBuilderAPI_NurbsConvert
from OCP.BRepGProp import BRepGProp
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCone, BRepPrimAPI_MakeCylinder
from OCP.BRepPrimAPI import BRepPrimAPI_MakeSphere, BRepPrimAPI_MakeTorus
from OCP.GProp import GProp_GProps
from OCP.IGESControl import IGESControl_Writer
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt

ball = BRepPrimAPI_MakeSphere(10).Shape()
drill = BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(-20, 1, -8), gp_Dir(2, 0, 1)), 4, 50).Shape()
block = BRepPrimAPI_MakeBox(gp_Pnt(-12, -12, -12), 24, 24, 24).Shape()
shapes = {
    "drilled": BRepAlgoAPI_Cut(ball, drill).Shape(),
    "plug": BRepAlgoAPI_Common(ball, drill).Shape(),
    "hollow": BRepAlgoAPI_Cut(block, BRepPrimAPI_MakeTorus(7, 3).Shape()).Shape(),
    "bitten": BRepAlgoAPI_Cut(BRepPrimAPI_MakeTorus(10, 5).Shape(), drill).Shape(),
    "dimpled": BRepAlgoAPI_Cut(BRepPrimAPI_MakeCone(gp_Ax2(gp_Pnt(3, 0, 0), gp_Dir(0, 0, 1)), 12, 0, 30).Shape(), ball).Shape(),
}
shapes["splines"] = BRepBuilderAPI_NurbsConvert(shapes["drilled"]).Shape()
volumes = {}
for name, shape in shapes.items():
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, properties, 1e-7)
    for mode, unit in enumerate(["IN", "MM"]):
        writer = IGESControl_Writer(unit, mode)
        writer.AddShape(shape)
        writer.Write(f"{name}{mode}.igs")
        volumes[f"{name}{mode}.igs"] = properties.Mass()
print(json.dumps(volumes))
