/** The commands of MGED 7.38 that Billet lacks, with what to use in their place. */
export const NOT_OFFERED: readonly (readonly [names: string, instead?: string])[] = [
  ["loadtk", "`gui` or a panel"],
  ["igraph", "`graph`"],
  ["overlaps_tool", "`check overlaps -o`"],
  ["simulate", "`billet facetize` and a physics engine"],
  ["bomb", "`error` or `exit 1`"],
];

/** What to tell someone who has called such a command. */
export function refusalOf(name: string): string | undefined {
  const row = NOT_OFFERED.find(([names]) => names.split(" ").includes(name));
  return row && `Billet does not offer MGED's ${name}${row[1] ? `; use ${row[1]}` : ""}`;
}
