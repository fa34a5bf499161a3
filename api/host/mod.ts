/** What the `billet` program needs to host a shell. `mod.ts` does not export it. */
export { heedStopRequests } from "../../ffi/stop_requests.ts";
export { runStartupFile } from "./startup_file.ts";
