/** Display managers, which draw with WebGPU off screen or in a window, and the model viewer. */
export {
  type DisplayEvents,
  DisplayManager,
  type DisplayOptions,
  type DisplayType,
} from "../../webgpu/display_manager.ts";
export { Drawable, type DrawableData } from "../../webgpu/drawable.ts";
export type {
  DisplayColor,
  DisplayImage,
  DisplayProgram,
  DisplayRectangle,
  DisplayTextSize,
  FrameImage,
  FrameRectangle,
  FrameText,
} from "../../webgpu/frame.ts";
export type { FramePrimitive, FrameRecord, FrameShape, FrameVertex } from "../../webgpu/frame_record.ts";
export { type Gpu, openGpu } from "../../webgpu/gpu.ts";
export type { DisplayButton, DisplayInput, DisplayModifiers } from "../../webgpu/input.ts";
export type { DisplayPainter, DrawOptions, DrawStringOptions } from "../../webgpu/painter.ts";
export { DRAW_WGSL } from "../../webgpu/shaders.ts";
export { openViewer, type Viewer, type ViewerOptions, type ViewerStatus } from "./open_viewer.ts";
