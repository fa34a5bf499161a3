import { audioCalls } from "../../ffi/audio_calls.ts";
import { BilletError, messageOf } from "../../ffi/billet_error.ts";
import { processorCalls } from "../../ffi/processor_calls.ts";
import { windowCalls } from "../../ffi/window_calls.ts";
import { openGpu } from "../../webgpu/gpu.ts";
import { AudioPlayer, LogicalClock } from "../media/mod.ts";
import { Shell } from "../shell/mod.ts";
import type { Diagnosis } from "./mod.ts";

interface Check {
  name: string;
  required?: boolean;
  /** The advice for a failure whose message has none. Billet's own errors give theirs after the first `; `. */
  fix: string;
  /** Says what it found, or throws. */
  run(): string | Promise<string>;
}

const CHECKS: Check[] = [
  { name: "geometry", required: true, fix: "run with --allow-ffi", run: () => processorCalls.load() },
  {
    name: "vectors",
    fix: "mend the geometry library first",
    run() {
      const sets = processorCalls.call("processor.vectors", null);
      if (sets.includes("AVX2") || sets.includes("NEON")) return sets.join(" ");
      const advice = "tracing is slower without AVX2 or NEON: in a virtual machine, choose the host's CPU type";
      throw new BilletError("unsupported", `only ${sets.join(" ") || "scalar instructions"}; ${advice}`);
    },
  },
  {
    name: "adapter",
    fix: "install a Vulkan driver (Debian: `apt install mesa-vulkan-drivers`, which needs no graphics card)",
    async run() {
      const { info } = (await openGpu()).adapter;
      return `${info.description || info.device}${info.isFallbackAdapter ? ", in software" : ""}`;
    },
  },
  {
    name: "windows",
    fix: "run in a desktop session, or under `xvfb-run`; off-screen displays and `billet panel` need neither",
    async run() {
      const path = await windowCalls.load();
      if (!("UnsafeWindowSurface" in Deno)) {
        throw new BilletError("device", "no window surfaces; run with --unstable-webgpu");
      }
      if (Deno.build.os === "linux" && !Deno.env.get("DISPLAY")) throw new BilletError("device", "DISPLAY is not set");
      return path;
    },
  },
  {
    name: "audio",
    fix: "run with --allow-ffi",
    async run() {
      const path = await audioCalls.load();
      using player = new AudioPlayer({ lts: new LogicalClock(), device: "default" });
      await player.ready().catch((cause: Error) => {
        const advice =
          "choose a device from `billet play --list-devices` (Debian reaches a sound server through libasound2-plugins)";
        throw new BilletError("device", cause.message.replace("; ", `; ${advice}; `), { cause });
      });
      return `the default output opens; ${path}`;
    },
  },
  {
    name: "tcl",
    fix: "install Tcl whole, or set TCL_LIBRARY to the folder that holds its init.tcl",
    async run() {
      await using shell = await Shell.open();
      // `clock format` needs both the script library and its modules.
      return await shell.evaluate('clock format 0; string cat [info patchlevel] ", " [info library]');
    },
  },
];

export async function runChecks(): Promise<Diagnosis[]> {
  const diagnoses: Diagnosis[] = [];
  for (const { name, required = false, fix, run } of CHECKS) {
    try {
      diagnoses.push({ name, ok: true, required, detail: await run() });
    } catch (error) {
      const [detail, ...advice] = messageOf(error).split("; ");
      diagnoses.push({ name, ok: false, required, detail, fix: advice.join("; ") || fix });
    }
  }
  return diagnoses;
}
