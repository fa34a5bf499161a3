import { invalid, systemError } from "./billet_error.ts";

/** Checks `port`, calls `listen`, and explains why it failed. */
export function listenOn<Server>(port: number, listen: () => Server): Server {
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw invalid(`a port is a whole number from 0 to 65535, not ${port}`);
  }
  try {
    return listen();
  } catch (cause) {
    throw systemError("network", `listen on port ${port}`, cause);
  }
}
