// deno-fmt-ignore-file
// `deno task reference` writes this from the declarations in `core-rs/crates/solid/src/types`.

/** The words by which `make` knows solids. */
export const MADE_AS: readonly string[] = ["arb4","arb5","arb6","arb7","arb8","arbn","ars","bot","cline","datum","ehy","ell","ell1","ellg","epa","eto","extrude","grip","grp","half","hyp","metaball","part","pipe","pnts","rcc","rec","rhc","rpc","rpp","sketch","sph","superell","tec","tgc","tor","trc"];

/** The words by which `in` knows solids. */
export const TYPED_AS: readonly string[] = ["annot","arb4","arb5","arb6","arb7","arb8","arbn","ars","bot","cline","datum","dsp","ebm","ehy","ell","epa","eto","extrude","grip","half","hrt","hyp","joint","material","metaball","part","pipe","pnts","revolve","rhc","rpc","script","sph","submodel","superell","tor","vol"];
