"""Runs a model of the cask in OpenMC, and prints the share of its neutrons that escape: python leakage.py model.xml

The cross sections have one group and are made up, so that nothing need be downloaded. With real nuclear data, set
OPENMC_CROSS_SECTIONS, and leave out the call of use_toy_data.
"""

import sys
import tempfile

import openmc

# Scattering and absorption, in barns.
BARNS = {"H": (4, 0.02), "C": (3, 0), "O": (3, 0), "Mn": (3, 1), "Fe": (3, 0.2), "Cd": (7, 200), "Pb": (5, 0.05)}


def use_toy_data(model, folder):
    groups = openmc.mgxs.EnergyGroups([0, 2e7])
    library = openmc.MGXSLibrary(groups)
    for name in {name for material in model.materials for name in material.get_nuclides()}:
        scattering, absorption = BARNS.get(name.rstrip("0123456789"), (3, 0))
        data = openmc.XSdata(name, groups)
        data.order = 0
        data.atomic_weight_ratio = openmc.data.atomic_mass(name) / openmc.data.NEUTRON_MASS
        data.set_total([scattering + absorption])
        data.set_absorption([absorption])
        data.set_scatter_matrix([[[scattering]]])
        library.add_xsdata(data)
    model.materials.cross_sections = f"{folder}/cross_sections.h5"
    library.export_to_hdf5(model.materials.cross_sections)
    model.settings.energy_mode = "multi-group"


def leakage(model):
    """The mean and its standard error, for a source in the middle of the flask."""
    model.settings.source = openmc.IndependentSource(space=openmc.stats.Point((0, 0, 14)))
    with tempfile.TemporaryDirectory() as folder:
        use_toy_data(model, folder)
        with openmc.StatePoint(model.run(cwd=folder, output=False), autolink=False) as result:
            tally = next(tally for tally in result.global_tallies if tally["name"] == b"leakage")
            return tally["mean"], tally["std_dev"]


if __name__ == "__main__":
    print("leakage {:.3f} ± {:.3f}".format(*leakage(openmc.Model.from_model_xml(sys.argv[1]))))
