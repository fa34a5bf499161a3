/** A key, an equals sign, and a value that is quoted, braced, or ends at a blank or at the next key. */
const SETTING = /([^\s=,;]+)\s*=\s*("[^"]*"|\{[^}]*\}|[^\s;]*?(?=,?(?:[\s;]|$)|,\w+=))[,;]?\s*/g;

/**
 * Turns a shader as people type it, such as `light invisible=1`, into the Tcl list that is stored:
 * `light {invisible 1}`. The shaders of a `stack` are split by semicolons. A list is left as it is.
 */
export function normalizeShader(text: string): string {
  const [, name, rest] = /^([^\s;]*)[\s;]*(.*)$/s.exec(text.trim())!;
  if (rest === "") return name;
  if (rest.startsWith("{") && !rest.includes("=")) return `${name} ${rest}`;
  const inner = rest.replace(/^\{(.*)\}$/s, "$1");
  if (name === "envmap") return `envmap {${normalizeShader(inner)}}`;
  if (name === "stack") {
    return `stack {${
      inner.split(";").filter((each) => each.trim()).map((each) => `{${normalizeShader(each)}}`).join(" ")
    }}`;
  }
  const pairs = inner.replace(SETTING, (_, key, value) => `${key} ${value.replace(/^"(.*)"$|^$/, "{$1}")} `);
  return `${name} {${pairs.trim()}}`;
}
