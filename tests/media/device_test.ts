/** Through cpal and ALSA to a private PulseAudio, whose output is its input. */
import assert from "node:assert/strict";
import { BILLET, billet } from "../support/billet.ts";
import { pulseAudio } from "../support/pulse_audio.ts";
import { scratch } from "../support/scratch.ts";
import { assertNear, measure, samplesOf, until, withSlack, writeTone } from "./sound.ts";

function sizeOf(path: string): number {
  try {
    return Deno.statSync(path).size;
  } catch {
    return 0;
  }
}

/** Starts `billet record`, and waits until sound is being written. */
async function startRecording(path: string, flags: string[], env: Record<string, string> = {}) {
  const args = [...BILLET, "record", path, "--json", ...flags];
  const child = new Deno.Command(Deno.execPath(), { args, env, stdout: "piped", stderr: "piped" }).spawn();
  let running = true;
  const ended = child.output().then(({ code, stdout, stderr }) => {
    running = false;
    return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
  });
  await until(() => !running || sizeOf(path) > 100);
  if (!running) assert.fail((await ended).stderr);
  const stop = (signal: Deno.Signal) => (running && child.kill(signal), ended);
  return { ended, stop, [Symbol.asyncDispose]: async () => void await stop("SIGKILL") };
}

Deno.test("billet play and billet record bring back a tone's frequency, level and length", async () => {
  await withSlack(async (slack) => {
    await using pulse = await pulseAudio();
    using files = scratch();
    const path = files.path("heard.wav");
    await using recording = await startRecording(path, ["--rate=16000", `--cycle-time=${0.2 * slack}`], pulse.env);
    const file = writeTone(files.path("tone.flac"), 1, "-r 44100 -c 2 -b 16");
    const played = await billet(
      ["play", file, "--gain=0.5", `--send-ahead=${0.25 * slack}`, "--meter", "--json"],
      pulse,
    );
    assert.equal(played.code, 0, played.stderr);
    const size = sizeOf(path);
    await until(() => sizeOf(path) > size + 32000 * 0.4 * slack);
    const recorded = await recording.stop("SIGINT");
    assert.equal(recorded.code, 0, recorded.stderr);
    const tone = measure(samplesOf(path), 16000);
    assertNear(tone.frequency, 440, 3);
    assertNear(tone.amplitude, 0.25, 0.01);
    assertNear(tone.seconds, 1, 0.02);
    assert.equal(JSON.parse(played.stdout).acceptedFrames, 44100);
    assert.match(played.stderr, /s \[#+ +\] -\d+ dB/);
  });
});

Deno.test("record → bufferCapture → play runs from Tcl, while the script is busy", async () => {
  using files = scratch();
  Deno.writeTextFileSync(
    files.path("chain.tcl"),
    String.raw`
    lassign $argv slack
    set lts [lts "" -value -$slack]
    # A tone goes out through the sound server, and comes back into the chain.
    set speaker [auPlay "" -lts $lts -device sparc -sendAhead [expr {$slack / 2}]]
    set file [auFile "" -lts $lts -filename tone.wav -sendAhead 60 -outCmd @$speaker.accept]
    set player [auPlay "" -lts $lts -device file -filename played.wav -sampleRate 8000 -channels 1]
    set capture [bufferCapture "" -verbose 0 -filename captured.au -outCmd @$player.accept]
    set recorder [auRecord "" -lts $lts -device default -sampleRate 8000 -format mu-law -outCmd @$capture.accept \
      -cycleTime [expr {$slack / 2}] -delayTime [expr {2 * $slack}] -duration [expr {1.5 * $slack + 0.5}]]
    foreach object [list $speaker $file $player $recorder] {$object ready}
    $capture open
    $lts configure -speed 1
    after 1000
    $recorder wait
    $player wait
  `,
  );
  writeTone(files.path("tone.wav"), 0.5, undefined, 1000);
  await withSlack(async (slack) => {
    await using pulse = await pulseAudio();
    const lead = 0.4 * slack;
    const { code, stderr } = await billet(["run", "chain.tcl", `${lead}`], { ...pulse, cwd: files.folder });
    assert.equal(code, 0, stderr);
    for (const name of ["captured.au", "played.wav"]) {
      const tone = measure(samplesOf(files.path(name)), 8000);
      assertNear(tone.frequency, 1000, 8);
      assertNear(tone.amplitude, 0.5, 0.02);
      assertNear(tone.seconds, 0.5, 0.02);
      // The recording starts at logical time -lead, and the tone belongs at 0.
      if (name === "captured.au") assertNear(tone.start, lead, 0.1);
    }
  });
});

Deno.test("a device that vanishes or is not there gives a clear error, and the recording survives", async () => {
  await using pulse = await pulseAudio();
  using files = scratch();
  const path = files.path("a.wav");
  assert.match((await billet(["play", "--list-devices"], pulse)).stdout, /^default .*\nnull .*\nfile /);
  await using recording = await startRecording(path, [], pulse.env);
  await pulse.kill();
  const { code, stderr } = await recording.ended;
  assert.equal(code, 1);
  assert.match(stderr, /^billet: the sound input "default" (has gone away|does not respond).*\n$/);
  const frames = samplesOf(path).length;
  assert.ok(frames >= 4800);

  for (
    const [args, message] of [[["record", path], 'input "default"'], [
      ["play", path, "--device=x"],
      'output "x": there is no',
    ]] as const
  ) {
    const refused = await billet([...args], pulse);
    assert.equal(refused.code, 1);
    assert.match(refused.stderr, new RegExp(`^billet: cannot open the sound ${message}.*\n$`));
  }
  assert.equal(samplesOf(path).length, frames);
});

Deno.test("a recording that is killed is still a valid file", async () => {
  using files = scratch();
  await using recording = await startRecording(files.path("a.wav"), ["--device=null", "--cycle-time=0.01"]);
  await until(() => sizeOf(files.path("a.wav")) > 2000);
  await recording.stop("SIGKILL");
  assert.ok(samplesOf(files.path("a.wav")).length >= 480);
});

Deno.test("billet play sounds a cut-off file up to the cut, and then fails", async () => {
  using files = scratch();
  const [input, output] = [writeTone(files.path("a.wav"), 1, "-r 8000 -c 1 -b 16"), files.path("b.wav")];
  Deno.truncateSync(input, 44 + 4000);
  const { code, stderr } = await billet(["play", input, "--device=file", `--device-file=${output}`]);
  assert.deepEqual([code, stderr], [1, `billet: ${input} is cut off: no sound at 0.250 s of its 1.000 s\n`]);
  assertNear(measure(samplesOf(output), 8000).frequency, 440, 2);
});
