# Builds a drilled bracket in inches and gives it a material: billet mged -c bracket.g source bracket.tcl
units in
title Drilled bracket

in plate.s rpp 0 4 0 2 0 0.25
r plate.r u plate.s
foreach x {0.5 2 3.5} {
    set hole [make_name hole@.s]
    in $hole rcc $x 1 -0.1 0 0 0.5 0.25
    r plate.r - $hole
}

mater -d set "2,0.0027,Aluminium 6061"
mater plate.r "plastic sp=0.8" 190 195 205 0
attr set plate.r material_name "Aluminium 6061"
mater -d map --ids-from-names

mirror plate.r other.r y
g bracket plate.r other.r
puts [tree -c bracket][bb -q bracket]
