/** What some formats can be told. A deck is an input for OpenMC or MCNP. */
export interface WriterOptions {
  /** Fills each voxel of a deck with the mixture of all that is in it, with `los`. It is the default for OpenMC. */
  mixtures?: boolean;
  /** Fills each voxel of a deck with the material that the field has there. It is the default for MCNP. */
  majority?: boolean;
  /**
   * Voxels whose shares round to the same multiples of this get one mixture, which is their mean. It is from 0 to 0.5,
   * and implies `mixtures`. The default is 0.01.
   */
  mixtureStep?: number;
  /** Thins each voxel of a majority deck by its regions' `los`. */
  los?: boolean;
  /**
   * The nuclides of a deck's materials: the name of a composition file, or a composition for each material's id or name,
   * such as `{ Water: "H2O", 2: "Fe 98 C 2" }`.
   */
  compositions?: string | Readonly<Record<string, string>>;
  /** What fills the empty space of a deck: `void`, the default, or `gas`, which is dry air. */
  empty?: "void" | "gas";
  /** Adds to each row of `fractions` its mass in grams, with `los`. */
  fractionMass?: boolean;
}

/** What a deck holds, if that is not simply the field. */
export interface DeckSummary {
  /** Its file. */
  path: string;
  /** How many distinct mixtures it has, apart from pure materials. */
  mixtures: number;
  /** For each material id, the volume that it would fill at its full density, and its mass if that is known. */
  materials: { material: number; volumeMm3: number; massG?: number }[];
}
