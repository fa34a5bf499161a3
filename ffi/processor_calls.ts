import { Library } from "./library.ts";

interface ProcessorCalls {
  /** The sets of vector instructions that the processor has, the widest last. */
  "processor.vectors": { request: null; value: string[] };
}

export const processorCalls: Library<ProcessorCalls> = new Library("geometry");
