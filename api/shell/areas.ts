import { displayArea } from "../display/area.ts";
import { hostArea } from "../host/area.ts";
import type { Area } from "../host/session.ts";
import { mediaArea } from "../media/area.ts";
import { mgedArea } from "../mged/area.ts";
import { panelArea } from "../panel/area.ts";
import { tcl3dArea } from "../tcl3d/area.ts";

/** Every area that has Tcl commands, in the order of the reference page. */
export const AREAS: readonly Area[] = [hostArea, mgedArea, displayArea, mediaArea, panelArea, tcl3dArea];
