/** The Tcl that the interpreter itself needs. */

/**
 * Under the C locale Tcl would read and write Latin-1, and on Windows a code page, and so garble names. What it prints
 * is mixed with what Billet does, so its lines end the same way. A Windows console, which takes UTF-16, is left alone.
 */
export const PREFER_UTF8 = `if {[encoding system] eq "iso8859-1" || $tcl_platform(platform) eq "windows"} {
  encoding system utf-8
  apply {{} {
    foreach channel {stdin stdout stderr} {
      if {[catch {fconfigure $channel -encoding} encoding] || $encoding in {unicode utf-16}} continue
      fconfigure $channel -encoding utf-8
      if {$channel ne "stdin"} {fconfigure $channel -translation lf}
    }
  }}
}`;

/** Tcl's own stack trace gives only the line on which the outermost loop or procedure call starts. */
export const FIND_CALLER = `::apply {{} {
  for {set level [info frame]} {$level > 0} {incr level -1} {
    set frame [info frame $level]
    if {[dict exists $frame file]} {return [list [dict get $frame file] [dict get $frame line]]}
  }
}}`;

/** The command that takes a text and the name of its stream. */
export const WRITE = "::billet::write";

export const CAPTURE_PUTS = String.raw`
rename puts ::billet::puts
proc puts args {
  set bare [expr {[llength $args] > 1 && [lindex $args 0] eq "-nonewline"}]
  set words [lrange $args $bare end]
  if {[llength $words] == 1} {set words [linsert $words 0 stdout]}
  lassign $words channel text
  if {[llength $words] != 2 || $channel ni {stdout stderr}} {tailcall ::billet::puts {*}$args}
  if {!$bare} {append text \n}
  ${WRITE} $text $channel
}
if {[info commands bgerror] eq ""} {
  proc bgerror message {
    ${WRITE} [expr {[lrange $::errorCode 0 1] eq {TCL CANCEL} ? "stopped" : $::errorInfo}]\n stderr
  }
}`;
