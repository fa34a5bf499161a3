/**
 * Tcl3D's utilities: angles and WGS84, colours, vectors, images, files, fonts, a trackball, event bindings, capture and
 * vector export, and OpenGL's helpers on WebGPU. The root module exports them as the namespace `tcl3d`.
 *
 * @module
 */
export {
  capture,
  copyToClipboard,
  exportVector,
  pasteFromClipboard,
  type VectorFormat,
  type VectorOptions,
} from "./capture.ts";
export {
  colorFromFloats,
  colorNames,
  colorToFloats,
  formatColor,
  isColorName,
  parseColor,
  type Rgba,
} from "./colors.ts";
export { type BoundEvent, EventBindings, MOUSE_EVENTS } from "./event_bindings.ts";
export {
  createTemporaryDirectory,
  type DirectoryFilter,
  externalFile,
  externalName,
  listDirectory,
  temporaryDirectory,
} from "./files.ts";
export { Font, type TextMetrics } from "./font.ts";
export {
  degreesToDms,
  degreesToRadians,
  type Dms,
  dmsToDegrees,
  type EulerAngles,
  formatDms,
  geocentricToGeodetic,
  type Geodetic,
  geodeticToGeocentric,
  geoToLocalOrientation,
  localToGeoOrientation,
  radiansToDegrees,
} from "./geodesy.ts";
export {
  callInMode,
  type GraphicsError,
  type GraphicsInfo,
  graphicsInfo,
  type GraphicsMode,
  graphicsState,
  isStateVariable,
  takeGraphicsError,
} from "./graphics.ts";
export { buttonNames, eventName, focusNames, hatName, keysymName, keysymNumber } from "./input_names.ts";
export { havePackage, type PackageInfo, packageInfo } from "./packages.ts";
export {
  colorPhoto,
  type Heightmap,
  heightmapFromPhoto,
  type ImageFormat,
  type ImageOptions,
  type Photo,
  photoFromVector,
  readPhoto,
  vectorFromPhoto,
  writePhoto,
} from "./photo.ts";
export { Shader, ShaderProgram } from "./shader_program.ts";
export { Trackball, type Turn } from "../view/trackball.ts";
export {
  charToNumber,
  createVector,
  formatMatrix,
  formatVector,
  linspace,
  numberToChar,
  type Vector,
  vectorFrom,
  vectorFromBytes,
  vectorFromString,
  vectorToBytes,
  vectorToString,
  type VectorType,
  type VectorTypes,
} from "./vectors.ts";
export { addScrolledWidget, type ScrolledKind, type ScrolledOptions, setScrolledTitle } from "./widgets.ts";
