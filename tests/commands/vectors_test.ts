import assert from "node:assert/strict";
import { session } from "../shell/support.ts";

/** A quarter turn about z, and then a move. */
const M = "{0 -1 0 5  1 0 0 6  0 0 1 7  0 0 0 1}";

Deno.test("the arithmetic on vectors keeps whole numbers whole only where MGED does", async () => {
  await using s = await session();
  const results = {
    "vadd {1 2 3} {4 5 6} {10 10 10}": "15 17 19",
    "vsub {10 10 10} {1 2 3} {4 5 6}": "5 3 1",
    "vsub2 {1 2 3} {3 2 1.0}": "-2.0 0.0 2.0",
    "vscale {1 2 3} -2": "-2 -4 -6",
    "vreverse {1 -2 3}": "-1.0 2.0 -3.0",
    "vjoin1 {1 1 1} 2 {1 2 3}": "3.0 5.0 7.0",
    "vjoin2 {1 1 1} 2 {1 0 0} 3 {0 1 0}": "3 4 1",
    "vadd2scale {1 2 3} {3 2 1} 0.5": "2.0 2.0 2.0",
    "vsub2scale {4 5 6} {3 2 1} 2": "2 6 10",
    "vblend2 2 {1 0 1} 3 {0 1 1}": "2 3 5",
    "vcomb3 2 {1 0 0} 3 {0 1 0} 4 {1 1 1}": "6 7 4",
    "velmul {1 2 3} {4 5 6}": "4 10 18",
    "veldiv {1 6 3} {2 3 -3}": "0.5 2.0 -1.0",
    "list [vmin {1 5 3} {4 2 6}] [vmax {1 5 3} {4 2 6}]": "{1 2 3} {4 5 6}",
    "list [vequal {1 2 3} {1 2 3.0}] [vequal {1 2 3} {1 2 3.001}]": "1 0",
    "list [vapproxequal {1 2 3} {1 2 3.05} 0.1] [vapproxequal {1 2 3} {1 2.2 3} 0.1]": "1 0",
    "list [vnear_zero {0 -0.05 0} 0.1] [vnear_zero {0 -0.2 0} 0.1]": "1 0",
    "magsq {1 2 3}": "14",
    "dist_pt_pt {1 1 1} {4 5 1}": "5.0",
    "dist_pt_plane {1 2 7} {0 0 1 3}": "4.0",
    "bu_get_value_by_keyword v {ell V {1 2 3} A {4 0 0}}": "1 2 3",
    "bu_get_value_by_keyword type ell V {1 2 3}": "ell",
    "bu_units_conversion ft": "3.048e+2",
  };
  for (const [script, result] of Object.entries(results)) assert.equal(await s.run(script), result, script);
  await s.near("vunitize {3 0 4}", "0.6 0 0.8");
  await s.fails("vscale {1 2} 3", /takes 3 numbers, not 2/);
  await s.fails("bu_get_value_by_keyword B {ell V {1 2 3}}", /no key B/);
});

Deno.test("the arithmetic on matrices", async () => {
  await using s = await session();
  const results = {
    "mat_idn": "1 0 0 0  0 1 0 0  0 0 1 0  0 0 0 1",
    [`mat_inv ${M}`]: "0 1 0 -6  -1 0 0 5  0 0 1 -7  0 0 0 1",
    [`mat_trn ${M}`]: "0 1 0 0  -1 0 0 0  0 0 1 0  5 6 7 1",
    [`mat_deltas_get ${M}`]: "5 6 7",
    [`mat_deltas ${M} 1 2 3`]: "0 -1 0 1  1 0 0 2  0 0 1 3  0 0 0 1",
    [`mat_deltas_vec ${M} {3 2 1}`]: "0 -1 0 3  1 0 0 2  0 0 1 1  0 0 0 1",
    [`mat4x3vec ${M} {1 2 3}`]: "-2 1 3",
    "mat4x3vec [mat_ae 90 30] {2 0 0}": `0 ${Math.sqrt(3)} 1`,
    "mat_ae_vec {0 1 1}": "90 45",
    "mat4x3pnt [mat_arb_rot {1 0 0} {0 0 1} $M_PI_2] {2 0 5}": "1 1 5",
    "mat4x3pnt [mat_xform_about_pnt [mat_angles 0 0 180] {1 1 0}] {0 0 4}": "2 2 4",
    "mat4x3vec [mat_fromto {1 0 0} {0 3 4}] {5 0 0}": "0 3 4",
    "mat4x3vec [mat_fromto {1 0 0} {-1 0 0}] {5 0 0}": "-5 0 0",
    "set o [mat_vec_ortho {1 2 3}]; list [vdot $o {1 2 3}] [magnitude $o]": "0 1",
  };
  for (const [script, result] of Object.entries(results)) await s.near(script, result);
});
