/** What all parts of the API share: errors, and the options of long jobs. */
export { BilletError, type BilletErrorCode } from "../ffi/billet_error.ts";
export type { JobOptions, Progress } from "../ffi/library.ts";
