/** What playing and recording share: the choice of a device, and the library's view of time. */
import { audioCalls, type NativeClock, type NativeDevice } from "../../ffi/audio_calls.ts";
import type { AudioDevice } from "./audio_types.ts";
import { BilletError } from "../../ffi/billet_error.ts";
import { type LogicalClock, systemTime } from "./logical_clock.ts";
import { COUNT, numberFrom, type SlotTable, TEXT } from "./slots.ts";

/** The settings that choose and set up a sound device. */
export interface DeviceSlots {
  /** A name from {@linkcode listAudioDevices}. It must be set before `ready`. */
  device?: string;
  /** The sound file of the `file` device. */
  filename?: string;
  /** The volume, from 0 to 1. Default 1. */
  gain: number;
  /** Frames a second, from 1000 to 384000. Default 48000. A device that runs at another rate is converted. */
  sampleRate: number;
  /** From 1 to 32. Default 2 for a player and 1 for a recorder. */
  channels: number;
}

export const DEVICE_SLOTS: Omit<SlotTable<DeviceSlots>, "channels"> = {
  device: [undefined, TEXT],
  filename: [undefined, TEXT],
  gain: [1, numberFrom(0, 1)],
  sampleRate: [48000, COUNT],
};

export const NO_TIMING = { latency: 0, meanError: 0, maxError: 0, resyncs: 0 } as const;

/** The devices of the machines that CMT ran on. */
const ALIASES = ["sparc", "af", "winaudio", "linux_audio"];

/** Every name that the `device` slot takes: Billet's own, CMT's, and then the operating system's. */
export async function listAudioDevices(): Promise<AudioDevice[]> {
  const own = [
    ["default", "the system's choice"],
    ["null", "plays to nowhere, records silence"],
    ["file", "plays to or records from a sound file, in real time"],
    ...ALIASES.map((name) => [name, "another name for default"]),
  ].map(([name, description]) => ({ name, description, plays: true, records: true }));
  const { value: system } = await audioCalls.job("devices", null);
  return [...own, ...system.filter((device) => !own.some(({ name }) => name === device.name))];
}

export function nativeDevice({ device, filename }: DeviceSlots): NativeDevice {
  if (!device) throw new BilletError("state", "the device slot must be set before ready");
  if (device === "null") return { kind: "null" };
  if (device !== "file") return { kind: "system", name: ALIASES.includes(device) ? "default" : device };
  if (!filename) throw new BilletError("state", "the file device needs a filename");
  return { kind: "file", name: filename };
}

let libraryOrigin: number | undefined;

/** The line that `lts` follows from the system time `time`, as the library counts time. */
export function nativeClock(lts: LogicalClock, time: number): NativeClock {
  libraryOrigin ??= measureLibraryOrigin();
  return { since: time - libraryOrigin, value: lts.valueAt(time), speed: lts.speed };
}

/** Both sides read the same monotonic clock, so the quickest of a few exchanges gives the difference for good. */
function measureLibraryOrigin(): number {
  const exchanges = Array.from({ length: 16 }, () => {
    const [before, theirs, after] = [systemTime(), audioCalls.call("system_time", null), systemTime()];
    return { took: after - before, origin: (before + after) / 2 - theirs };
  });
  return exchanges.sort((a, b) => a.took - b.took)[0].origin;
}
