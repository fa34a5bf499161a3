import { Library } from "./library.ts";

interface EditCalls {
  /** Takes the body of a solid as a buffer, and gives the transformed body as one. */
  "edit.transform": { request: [name: string, minor: number, matrix: number[]]; value: null };
}

export const editCalls: Library<EditCalls> = new Library("geometry");
