/** Lets values show themselves in Deno's Jupyter kernel. Anywhere else they are left exactly as they are. */
import type { Shown } from "./sheets.ts";

const DISPLAY = Symbol.for("Jupyter.display");
const IN_KERNEL = isKernel();

/** One for each kind, so that two equal results stay equal even to a comparison that looks at hidden keys. */
const methods = new Map<keyof Shown, PropertyDescriptor>();

/** Gives `value`, or all instances if it is a prototype, a hidden method that the kernel calls. */
export function showable<Kind extends keyof Shown, Value extends Shown[Kind]>(kind: Kind, value: Value): Value {
  if (!IN_KERNEL) return value;
  const method = methods.get(kind) ?? {
    configurable: true,
    writable: true,
    async value(this: Shown[Kind]): Promise<Record<string, string>> {
      return await (await import("./sheets.ts")).bundleOf(kind, this);
    },
  };
  methods.set(kind, method);
  return Object.defineProperty(value, DISPLAY, method);
}

function isKernel(): boolean {
  try {
    return Deno.jupyter !== undefined;
  } catch {
    return false;
  }
}
