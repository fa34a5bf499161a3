# billet run docs/examples/echo.tcl SECONDS [DEVICE]: plays the microphone half a second late, and keeps echo.wav.
lassign [concat $argv default] seconds device

set lts [lts ""]
set player [auPlay "" -lts $lts -device $device]
set capture [bufferCapture "" -verbose 0 -filename echo.wav -outCmd @$player.accept]
set recorder [auRecord "" -lts $lts -device $device -delayTime 0.5 -duration $seconds -outCmd @$capture.accept]
$capture open
$player ready
$recorder ready
$lts configure -speed 1
$recorder wait
$player wait
puts "[dict get [$player stats] acceptedFrames] frames"
