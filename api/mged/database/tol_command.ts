/** MGED's `tol`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { DEGREE, TOLERANCE } from "../../geometry/math/vector.ts";
import type { SessionCommand } from "../../host/session.ts";
import { general, parseNumber } from "../../tcl/numbers.ts";
import { lines } from "./names.ts";

const SURFACE_KINDS = ["absmax", "absmin", "relmax", "relmin", "lmax", "lmin"];

/** The values that a session has set. `norm` is in degrees. */
export class Tolerances {
  values = new Map([
    ...Object.entries({ abs: 0, rel: 0.01, norm: 0, dist: TOLERANCE, perp: 1e-6 }),
    ...SURFACE_KINDS.map((kind) => [kind, 0] as const),
  ]);
}

function report(values: ReadonlyMap<string, number>): string {
  const { rel, dist, perp } = Object.fromEntries(values);
  const line = (kind: string, after = ""): string =>
    `\t${kind} ${values.get(kind) ? general(values.get(kind)!) + after : "None"}`;
  return lines([
    "Current tolerance settings are:",
    "Tessellation tolerances:",
    line("abs", " mm"),
    line("rel", ` (${general(100 * rel)}%)`),
    line("norm", " degrees"),
    "Calculational tolerances:",
    `\tdistance = ${general(dist)} mm`,
    `\tperpendicularity = ${general(perp)} (cosine of ${general(Math.acos(perp) / DEGREE)} degrees)`,
    "BRep specific tessellation tolerances:",
    ...SURFACE_KINDS.map((kind) => line(kind)),
  ]);
}

export const tolCommand: SessionCommand = {
  name: "tol",
  usage: "[abs|rel|norm|dist|perp [value]]…",
  summary: "Sets or gives the tolerances of the session.",
  differences:
    "`facetize` and `bev` use `abs`, `rel` and `norm`, where `rel` is a share of each solid's diagonal. `bot_vertex_fuse` and `bot_fuse` use `dist`. The others are kept for scripts to read back. Rays always use 0.0005 mm, and wireframes a fixed fineness.",
  run(args, context, session) {
    const state = session.state(Tolerances), values = new Map(state.values);
    if (args.length === 0) return report(values);
    for (let at = 0; at < args.length; at += 2) {
      const kind = args[at], now = values.get(kind);
      if (now === undefined) throw context.usageError(`unknown tolerance "${kind}"`);
      if (args.length === 1) {
        return now === 0 && !/dist|perp/.test(kind) ? "None" : general(kind === "norm" ? now * DEGREE : now);
      }
      const value = Math.max(0, parseNumber(args[at + 1] ?? "", `the tolerance ${kind}`));
      const most = kind === "norm" ? 90 : /^(abs|dist)/.test(kind) ? Infinity : 1;
      if (value > most) throw new BilletError("invalid-argument", `the tolerance ${kind} must be from 0 to ${most}`);
      values.set(kind, value);
    }
    state.values = values;
  },
};
