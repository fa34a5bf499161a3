/** The functions of Tcl3D's manual that have no meaning here. Calling one fails with the reason. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { SessionCommand } from "../../host/session.ts";
import { moded } from "./mode_commands.ts";

export const absentCommands: SessionCommand[] = [
  ...absent(
    "it only wraps OpenSceneGraph, which Billet does not use",
    "tcl3dOsg",
    `AddTrackballBindings BBoxPrint BSpherePrint GetBitmap GetInfoString GetTraversalModeName GetVersion
    GetVisitorTypeName MatPrint ObjectArrayPrint ScalarArrayPrint SendButtonPress SendButtonRelease SendKeyPress
    SendKeyRelease SendMouseMotion SendWindowResize VecArrayPrint VecPrint`,
  ),
  ...absent(
    "it only reads OpenGL's function registry, and Billet draws with WebGPU",
    "tcl3dOgl",
    `FindFunc GetEnumVersion GetExtSuffixes GetFormatList GetFuncDeprecated GetFuncList GetFuncSignature GetFuncVersion
    GetUrl GetVersionEnums GetVersionFuncs GetVersionList IsFuncWrapped`,
  ),
  ...absent("there are no OpenGL vertex arrays to index; draw geometry on a display", "gl", "MultiDrawElements").map(
    moded,
  ),
  ...absent("it is only for another firm's logo", "tcl3dLogo", "DestroyPoSoft DestroyTcl ShowPoSoft ShowTcl"),
  ...absent(
    "there are no Tk scrollbars, and a panel's scroll bars appear by themselves",
    "tcl3dAutoscroll::",
    "autoscroll destroyed map unautoscroll unwrap widgetCommand wrap",
  ),
  ...absent(
    "Billet captures its own displays, not the desktop; use tcl3dWindow2Clipboard",
    "tcl3d",
    "Desktop2Clipboard",
  ),
];

function absent(reason: string, prefix: string, endings: string): SessionCommand[] {
  return endings.split(/\s+/).map((ending) => ({
    name: `${prefix}${ending}`,
    summary: `Not offered: ${reason}.`,
    run: () => {
      throw new BilletError("unsupported", `${prefix}${ending} is not offered: ${reason}`);
    },
  }));
}
