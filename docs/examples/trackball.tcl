# A wire cube to throw with the mouse, coloured by a shader. S saves it, and Escape closes it.
#   billet run trackball.tcl             in a window
#   billet run trackball.tcl offscreen   turns it once and saves it
package require tcl3d

set type [lindex [concat $argv X] 0]
dm_open .d $type -S 400
.d bg [tcl3dName2rgb "midnight blue"]

set program [tcl3dOglBuildProgram {
    struct Out { @builtin(position) clip: vec4f, @location(0) color: vec3f }
    @vertex fn main(vertex: Vertex) -> Out {
        return Out(draw.matrix * vec4f(vertex.position, 1), vertex.position + 0.5);
    }
} {} {} {} {
    @fragment fn main(@location(0) color: vec3f) -> @location(0) vec4f { return vec4f(color, 1); }
}]
glUseProgram [dict get $program program]

foreach a {-0.5 0.5} {
    foreach b {-0.5 0.5} {
        lappend cube "0 -0.5 $a $b" "1 0.5 $a $b" "0 $a -0.5 $b" "1 $a 0.5 $b" "0 $a $b -0.5" "1 $a $b 0.5"
    }
}

proc redraw {} {
    .d drawBegin
    .d normal
    tcl3dTbMatrix .d
    .d drawVList $::cube
    .d drawEnd
}

proc snapshot {} {
    tcl3dWidget2File .d cube.png
    tcl3dGl2psCreatePdf .d cube.pdf "A cube"
}

tcl3dAddEvents
tcl3dTbInit .d
bind .d <Expose> redraw
bind .d <<LeftMousePress>> {tcl3dTbStartMotion .d %x %y}
bind .d <B1-Motion> {tcl3dTbMotion .d %x %y}
bind .d <ButtonRelease-1> {tcl3dTbStopMotion .d}
bind .d <Key-s> snapshot
bind .d <Escape> {destroy .d}
bind .d <Destroy> {set closed 1}

event generate .d <<LeftMousePress>> -x 200 -y 200
event generate .d <B1-Motion> -x 290 -y 260
redraw
if {$type eq "offscreen"} snapshot else {vwait closed}
