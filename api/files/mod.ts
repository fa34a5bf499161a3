/** The one writer of files and the one decoder of text, for the other areas and the `billet` program. `mod.ts` does not export it. */
export { checkOutput, shareInputs } from "../../ffi/files/check_output.ts";
export { holdInput } from "../../ffi/files/inputs.ts";
export { type OutputOptions, withScratchFile, writeAll, writeOutput } from "../../ffi/files/write_output.ts";
export { lineBatches } from "../support/decode_text.ts";
export { readSavedFile, savedLines, SMALL_MIB, splitCells } from "../support/saved_text.ts";
