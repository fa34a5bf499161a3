/** Which of Tcl3D's packages Billet stands in for. */
import { invalid } from "../../ffi/billet_error.ts";

/** One of Tcl3D's packages. */
export interface PackageInfo {
  /** Its name, for `package require`. */
  name: string;
  /** Whether Billet offers it. */
  available: boolean;
  /** The release of Tcl3D whose manual Billet follows, or nothing if it is not available. */
  version: string;
}

const VERSION = "1.0.0";
const AVAILABLE = {
  tcl3d: true,
  tcl3dftgl: false,
  tcl3dgauges: false,
  tcl3dgl2ps: true,
  tcl3dogl: true,
  tcl3dosg: false,
  tcl3dsdl: false,
};

/** Tcl3D's sub-packages, in name order. */
export function packageInfo(): PackageInfo[] {
  return Object.entries(AVAILABLE).slice(1).map(([name, available]) => {
    return { name, available, version: available ? VERSION : "" };
  });
}

/** Whether `tcl3d` or one of its sub-packages is available, in at least this version. */
export function havePackage(name: string, version: string = "0"): boolean {
  return Reflect.get(AVAILABLE, name.toLowerCase()) === true && isAtLeast(VERSION, version);
}

/** Compares versions of the form `1.2.3`. A missing part counts as 0. */
export function isAtLeast(version: string, wanted: string): boolean {
  if (!/^\d+(\.\d+)*$/.test(wanted)) throw invalid(`expected a version number but got "${wanted}"`);
  const parts = version.split(".").map((part) => parseInt(part));
  const difference = wanted.split(".").map((part, at) => (parts[at] ?? 0) - Number(part)).find(Boolean);
  return (difference ?? 0) >= 0;
}
