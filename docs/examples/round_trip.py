"""Shoots rays at the demo's valve from NumPy, and reads the hits and a shielding report back."""

import json
import subprocess

import numpy as np


def billet(*words):
    return json.loads(subprocess.run(["billet", *words, "--json"], check=True, stdout=subprocess.PIPE).stdout)


rays = np.zeros((20_000, 6))  # x, y, z in mm, and then the direction
rays[:, 3:] = np.random.default_rng(1).normal(size=(len(rays), 3))
np.save("rays.npy", rays)
billet("shoot", "demo/valve.g", "--rays", "rays.npy", "-o", "hits.npy")

hits, about = np.load("hits.npy"), json.load(open("hits.npy.json"))
depth = np.bincount(hits["ray"], hits["areal_density"], minlength=len(rays))  # g/cm² along each ray
print(about["regions"][np.bincount(hits["region"], hits["areal_density"]).argmax()]["path"], round(depth.mean()))

report = billet("sector", "demo/valve.g", "--point", "0,0,0")
print(round(report["points"][0]["arealDensity"]["mean"]))
