/** Turns the options for decks into what the native writers take. */
import { invalid } from "../../../ffi/billet_error.ts";
import { between, oneOf } from "../../support/checks.ts";
import { compositionOf, type Compositions, readCompositions } from "./compositions/composition_file.ts";
import { nuclidesOf } from "./compositions/nuclides.ts";
import type { LegendEntry } from "./types.ts";
import type { WriterOptions } from "./writer_options.ts";

/** Dry air, by mass. */
const AIR = "N 75.527 O 23.178 Ar 1.283 C 0.012";
/** The one material of a solid grid, or of a model that has no material ids. */
const SOLID = { value: 1, name: "solid" };

/** `materials` is the legend of the decks, and is empty if they have only the one. */
export function deckOptions(
  options: WriterOptions,
  mixtures: boolean | undefined,
  materials: readonly LegendEntry[],
): object {
  if (options.majority && mixtures) throw invalid("a deck holds mixtures or the majority, not both");
  const known: Compositions = options.compositions === undefined ? new Map() : readCompositions(options.compositions);
  const entries = (materials.length > 0 ? materials : [SOLID]).map((
    entry,
  ) => [entry.value, compositionOf(known, entry)]);
  const isGas = oneOf("empty", options.empty ?? "void", ["void", "gas"]) === "gas";
  return {
    mixtures,
    mixtureStep: between("mixtureStep", options.mixtureStep ?? 0.01, 0, 0.5),
    los: Boolean(options.los),
    compositions: Object.fromEntries(entries.filter(([, nuclides]) => nuclides)),
    gas: isGas ? compositionOf(known, { value: 0, name: "empty" }) ?? nuclidesOf(AIR) : undefined,
  };
}
