# A parametric flange: billet panel docs/examples/flange/flange.tcl
# Each control's script, in flange.gtf, calls a procedure below. The model is kept in flange.g, in the current folder.

set model [file normalize flange.g]

# In grams a cubic centimetre.
set densities {Steel 7.85 Aluminium 2.70 Brass 8.50}
set colors {Steel {130 190 255} Aluminium {215 220 230} Brass {240 185 80}}

# Objects are changed in place, so that the view never shows half a model.
proc define {name type args} {
  if {[exists $name]} {adjust $name {*}$args} else {put $name $type {*}$args}
}

# Makes an upright cylinder, and returns it as a leaf of a tree.
proc cylinder {name x y height diameter} {
  set r [expr {$diameter / 2.0}]
  define flange.$name tgc V "$x $y 0" H "0 0 $height" A "$r 0 0" B "0 $r 0" C "$r 0 0" D "0 $r 0"
  list l flange.$name
}

proc build {} {
  if {[file normalize [opendb]] ne $::model} {return [gemtcl_set mass "flange.g is not the open database"]}
  foreach name {diameter thickness hub height bore bolts hole material} {set $name [gemtcl_get $name]}
  set pi [expr {acos(-1)}]
  set circle [expr {($diameter + $hub) / 2}]
  if {$bore >= $hub} {return [gemtcl_set mass "The bore is wider than the hub"]}
  if {$hole >= min(($diameter - $hub) / 2, $circle * sin($pi / $bolts))} {
    return [gemtcl_set mass "The bolt holes do not fit"]
  }

  set top [expr {$thickness + $height}]
  set tree [list u [cylinder plate 0 0 $thickness $diameter] [cylinder hub 0 0 $top $hub]]
  set tree [list - $tree [cylinder bore 0 0 $top $bore]]
  for {set n 0} {$n < $bolts} {incr n} {
    set x [expr {$circle / 2 * cos(2 * $pi * $n / $bolts)}]
    set y [expr {$circle / 2 * sin(2 * $pi * $n / $bolts)}]
    set tree [list - $tree [cylinder hole$n $x $y $thickness $hole]]
  }
  define flange.r comb region yes rgb [dict get $::colors $material] tree $tree
  for {} {[exists flange.hole$n]} {incr n} {kill flange.hole$n}
  weigh
}

proc weigh {} {
  foreach name {diameter thickness hub height bore bolts hole material} {set $name [gemtcl_get $name]}
  set pi [expr {acos(-1)}]
  set top [expr {$thickness + $height}]
  set volume [expr {$pi / 4 * (($diameter**2 - $bolts * $hole**2) * $thickness + $hub**2 * $height - $bore**2 * $top)}]
  gemtcl_set mass [format "%.2f kg" [expr {$volume * [dict get $::densities $material] / 1e6}]]
}

# Sets the controls from the model as it was saved.
proc recall {} {
  foreach {control part} {diameter plate hub hub bore bore hole hole0} {
    gemtcl_set $control [expr {2 * [magnitude [get flange.$part A]]}]
  }
  gemtcl_set thickness [magnitude [get flange.plate H]]
  gemtcl_set height [expr {[magnitude [get flange.hub H]] - [gemtcl_get thickness]}]
  for {set n 0} {[exists flange.hole$n]} {incr n} {}
  gemtcl_set bolts $n
  dict for {material color} $::colors {
    if {$color eq [get flange.r rgb]} {gemtcl_set material $material}
  }
  weigh
}

proc look {azimuth elevation} {
  ae $azimuth $elevation
  center 0 0 [expr {([gemtcl_get thickness] + [gemtcl_get height]) / 2}]
  size [expr {2 * [gemtcl_get diameter]}]
}

# Runs at the start, and whenever flange.gtf is opened again.
proc start {} {
  if {[file normalize [opendb]] ne $::model} {opendb -c $::model}
  if {".flange" ni [get_dm_list]} {attach -n .flange offscreen}
  winset .flange
  set ::faceplate 0
  gemtcl_set view .flange
  if {[exists flange.r]} recall else build
  draw flange.r
  look 35 30
}

gemtcl_load [file dirname [info script]]/flange.gtf start
