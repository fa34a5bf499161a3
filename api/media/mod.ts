/**
 * Timed audio pipelines, after the Berkeley Continuous Media Toolkit.
 *
 * @module
 */
export type { AudioDevice, AudioFormat, DeviceTiming, FrameAccount, SampleFormat } from "./audio_types.ts";
export { AudioFileSource, type AudioFileSourceSlots, type AudioFileSourceStats } from "./audio_file_source.ts";
export { AudioPlayer, type AudioPlayerSlots, type AudioPlayerStats } from "./audio_player.ts";
export { AudioRecorder, type AudioRecorderSlots, type AudioRecorderStats } from "./audio_recorder.ts";
export { BufferCapture, type BufferCaptureSlots } from "./buffer_capture.ts";
export { BufferPool, type BufferQuery, MediaBuffer, type MediaBufferSlots } from "./buffers.ts";
export { type DeviceSlots, listAudioDevices } from "./devices.ts";
export { type ClockChange, LogicalClock, type LogicalClockSlots } from "./logical_clock.ts";
export type { MediaReceiver, SourceSlots } from "./outlet.ts";
export {
  type AudioHeader,
  type AudioSamples,
  type BufferChunk,
  packAudio,
  type ScatterBuffer,
  type ScatterList,
  unpackAudio,
} from "./scatter_list.ts";
export type { TimedObject, TimedSlots } from "./timed_object.ts";
