/** The requests of BRL-CAD's framebuffer protocol. Every number on the wire is a big-endian 32-bit integer. */
import { type Area, COLOR_MAP_BYTES, type Framebuffer, linearColorMap } from "./framebuffer.ts";

export const HEADER_BYTES = 8;
export const MAGIC = 0x41fe;

const DATA = 20, RETURN = 21, TEXT = 23;
/** Added to the type of a request that wants no reply. */
const SILENT = 100;
const OK = 0, FAILED = -1;

/** The numbers or bytes of a reply, or whole messages to send before it. */
type Reply = number | number[] | Uint8Array | { before: Uint8Array; status: number } | undefined;

interface Request {
  /** How many numbers start the payload. */
  numbers?: number;
  /** Whether it changes the picture. */
  paints?: boolean;
  run(buffer: Framebuffer, numbers: number[], rest: Uint8Array): Reply;
}

const ACKNOWLEDGE: Request = { run: () => OK };
const MOVE_CURSOR: Request = { numbers: 3, paints: true, run: (buffer, cursor) => (buffer.cursor = cursor, OK) };

const REQUESTS = {
  open: [1, { run: ({ width, height }) => [OK, width, height, width, height] }],
  close: [2, ACKNOWLEDGE],
  clear: [3, { paints: true, run: (buffer, _, color) => color.length === 3 ? (buffer.fill(color), OK) : FAILED }],
  read: [4, { numbers: 3, run: (buffer, [x, y, count]) => buffer.run(x, y, count) ?? new Uint8Array() }],
  write: [5, { numbers: 3, paints: true, run: writeRun }],
  cursor: [6, MOVE_CURSOR],
  window: [7, {
    numbers: 2,
    paints: true,
    run: (buffer, center) => setView(buffer, buffer.view.toSpliced(0, 2, ...center)),
  }],
  zoom: [8, { numbers: 2, paints: true, run: (buffer, zoom) => setView(buffer, buffer.view.toSpliced(2, 2, ...zoom)) }],
  screenCursor: [9, MOVE_CURSOR],
  setView: [10, { numbers: 4, paints: true, run: setView }],
  getView: [11, { run: ({ view }) => [OK, ...view] }],
  readColorMap: [12, { run: ({ colorMap }) => ({ before: message(DATA, colorMap), status: OK }) }],
  writeColorMap: [13, { paints: true, run: (buffer, _, map) => writeColorMap(buffer, map) }],
  help: [14, {
    run: (buffer) => ({ before: text(`Billet framebuffer, ${buffer.width} x ${buffer.height}`), status: OK }),
  }],
  readArea: [15, { numbers: 4, run: (buffer, area) => buffer.readArea(areaOf(area)) ?? new Uint8Array() }],
  writeArea: [16, { numbers: 4, paints: true, run: (buffer, area, bytes) => writeArea(buffer, area, bytes, 3) }],
  flush: [17, ACKNOWLEDGE],
  // The display outlives its clients, so this frees nothing.
  free: [18, ACKNOWLEDGE],
  getCursor: [19, { run: ({ cursor }) => [OK, ...cursor] }],
  poll: [30, { run: () => undefined }],
  cursorShape: [31, ACKNOWLEDGE],
  readGreyArea: [32, { numbers: 4, run: readGreyArea }],
  writeGreyArea: [33, { numbers: 4, paints: true, run: (buffer, area, bytes) => writeArea(buffer, area, bytes, 1) }],
  authenticate: [34, { run: () => undefined }],
} satisfies Record<string, [number, Request]>;

const BY_TYPE = new Map<number, Request>(Object.values(REQUESTS));

/** Serves one request. Returns the bytes to send back, and whether the picture has changed. */
export function answer(
  buffer: Framebuffer,
  type: number,
  payload: Uint8Array,
): { bytes: Uint8Array[]; painted: boolean } {
  const request = BY_TYPE.get(type > SILENT ? type - SILENT : type);
  const count = request?.numbers ?? 0;
  let reply: Reply = FAILED;
  if (!request) reply = { before: text(`unknown framebuffer request ${type}`), status: FAILED };
  else if (payload.length >= 4 * count) {
    const view = new DataView(payload.buffer, payload.byteOffset);
    const numbers = Array.from({ length: count }, (_, index) => view.getInt32(4 * index));
    reply = request.run(buffer, numbers, payload.subarray(4 * count));
  }
  return { bytes: type > SILENT ? [] : encode(reply), painted: Boolean(request?.paints) && reply !== FAILED };
}

/** A message that the client prints. */
export function text(line: string): Uint8Array {
  return message(TEXT, new TextEncoder().encode(`${line}\n\0`));
}

function encode(reply: Reply): Uint8Array[] {
  if (reply === undefined) return [];
  if (reply instanceof Uint8Array) return [message(RETURN, reply)];
  if (typeof reply === "object" && "before" in reply) return [reply.before, ...encode(reply.status)];
  const numbers = [reply].flat();
  const view = new DataView(new ArrayBuffer(4 * numbers.length));
  numbers.forEach((number, index) => view.setInt32(4 * index, number));
  return encode(new Uint8Array(view.buffer));
}

function message(type: number, payload: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + payload.length);
  const view = new DataView(bytes.buffer);
  view.setUint16(0, MAGIC);
  view.setUint16(2, type);
  view.setUint32(4, payload.length);
  bytes.set(payload, HEADER_BYTES);
  return bytes;
}

function areaOf([x, y, width, height]: number[]): Area {
  return [x, y, width, height];
}

function setView(buffer: Framebuffer, view: number[]): number {
  if (view[2] < 1 || view[3] < 1) return FAILED;
  buffer.view = view;
  return OK;
}

function writeRun(buffer: Framebuffer, [x, y, count]: number[], bytes: Uint8Array): number {
  const run = buffer.run(x, y, count);
  if (!run || bytes.length < 3 * count) return FAILED;
  run.set(bytes.subarray(0, run.length));
  return run.length / 3;
}

function writeArea(buffer: Framebuffer, area: number[], bytes: Uint8Array, channels: 1 | 3): number {
  const [, , width, height] = area;
  if (width < 0 || height < 0 || bytes.length < channels * width * height) return FAILED;
  const pixels = channels === 3 ? bytes : new Uint8Array(3 * width * height).map((_, at) => bytes[Math.floor(at / 3)]);
  return buffer.writeArea(areaOf(area), pixels);
}

function readGreyArea(buffer: Framebuffer, area: number[]): Uint8Array {
  const pixels = buffer.readArea(areaOf(area)) ?? new Uint8Array();
  return new Uint8Array(pixels.length / 3).map((_, at) =>
    (pixels[3 * at] + pixels[3 * at + 1] + pixels[3 * at + 2]) / 3
  );
}

function writeColorMap(buffer: Framebuffer, map: Uint8Array): number {
  if (map.length !== 0 && map.length !== COLOR_MAP_BYTES) return FAILED;
  buffer.colorMap = map.length > 0 ? map.slice() : linearColorMap();
  return OK;
}
