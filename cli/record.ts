import { AudioRecorder, BufferCapture, LogicalClock, type SampleFormat } from "../api/media/mod.ts";
import { BilletError } from "../api/mod.ts";
import type { Command } from "./support/command.ts";
import { interruption } from "./support/exit.ts";
import { number } from "./support/numbers.ts";
import { warn, write } from "./support/output.ts";
import { levelMeter, printDevices, refuseSameFile, requireFile, type SoundFlags, soundFlags } from "./support/sound.ts";

interface Flags extends SoundFlags {
  duration?: number;
  format: SampleFormat;
  cycleTime?: number;
}

/** Declares `billet record`. */
export function define(command: Command): void {
  soundFlags(command.argument("[file]", "the .wav or .au file to write"))
    .option("-t, --duration <seconds>", "how long to record; without it, until Ctrl-C", number)
    .flag({
      usage: "--format <name>",
      description: "how samples are stored",
      choices: ["linear16", "mu-law", "float32"],
      fallback: "linear16",
    })
    .option("--cycle-time <seconds>", "how often the file is written; more is safer on a busy machine", number, 0.1)
    .action(async (file: string | undefined, flags: Flags) => {
      if (flags.listDevices) await printDevices("records", flags.json);
      else await record(requireFile(file), flags);
    });
}

async function record(filename: string, flags: Flags): Promise<void> {
  if (!/\.(wav|au|snd|raw)$/i.test(filename)) {
    throw new BilletError("invalid-argument", `cannot record to ${filename}: the name must end in .wav, .au or .raw`);
  }
  refuseSameFile(filename, flags);
  const { device, deviceFile, gain, rate: sampleRate, channels, format, duration, cycleTime } = flags;
  const lts = new LogicalClock();
  using capture = new BufferCapture({ filename, verbose: 0 });
  using recorder = new AudioRecorder({ lts, device, filename: deviceFile, gain, sampleRate, channels, format });
  // `finished` reports a failure.
  recorder.configure({ duration, cycleTime, out: capture, onError: () => {} });
  // The device comes first, so that an old recording survives if there is none.
  await recorder.ready();
  using interrupted = interruption();
  capture.open();
  interrupted.signal.addEventListener("abort", () => recorder.unready());
  lts.speed = 1;
  {
    using _meter = levelMeter(
      flags.meter,
      () => ({ seconds: Math.min(lts.value, duration ?? Infinity), level: recorder.takeLevel() }),
    );
    await recorder.finished();
  }
  const stats = recorder.stats();
  const seconds = stats.recordedFrames / recorder.slots.sampleRate;
  if (stats.overruns > 0) warn("some sound was lost; try a larger --cycle-time");
  write(flags.json ? `${JSON.stringify({ seconds, ...stats })}\n` : `${filename}: ${seconds.toFixed(2)} s\n`);
}
