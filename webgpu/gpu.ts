import { BilletError } from "../ffi/billet_error.ts";

/** The graphics adapter, and the one device that all display managers share. */
export interface Gpu {
  /** The adapter, for its name, features and limits. */
  adapter: GPUAdapter;
  /** The device. */
  device: GPUDevice;
}

/** The optional features that a user's shaders may need. */
const SHADER_FEATURES: GPUFeatureName[] = [
  "shader-f16",
  "dual-source-blending",
  "float32-filterable",
];

let shared: Promise<Gpu> | undefined;

/** Opens the graphics device on first use. Rejects with code `device`, and advice, if there is no adapter. */
export function openGpu(): Promise<Gpu> {
  return shared ??= request().catch((error) => {
    shared = undefined;
    throw error;
  });
}

async function request(): Promise<Gpu> {
  quietMesa();
  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) {
    throw new BilletError(
      "device",
      "no WebGPU adapter: install a Vulkan driver (Debian's mesa-vulkan-drivers needs no graphics card), " +
        "or use a null or plot display",
    );
  }
  const { maxBufferSize } = adapter.limits;
  const requiredFeatures = SHADER_FEATURES.filter((feature) => adapter.features.has(feature));
  const device = await adapter.requestDevice({ requiredLimits: { maxBufferSize }, requiredFeatures });
  finishBeforeExit(device);
  return { adapter, device };
}

/**
 * A software adapter compiles shaders on a thread of its own, which crashes if the process tears the compiler down
 * meanwhile. No promise settles once the process is ending, but Deno waits for the queue before it returns this one.
 */
function finishBeforeExit(device: GPUDevice): void {
  addEventListener("unload", () => void device.queue.onSubmittedWorkDone());
}

/** Outside a desktop session, Mesa's device chooser prints errors about Wayland that mean nothing to the user. */
function quietMesa(): void {
  if (Deno.build.os !== "linux" || Deno.permissions.querySync({ name: "env" }).state !== "granted") return;
  const chosen = ["XDG_RUNTIME_DIR", "MESA_VK_DEVICE_SELECT", "DRI_PRIME"].some((name) => Deno.env.has(name));
  if (!chosen) Deno.env.set("NODEVICE_SELECT", "1");
}
