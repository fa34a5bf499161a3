import { AudioFileSource, AudioPlayer, LogicalClock } from "../api/media/mod.ts";
import { BilletError } from "../api/mod.ts";
import type { Command } from "./support/command.ts";
import { interruption } from "./support/exit.ts";
import { number } from "./support/numbers.ts";
import { warn, write } from "./support/output.ts";
import { levelMeter, printDevices, refuseSameFile, requireFile, type SoundFlags, soundFlags } from "./support/sound.ts";

interface Flags extends SoundFlags {
  start: number;
  speed: number;
  sendAhead: number;
}

/** Declares `billet play`. */
export function define(command: Command): void {
  soundFlags(command.argument("[file]", "a WAV, AU, FLAC or MP3 file"))
    .option("--start <seconds>", "where in the file to start", number, 0)
    .option("--speed <factor>", "up to 16; less than 0 plays backwards from --start", number, 1)
    .option("--send-ahead <seconds>", "more is safer on a busy machine, and starts later", number, 0.2)
    .action(async (file: string | undefined, flags: Flags) => {
      if (flags.listDevices) await printDevices("plays", flags.json);
      else await play(requireFile(file), flags);
    });
}

async function play(filename: string, flags: Flags): Promise<void> {
  const { device, deviceFile, gain, start, speed, sendAhead } = flags;
  if (speed === 0 || Math.abs(speed) > 16) {
    throw new BilletError("invalid-argument", "--speed must be from -16 to 16, and not 0");
  }
  refuseSameFile(filename, flags);
  const lts = new LogicalClock();
  const faults: unknown[] = [];
  using source = new AudioFileSource({
    lts,
    filename,
    sendAhead: 1 + 2 * sendAhead,
    onError: (error) => faults.push(error),
  });
  await source.ready();
  const { duration = Infinity } = source.stats();
  if (speed > 0 ? start > duration : start <= 0) {
    throw new BilletError(
      "invalid-argument",
      `${filename} has nothing to play ${speed > 0 ? "after" : "before"} --start=${start}`,
    );
  }
  const { rate: sampleRate = source.stats().sampleRate, channels = source.stats().channels } = flags;
  using player = new AudioPlayer({ lts, device, filename: deviceFile, gain, sampleRate, channels, sendAhead });
  using interrupted = interruption();
  const stop = (): void => [source, player].forEach((each) => each.unready());
  interrupted.signal.addEventListener("abort", stop);
  player.configure({ onError: (error) => (faults.push(error), stop()) });
  await player.ready();

  // The device is already full of silence, so the clock starts that much before the first sample.
  lts.value = start - (player.stats().latency + sendAhead) * speed;
  source.configure({ out: player });
  if (player.isReady) await source.ready();
  lts.speed = speed;
  {
    using _meter = levelMeter(flags.meter, () => ({ seconds: lts.value, level: player.takeLevel() }));
    // What came before a cut in the file is still played. Either failure is in `faults`.
    await source.finished().catch(() => {});
    await player.finished().catch(() => {});
  }
  if (faults.length > 0) throw faults[0];
  const stats = player.stats();
  if (stats.underruns + stats.lateFrames > 0) warn("the sound was interrupted; try a larger --send-ahead");
  if (flags.json) write(`${JSON.stringify({ ...source.stats(), ...stats })}\n`);
}
