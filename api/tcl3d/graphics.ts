/** What OpenGL's queries answer, from WebGPU and a display manager: versions, extensions, limits, state and errors. */
import { BilletError } from "../../ffi/billet_error.ts";
import type { DisplayManager } from "../../webgpu/display_manager.ts";
import { type Gpu, openGpu } from "../../webgpu/gpu.ts";

/** The graphics adapter. */
export interface GraphicsInfo {
  /** Its maker. */
  vendor: string;
  /** Its name. */
  renderer: string;
  /** WebGPU's version, then Deno's. */
  version: string;
  /** The language of shaders. */
  shadingLanguage: string;
  /** The WebGPU and WGSL features that shaders can use, sorted. */
  extensions: string[];
  /** The device's limits, under WebGPU's names. */
  limits: Record<string, number>;
}

/** A fault that the graphics device reported. */
export interface GraphicsError {
  /** OpenGL's number for the kind: 1282 for an invalid operation, 1285 when out of memory. */
  code: number;
  /** What went wrong. */
  message: string;
}

/** `normal` calls straight through, `safe` reports what is missing or fails on the device, `debug` also traces. */
export type GraphicsMode = "normal" | "safe" | "debug";

type Reader = (display: DisplayManager, limits: GPUSupportedLimits) => readonly (number | boolean)[];

/** The PCI numbers that wgpu gives in place of names. */
const VENDORS = new Map([
  [0x1002, "AMD"],
  [0x106b, "Apple"],
  [0x10de, "NVIDIA"],
  [0x13b5, "Arm"],
  [0x1414, "Microsoft"],
  [0x5143, "Qualcomm"],
  [0x8086, "Intel"],
  [0x10005, "Mesa"],
]);

/** OpenGL's state variables that have a meaning here: the number of each, and how to read it. */
export const STATE_VARIABLES: Readonly<Record<string, readonly [number, Reader]>> = {
  GL_VIEWPORT: [0x0ba2, ({ width, height }) => [0, 0, width, height]],
  GL_COLOR_CLEAR_VALUE: [0x0c22, ({ background }) => [...background.map((value) => value / 255), 1]],
  GL_CURRENT_COLOR: [0x0b00, ({ foreground }) => [...foreground.map((value) => value / 255), 1]],
  GL_LINE_WIDTH: [0x0b21, ({ lineWidth }) => [Math.max(1, lineWidth)]],
  GL_POINT_SIZE: [0x0b11, ({ lineWidth }) => [Math.max(1, lineWidth)]],
  GL_LINE_STIPPLE: [0x0b24, ({ dashed }) => [dashed]],
  GL_LIGHTING: [0x0b50, ({ light }) => [light]],
  GL_DEPTH_TEST: [0x0b71, ({ zbuffer }) => [zbuffer]],
  GL_CLIP_PLANE0: [0x3000, ({ clipPlane }) => [clipPlane !== undefined]],
  GL_MULTISAMPLE: [0x809d, ({ antialias }) => [antialias]],
  GL_SAMPLES: [0x80a9, ({ antialias }) => [antialias ? 4 : 0]],
  GL_MODELVIEW_MATRIX: [0x0ba6, ({ matrix }) => matrix.map((_, at) => matrix[4 * (at % 4) + (at >> 2)])],
  GL_TRANSPOSE_MODELVIEW_MATRIX: [0x84e3, ({ matrix }) => matrix],
  GL_MAX_TEXTURE_SIZE: [0x0d33, (_, limits) => [limits.maxTextureDimension2D!]],
  GL_MAX_VIEWPORT_DIMS: [0x0d3a, (_, limits) => [limits.maxTextureDimension2D!, limits.maxTextureDimension2D!]],
  GL_MAX_3D_TEXTURE_SIZE: [0x8073, (_, limits) => [limits.maxTextureDimension3D!]],
  GL_MAX_ARRAY_TEXTURE_LAYERS: [0x88ff, (_, limits) => [limits.maxTextureArrayLayers!]],
  GL_MAX_TEXTURE_UNITS: [0x84e2, (_, limits) => [limits.maxSampledTexturesPerShaderStage!]],
  GL_MAX_TEXTURE_IMAGE_UNITS: [0x8872, (_, limits) => [limits.maxSampledTexturesPerShaderStage!]],
  GL_MAX_VERTEX_ATTRIBS: [0x8869, (_, limits) => [limits.maxVertexAttributes!]],
  GL_MAX_COLOR_ATTACHMENTS: [0x8cdf, (_, limits) => [limits.maxColorAttachments!]],
  GL_MAX_UNIFORM_BLOCK_SIZE: [0x8a30, (_, limits) => [limits.maxUniformBufferBindingSize!]],
};

