/** The functions of Tcl3D's manual that have no meaning here. Calling one fails with the reason, and what to use. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { SessionCommand } from "../../host/session.ts";

export const absentCommands: SessionCommand[] = [
  ...absent(
    "there is no OpenSceneGraph to visit; walk a model with `search` or `tree`",
    "tcl3dOsg",
    "GetTraversalModeName GetVisitorTypeName",
  ),
  ...absent(
    "there are no OpenSceneGraph nodes to have icons; read a picture with `image create photo -file`",
    "tcl3dOsg",
    "GetBitmap",
  ),
  ...absent(
    "only Tk calls it, and the page's scroll bars need no callback; use `tcl3dAutoscroll::autoscroll` alone",
    "tcl3dAutoscroll::",
    "destroyed map",
  ),
  ...absent(
    "Billet captures its own displays, not the desktop; use `tcl3dWindow2Clipboard`",
    "tcl3d",
    "Desktop2Clipboard",
  ),
];

function absent(reason: string, prefix: string, endings: string): SessionCommand[] {
  return endings.split(/\s+/).map((ending) => ({
    name: `${prefix}${ending}`,
    summary: `Not offered: ${reason}.`,
    run: () => {
      throw new BilletError("unsupported", `${prefix}${ending} is not offered: ${reason.replaceAll("`", "")}`);
    },
  }));
}
