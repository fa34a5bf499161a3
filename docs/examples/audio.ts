// deno run -A docs/examples/audio.ts [DEVICE]: writes a beep to beep.wav, and plays that file.
import { AudioFileSource, AudioPlayer, BufferCapture, LogicalClock, packAudio } from "../../mod.ts";

const samples = Float32Array.from({ length: 2000 }, (_, frame) => Math.sin(2 * Math.PI * 440 * frame / 8000) / 2);
using capture = new BufferCapture({ filename: "beep.wav", verbose: 0 });
capture.open();
capture.accept(packAudio({ time: 0, sampleRate: 8000, channels: 1, format: "linear16", samples }));

const lts = new LogicalClock({ value: -0.4 });
using player = new AudioPlayer({ lts, device: Deno.args[0] ?? "default" });
using source = new AudioFileSource({ lts, filename: "beep.wav", out: player });
await player.ready();
await source.ready();
lts.speed = 1;
await source.finished();
await player.finished();
console.log(`${player.stats().acceptedFrames} frames`);
