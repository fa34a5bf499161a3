/** The batching databases that are still open. They are closed, and so written, as the program ends. */
import type { Handle } from "../../../ffi/handle.ts";

const open = new Set<Handle>();

export function closeAtExit(handle: Handle): void {
  open.add(handle);
  addEventListener("unload", closeAll);
}

export function forgetAtExit(handle: Handle): void {
  open.delete(handle);
}

/** One file that cannot be written must not cost the others their changes. */
function closeAll(): void {
  for (const handle of open) {
    try {
      handle.close();
    } catch (error) {
      console.error(`billet: the last changes are lost: ${(error as Error).message}`);
      Deno.exitCode = 1;
    }
  }
}
