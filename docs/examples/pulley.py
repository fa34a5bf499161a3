"""Weighs the tutorial's grid."""

import numpy as np

density = np.load("pulley.npy")  # g/cm³, indexed [z, y, x]
voxel_cm3 = 0.05**3
print(density.shape, f"{density.sum(dtype=float) * voxel_cm3:.0f} g")
