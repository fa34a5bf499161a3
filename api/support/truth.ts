/** Reads a truth value as MGED, Tcl, Glade and xnm spell one. Gives `undefined` for any other text. */
export function truthOf(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  if (["true", "yes", "on", "t", "y"].includes(word)) return true;
  if (["false", "no", "off", "f", "n"].includes(word)) return false;
  return word === "" || Number.isNaN(Number(word)) ? undefined : Number(word) !== 0;
}
