/** The commands of MGED 7.38 that Billet lacks, with what to use in their place. */
export const NOT_OFFERED: readonly (readonly [names: string, instead?: string])[] = [
  ["facetize_all_regions", "`facetize -r` or `billet facetize`"],
  ["check", "`gqa`, `billet mass` or `billet overlaps`"],
  ["rtarea", "`area` or `billet area`"],
  ["vnirt vquery_ray qray rt_gettrees", "`nirt` or `billet shoot`"],
  ["edit", "`otranslate`, `orotate` or `oed`"],
  ["red", "`get_comb` and `put_comb`"],
  ["npush", "`push` or `xpush`"],
  ["stat", "`ls -l`"],
  ["lint", "`billet info`"],
  ["dbupgrade", "`billet convert`"],
  ["annotate make_pnts pnts dsp", "`in`"],
  ["env", "Tcl's array `env`"],
  ["get_sed_menus", "`mmenu_get`"],
  ["bot_face_sort heal"],
  ["brep decompose fracture nmg nmg_collapse nmg_fix_normals nmg_simplify shells"],
  ["cc coil constraint gdiff graph joint joint2 pull simulate tire tracker"],
  ["loadtk"],
  ["bomb dbip debug debugbu debugdir debuglib debugnmg get_dbip process regdebug"],
];

/** What to tell someone who has called such a command. */
export function refusalOf(name: string): string | undefined {
  const row = NOT_OFFERED.find(([names]) => names.split(" ").includes(name));
  return row && `Billet does not offer MGED's ${name}${row[1] ? `; use ${row[1]}` : ""}`;
}
