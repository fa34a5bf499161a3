# A steel cask, lined with lead and a cadmium foil, around a flask of water: billet mged -c cask.g source cask.tcl
units mm
title Shielded cask

in outer.s rcc 0 0 0 0 0 400 150
in lining.s rcc 0 0 20 0 0 360 130
in foil.s rcc 0 0 69.5 0 0 261 80.5
in cavity.s rcc 0 0 70 0 0 260 80
in flask.s sph 0 0 140 70

r wall.r u outer.s - lining.s
r lining.r u lining.s - foil.s
r foil.r u foil.s - cavity.s
r flask.r u flask.s
g cask wall.r lining.r foil.r flask.r

mater -d set "1,0.00785,Steel" "2,0.01134,Lead" "3,0.001,Water" "4,0.00865,Cadmium"
attr set lining.r material_id 2
attr set flask.r material_id 3
attr set foil.r material_id 4
