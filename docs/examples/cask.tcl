# A lead-lined steel cask around a flask of water: billet mged -c cask.g source cask.tcl
units mm
title Shielded cask

in outer.s rcc 0 0 0 0 0 400 150
in lining.s rcc 0 0 20 0 0 360 130
in cavity.s rcc 0 0 70 0 0 260 80
in flask.s sph 0 0 140 70
in tag.s rpp -40 40 -25 25 400 400.5

r wall.r u outer.s - lining.s
r lining.r u lining.s - cavity.s
r flask.r u flask.s
r tag.r u tag.s
g cask wall.r lining.r flask.r tag.r

mater -d set "1,0.00785,Steel" "2,0.01134,Lead" "3,0.001,Water"
attr set lining.r material_id 2
attr set flask.r material_id 3
