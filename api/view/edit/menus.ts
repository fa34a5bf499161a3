import type { SolidObject } from "../../geometry/objects/mod.ts";
import * as analytic from "./analytic_menus.ts";
import { arbMenu } from "./arb_menu.ts";
import type { Menu } from "./menu.ts";
import { arsMenu, botMenu } from "./mesh_menus.ts";
import { metaballMenu, pipeMenu } from "./point_menus.ts";
import { dspMenu, ebmMenu, volMenu } from "./sampled_menus.ts";

const MENUS: { [Type in SolidObject["type"]]?: Menu<SolidObject & { type: Type }> } = {
  ars: arsMenu,
  bot: botMenu,
  cline: analytic.clineMenu,
  dsp: dspMenu,
  ebm: ebmMenu,
  ehy: analytic.ehyMenu,
  ell: analytic.ellMenu,
  epa: analytic.epaMenu,
  eto: analytic.etoMenu,
  extrude: analytic.extrudeMenu,
  hyp: analytic.hypMenu,
  metaball: metaballMenu,
  part: analytic.partMenu,
  pipe: pipeMenu,
  rec: analytic.tgcMenu,
  rhc: analytic.rhcMenu,
  rpc: analytic.rpcMenu,
  sph: analytic.ellMenu,
  superell: { ...analytic.ellMenu, title: "SUPERELLIPSOID MENU" },
  tgc: analytic.tgcMenu,
  tor: analytic.torMenu,
  vol: volMenu,
};

/** The edit menu of a solid. A type with none can still be moved, turned and scaled. */
export function menuOf(solid: SolidObject): Menu {
  const menu = solid.type === "arb8" ? arbMenu(solid) : MENUS[solid.type];
  return menu as Menu | undefined ?? { title: `${solid.type.toUpperCase()} MENU`, items: [] };
}
