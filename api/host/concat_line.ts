/** The manual's `concat file.g [prefix]` imports a file, while Tcl's own `concat`, which must stay, joins lists. */
const ALONE = /^([ \t]*)concat([ \t]+([^\s$[\]{}"\\;]+\.g)(?:[ \t]+[^\s$[\]{}"\\;]+)?[ \t\r]*)$/gm;

function namesFile([, , , path]: RegExpMatchArray): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}

/** A typed command, made the import that it means if it is only `concat`, a database's file and perhaps a prefix. */
export function asImport(command: string): string {
  const [match] = command.matchAll(ALONE);
  return match?.[0] === command && namesFile(match) ? `dbconcat -k${match[2]}` : command;
}

/** A warning for each such line of a script. There it may be the result of a procedure, so it is left to Tcl. */
export function concatWarnings(script: Uint8Array): string[] {
  return [...new TextDecoder().decode(script).matchAll(ALONE)].map(([line, , words]) =>
    `"${line.trim()}" is Tcl's concat, and imports nothing; use "dbconcat -k${words.trimEnd()}"`
  );
}
