/** Tcl's `source`, made to decode a script as Billet decodes any text, and to keep writers off it while it runs. */
import { holdInput } from "../files/mod.ts";
import { decodeText, encodingOf } from "../support/decode_text.ts";
import type { TclHost } from "../tcl/command.ts";
import { concatWarnings } from "./concat_line.ts";

/**
 * Tcl's own does the work where it can, so that errors and `info frame` name the file. It cannot for UTF-16: it knows one
 * byte order, and takes half of a letter for the ^Z that ends a script. Tcl 9's own library passes `-nopkg`.
 */
const SCRIPT = String.raw`
rename source ::billet::source
trace add execution ::billet::source leave ::billet::end_source
proc source args {
  if {[llength $args] ni {1 3} && [lrange $args 0 end-1] ne "-nopkg"} {
    return -code error {wrong # args: should be "source ?-encoding name? fileName"}
  }
  set path [lindex $args end]
  lassign [::billet::begin_source [file normalize $path]] encoding text
  if {[llength $args] > 1 || $encoding eq ""} {tailcall ::billet::source {*}$args}
  if {$encoding ne "decoded"} {tailcall ::billet::source -encoding $encoding $path}
  set outer [info script]
  info script $path
  set code [catch [list uplevel 1 $text] result options]
  info script $outer
  ::billet::end_source
  if {$code == 1} {
    set trace [dict get $options -errorinfo]
    if {[regexp -indices {^.*(\n    \("uplevel" body line (\d+)\))} $trace _ place line]} {
      set line [string range $trace {*}$line]
      dict set options -errorinfo "[string range $trace 0 [lindex $place 0]]    (file \"$path\" line $line)"
    }
  }
  if {$code != 2} {dict incr options -level}
  return -options $options $result
}`;

/** Creates the commands behind `source`, and gives the script that puts it in place. */
export function prepareSource(tcl: TclHost): string {
  const running: (() => void)[] = [];
  tcl.register({
    name: "::billet::begin_source",
    run([path], { signal }) {
      const hold = holdInput(path);
      // An interrupted script ends without its traces.
      const abandon = (): void => running.splice(0).forEach((end) => end());
      signal.addEventListener("abort", abandon);
      running.push(() => (signal.removeEventListener("abort", abandon), hold[Symbol.dispose]()));
      const bytes = contentsOf(path), encoding = bytes && encodingOf(bytes);
      if (bytes) concatWarnings(bytes).forEach((warning) => tcl.warn(`${path}: ${warning}`));
      if (!bytes || encoding === "utf-8") return [encoding ?? ""];
      if (encoding === "windows-1252") return ["cp1252"];
      return ["decoded", decodeText(bytes).split("\x1a")[0].replace(/\r\n?/g, "\n")];
    },
  });
  tcl.register({ name: "::billet::end_source", run: () => running.pop()?.() });
  return SCRIPT;
}

function contentsOf(path: string): Uint8Array | undefined {
  try {
    // Looking into a pipe would use up the script.
    return Deno.statSync(path).isFile ? Deno.readFileSync(path) : undefined;
  } catch {
    // Tcl has its own error for this, and needs no permission of Deno's.
    return undefined;
  }
}
