/** What the writer in `files/` tells, and asks of, its twin in the geometry library. */
import { Library } from "./library.ts";

interface FileCalls {
  "files.isInput": { request: string; value: boolean };
  "files.hold": { request: string[]; value: number };
  "files.release": { request: number; value: boolean };
}

export const fileCalls = new Library<FileCalls>("geometry");
