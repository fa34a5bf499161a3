/** The flags and the help for the formats of grids. */
import type { Command } from "./command.ts";
import { number } from "./numbers.ts";

const FORMATS = `
Formats: .npy .npz .raw .vti .vtr .nrrd .zarr .ome.zarr .vdb .binvox .vox .stl, .png (contact sheet),
z%04d.png (slices), .xml (OpenMC), .mcnp (MCNP), .h5 (gprMax), .g (boxes), .vol.g (vol solids)`;

export function withGridFlags(command: Command): Command {
  return command
    .option("--mixtures", "fill each voxel of a deck with all that is in it (default for OpenMC)")
    .option("--majority", "fill each voxel of a deck with one material (default for MCNP)")
    .option("--mixture-step <s>", "merge mixtures that round to the same multiples of s (default: 0.01)", number)
    .option("--los", "thin the materials of a majority deck by their regions' los, as mixtures are")
    .option("--compositions <file>", "the elements or nuclides of a deck's materials")
    .option("--empty <void|gas>", "what fills a deck's empty space (default: void)")
    .option("--fraction-mass", "add each row's mass to the table of --fractions")
    .helpText(FORMATS);
}
