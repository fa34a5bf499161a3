"""Prints the leakage of the manual's cask as OpenMC's own solids, with OpenMC's own reading of the compositions."""

import sys
from pathlib import Path

import openmc

sys.dont_write_bytecode = True
sys.path.append(str(Path(__file__).parents[2] / "docs/examples"))
from leakage import leakage


def material(density, **shares):
    made = openmc.Material()
    made.set_density("g/cm3", density)
    for element, share in shares.items():
        made.add_element(element, share, "ao" if "H" in shares else "wo")
    return made


def can(radius, bottom, top):
    return -openmc.ZCylinder(r=radius) & +openmc.ZPlane(bottom) & -openmc.ZPlane(top)


outer, lining, foil, cavity = can(15, 0, 40), can(13, 2, 38), can(8.05, 6.95, 33.05), can(8, 7, 33)
flask, world = -openmc.Sphere(z0=14, r=7), -openmc.Sphere(r=100, boundary_type="vacuum")
air = material(0.001205, N=75.5, O=23.2, Ar=1.3)
fills = [
    (material(7.85, Fe=98.8, Mn=1, C=0.2), outer & ~lining),
    (material(11.34, Pb=1), lining & ~foil),
    (material(8.65, Cd=1), foil & ~cavity),
    (material(1, H=2, O=1), flask),
    (air, cavity & ~flask),
    (air, world & ~outer),
]
model = openmc.Model(
    openmc.Geometry([openmc.Cell(fill=fill, region=region) for fill, region in fills]),
    openmc.Materials({fill for fill, _ in fills}),
    openmc.Settings(run_mode="fixed source", particles=10000, batches=10),
)
print("leakage {:.3f} ± {:.3f}".format(*leakage(model)))
