"""Reads the bodies of brep solids with openNURBS, and prints what is wrong with any that is not a valid solid."""
import sys

import rhino3dm

for path in sys.argv[1:]:
    brep = rhino3dm.File3dm.Read(path).Objects[0].Geometry
    valid, log = brep.IsValidWithLog
    if not valid or not brep.IsSolid:
        print(path, log or "is open")
print(len(sys.argv) - 1, "solid")
