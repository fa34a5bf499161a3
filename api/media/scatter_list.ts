import { audioCalls } from "../../ffi/audio_calls.ts";
import type { AudioFormat, SampleFormat } from "./audio_types.ts";
import { BilletError } from "../../ffi/billet_error.ts";
import { MediaBuffer } from "./buffers.ts";
import { checkSlot, COUNT, FINITE, oneOf, type Rule } from "./slots.ts";

/** A typed stretch of a buffer. */
export interface BufferChunk {
  /** `CM_AUDIO_HEADER`, `CM_DATA_SEG`, or any other word, which Billet's objects pass on and otherwise ignore. */
  type: string;
  /** Where it starts, in bytes. */
  offset: number;
  /** Its size in bytes. */
  length: number;
}

/** A buffer and the chunks in it. */
export interface ScatterBuffer {
  /** The memory. */
  buffer: MediaBuffer;
  /** Its parts, in order. Data chunks that follow an audio header are its samples. */
  chunks: readonly BufferChunk[];
}

/** What passes from one object to the next. A receiver that keeps a buffer must attach to it. */
export type ScatterList = readonly ScatterBuffer[];

/** What an audio header chunk says about the data after it. */
export interface AudioHeader extends AudioFormat {
  /** The logical time of the first frame, in seconds. */
  time: number;
  /** If not 0, a player ignores data whose `stream` and `time` are those of data that it still holds. */
  stream?: number;
}

/** Audio as numbers. */
export interface AudioSamples extends AudioHeader {
  /** Interleaved, with full scale at ±1. */
  samples: Float32Array;
}

export const HEADER_CHUNK = "CM_AUDIO_HEADER";
const DATA_CHUNK = "CM_DATA_SEG";
/** Little-endian: time (f64), sample rate (u32), channels (u32), format (u32), stream (u32). */
export const HEADER_BYTES = 24;

const SAMPLE_BYTES = { "mu-law": 1, linear16: 2, float32: 4 } as const;
/** In the order of their numbers in a header. */
const FORMATS = Object.keys(SAMPLE_BYTES) as SampleFormat[];

export const SAMPLE_FORMAT: Rule = oneOf(...FORMATS);

export function frameBytes({ channels, format }: AudioFormat): number {
  return channels * SAMPLE_BYTES[format];
}

/** Writes a header at the start of `buffer`, for the `length` bytes that follow it. */
export function labelAudio(buffer: MediaBuffer, header: AudioHeader, length: number): ScatterList {
  const view = new DataView(buffer.bytes.buffer);
  view.setFloat64(0, header.time, true);
  const words = [header.sampleRate, header.channels, FORMATS.indexOf(header.format), header.stream ?? 0];
  words.forEach((word, index) => view.setUint32(8 + 4 * index, word, true));
  const chunks = [
    { type: HEADER_CHUNK, offset: 0, length: HEADER_BYTES },
    { type: DATA_CHUNK, offset: HEADER_BYTES, length },
  ];
  return [{ buffer, chunks }];
}

function chunkBytes({ id, bytes }: MediaBuffer, { type, offset, length }: BufferChunk): Uint8Array {
  if (COUNT(offset) || COUNT(length) || offset + length > bytes.length) {
    const where = `${length} bytes at ${offset}`;
    throw new BilletError("format", `a ${type} chunk of ${where} is not within the ${bytes.length} bytes of ${id}`);
  }
  return bytes.subarray(offset, offset + length);
}

export function readHeader(buffer: MediaBuffer, chunk: BufferChunk): Required<AudioHeader> {
  const bytes = chunkBytes(buffer, chunk);
  if (bytes.length === HEADER_BYTES) {
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const time = view.getFloat64(0, true);
    const [sampleRate, channels, number, stream] = [8, 12, 16, 20].map((offset) => view.getUint32(offset, true));
    const format = FORMATS[number];
    if (format && sampleRate > 0 && channels > 0 && Number.isFinite(time)) {
      return { time, sampleRate, channels, format, stream };
    }
  }
  throw new BilletError("format", `the audio header in ${buffer.id} is not valid`);
}

/** Each data chunk of a list, with the latest header before it moved on to the chunk's own time. */
export function dataChunks(list: ScatterList): { bytes: Uint8Array; header?: Required<AudioHeader> }[] {
  const found = [];
  let header: Required<AudioHeader> | undefined;
  for (const { buffer, chunks } of list) {
    for (const chunk of chunks) {
      if (chunk.type === HEADER_CHUNK) header = readHeader(buffer, chunk);
      if (chunk.type !== DATA_CHUNK) continue;
      found.push({ bytes: chunkBytes(buffer, chunk), header });
      header &&= { ...header, time: header.time + chunk.length / frameBytes(header) / header.sampleRate };
    }
  }
  return found;
}

/** The data chunks of a list, all of which must be audio. */
export function audioChunks(list: ScatterList): { bytes: Uint8Array; header: Required<AudioHeader> }[] {
  return dataChunks(list).map(({ bytes, header }) => {
    if (!header) throw new BilletError("format", `audio needs a ${HEADER_CHUNK} chunk before its ${DATA_CHUNK} chunk`);
    return { bytes, header };
  });
}

/**
 * Encodes samples as a scatter buffer list, in `buffer` (which grows if it must) or in a new one.
 *
 * @example
 * ```ts
 * const samples = Float32Array.from({ length: 8000 }, (_, frame) => Math.sin(frame / 3) / 2);
 * const beep = packAudio({ time: 1.5, sampleRate: 8000, channels: 1, format: "mu-law", samples });
 * ```
 */
export function packAudio({ samples, ...header }: AudioSamples, buffer: MediaBuffer = new MediaBuffer()): ScatterList {
  checkSlot("time", header.time, FINITE);
  checkSlot("format", header.format, SAMPLE_FORMAT);
  for (const name of ["sampleRate", "channels"] as const) checkSlot(name, header[name], COUNT);
  const length = samples.length * SAMPLE_BYTES[header.format];
  buffer.configure({ size: Math.max(buffer.slots.size, HEADER_BYTES + length) });
  const buffers = [Float32Array.from(samples), buffer.bytes.subarray(HEADER_BYTES)];
  audioCalls.call("transcode", [{ ...header, format: "float32" }, header.format], buffers);
  return labelAudio(buffer, header, length);
}

/** Decodes each data chunk of a scatter buffer list. */
export function unpackAudio(list: ScatterList): AudioSamples[] {
  return audioChunks(list).map(({ bytes, header }) => {
    const samples = new Float32Array(Math.floor(bytes.length / SAMPLE_BYTES[header.format]));
    audioCalls.call("transcode", [header, "float32"], [bytes, samples]);
    return { ...header, samples };
  });
}