/** The errors that nobody has asked for yet, oldest first. A fault in every frame must not fill the memory. */
const errors: GraphicsError[] = [];
const MAX_ERRORS = 32;
let watched: GPUDevice | undefined;

/** The displays' device, with its errors kept for {@linkcode takeGraphicsError} from now on. */
export async function openWatchedGpu(): Promise<Gpu> {
  const gpu = await openGpu();
  if (watched === gpu.device) return gpu;
  watched = gpu.device;
  watched.addEventListener("uncapturederror", (event) => {
    const { error } = event as Event & { error: GPUError };
    const code = error instanceof GPUOutOfMemoryError ? 1285 : 1282;
    if (errors.length < MAX_ERRORS) errors.push({ code, message: error.message.trim() });
  });
  return gpu;
}

/** Describes the adapter that displays draw with. It opens the device if no display has. */
export async function graphicsInfo(): Promise<GraphicsInfo> {
  const { adapter: { info }, device } = await openWatchedGpu();
  const { wgslLanguageFeatures = [] } = navigator.gpu as { wgslLanguageFeatures?: Iterable<string> };
  const limits: Record<string, number> = {};
  for (const name of Object.keys(Object.getPrototypeOf(device.limits))) limits[name] = Reflect.get(device.limits, name);
  return {
    vendor: VENDORS.get(Number(info.vendor)) ?? info.vendor,
    renderer: info.description,
    version: `1.0 WebGPU (Deno ${Deno.version.deno})`,
    shadingLanguage: "WGSL",
    extensions: [...device.features.values(), ...wgslLanguageFeatures].sort(),
    limits,
  };
}

/** Whether {@linkcode graphicsState} knows this `GL_` name. */
export function isStateVariable(name: string): boolean {
  return Object.hasOwn(STATE_VARIABLES, name);
}

/** Reads a display's state by OpenGL's name, such as `GL_VIEWPORT`, or a limit by WebGPU's. A flag is 0 or 1. */
export function graphicsState(display: DisplayManager, name: string): number[] {
  const limits = display.gpu?.device.limits;
  const limit: unknown = limits && Reflect.get(limits, name);
  if (typeof limit === "number") return [limit];
  if (!isStateVariable(name)) throw new BilletError("unsupported", `there is no state variable ${name} on WebGPU`);
  if (!limits && name.startsWith("GL_MAX_")) {
    throw new BilletError("unsupported", `a ${display.type} display has no graphics device, and so no ${name}`);
  }
  return STATE_VARIABLES[name][1](display, limits!).map(Number);
}

/**
 * Waits for the device, then removes and returns its oldest error. Errors are kept from the first shader or query on;
 * until then this opens nothing and finds none.
 */
export async function takeGraphicsError(): Promise<GraphicsError | undefined> {
  await watched?.queue.onSubmittedWorkDone();
  return errors.shift();
}

/**
 * Makes a graphics call in one of Tcl3D's modes. In `safe` and `debug`, a call that is unsupported prints a message and
 * gives `undefined` instead of failing, and the device's errors are printed. `debug` first prints `description`.
 */
export async function callInMode<Value>(
  mode: GraphicsMode,
  description: string,
  call: () => Value | Promise<Value>,
  print: (message: string) => unknown = console.log,
): Promise<Value | undefined> {
  if (mode === "normal") return await call();
  if (mode === "debug") await print(description);
  try {
    const value = await call();
    for (let error; (error = await takeGraphicsError());) await print(`${error.code}: ${error.message}`);
    return value;
  } catch (error) {
    if (!(error instanceof BilletError && error.code === "unsupported")) throw error;
    await print(error.message);
    return undefined;
  }
}
