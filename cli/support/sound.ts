/** What `play` and `record` share. */
import { listAudioDevices } from "../../api/media/mod.ts";
import { BilletError } from "../../api/mod.ts";
import type { Command } from "./command.ts";
import { number } from "./numbers.ts";
import { write } from "./output.ts";

export interface SoundFlags {
  device: string;
  deviceFile?: string;
  gain?: number;
  rate?: number;
  channels?: number;
  meter?: boolean;
  listDevices?: boolean;
  json?: boolean;
}

const METER_WIDTH = 40;
const METER_FLOOR_DB = -60;

export function soundFlags(command: Command): Command {
  return command
    .option("-d, --device <name>", "a name from --list-devices", undefined, "default")
    .flag({
      usage: "--device-file <file>",
      description: "use this sound file as the device",
      implies: { device: "file" },
    })
    .option("--gain <level>", "the volume, from 0 to 1", number)
    .option("--rate <hertz>", "frames a second", number)
    .option("--channels <count>", "the number of channels", number)
    .option("--meter", "show the level even if standard error is not a terminal")
    .option("--no-meter", "do not show the level")
    .option("--list-devices", "list the devices and stop")
    .option("--json", "print the devices, or the figures at the end, as JSON");
}

/** The file is an optional argument only because `--list-devices` needs none. */
export function requireFile(file: string | undefined): string {
  if (file === undefined) throw new BilletError("invalid-argument", "missing required argument 'file'");
  return file;
}

export async function printDevices(ability: "plays" | "records", json = false): Promise<void> {
  const devices = (await listAudioDevices()).filter((device) => device[ability]);
  if (json) return write(`${JSON.stringify(devices)}\n`);
  const width = Math.max(...devices.map(({ name }) => name.length));
  write(devices.map(({ name, description }) => `${name.padEnd(width)}  ${description}\n`).join(""));
}

/** Shows the time and the peak level on standard error until it is disposed of. */
export function levelMeter(
  shown: boolean | undefined,
  read: () => { seconds: number; level: number },
): Disposable | undefined {
  if (!(shown ?? Deno.stderr.isTerminal())) return undefined;
  const show = (text: string): void => void Deno.stderr.writeSync(new TextEncoder().encode(text));
  let held = 0;
  const draw = (): void => {
    const { seconds, level } = read();
    // The bar falls slowly, so that it does not flicker between buffers.
    held = Math.max(level, 0.7 * held);
    const decibels = Math.max(20 * Math.log10(held), METER_FLOOR_DB);
    const bar = "#".repeat(Math.round(METER_WIDTH * (1 - decibels / METER_FLOOR_DB))).padEnd(METER_WIDTH);
    show(`\r${Math.max(seconds, 0).toFixed(1).padStart(7)} s [${bar}] ${decibels.toFixed(0).padStart(3)} dB`);
  };
  const timer = setInterval(draw, 100);
  return {
    [Symbol.dispose]: () => {
      clearInterval(timer);
      draw();
      show("\n");
    },
  };
}

/** One of the two files is written, which would destroy the other. */
export function refuseSameFile(file: string, { deviceFile }: SoundFlags): void {
  const place = (path: string): string => {
    try {
      return Deno.realPathSync(path);
    } catch {
      return path;
    }
  };
  if (deviceFile !== undefined && place(file) === place(deviceFile)) {
    throw new BilletError("invalid-argument", `${file} cannot be its own --device-file`);
  }
}
