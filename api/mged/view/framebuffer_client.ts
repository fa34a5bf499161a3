import { BilletError } from "../../../ffi/billet_error.ts";
import { HEADER_BYTES, MAGIC } from "../../../webgpu/framebuffer_protocol.ts";
import type { Picture } from "../../geometry/render/picture.ts";

const [OPEN, CLOSE, WRITE_RECTANGLE_UNANSWERED, REPLY, TOKEN] = [1, 2, 116, 21, 34];
/** BRL-CAD adds this to a port below 1024. */
const FIRST_PORT = 5559;

/** The host and port in the address of a framebuffer server, such as `0` or `localhost:5560`, if it is one. */
export function framebufferAddress(text: string): Deno.ConnectOptions | undefined {
  const [, hostname = "127.0.0.1", digits] = /^(?:([^:]+):)?(\d+)$/.exec(text) ?? [];
  return digits === undefined
    ? undefined
    : { hostname, port: Number(digits) + (Number(digits) < 1024 ? FIRST_PORT : 0) };
}

/** Sends as much of a picture as fits to the bottom left of a framebuffer server. */
export async function sendPicture(picture: Picture, address: Deno.ConnectOptions, signal: AbortSignal): Promise<void> {
  const where = `${address.hostname}:${address.port}`;
  using socket = await Deno.connect({ ...address, signal }).catch((cause) => {
    throw new BilletError("network", `no framebuffer server answers at ${where}`, { cause });
  });
  using cleanup = new DisposableStack();
  const hangUp = (): void => socket[Symbol.dispose]();
  signal.addEventListener("abort", hangUp);
  cleanup.defer(() => signal.removeEventListener("abort", hangUp));
  const allowed = Deno.permissions.querySync({ name: "env", variable: "FBSERV_TOKEN" }).state === "granted";
  const token = allowed && Deno.env.get("FBSERV_TOKEN");
  if (token) await send(socket, TOKEN, [], new TextEncoder().encode(token));
  await send(socket, OPEN, [picture.width, picture.height]);
  const reply = await receive(socket, where);
  const [width, height] = [Math.min(picture.width, reply.getInt32(12)), Math.min(picture.height, reply.getInt32(16))];
  const pixels = await picture.encode("pix");
  for (let row = 0; row < height; row++) {
    const start = 3 * row * picture.width;
    await send(socket, WRITE_RECTANGLE_UNANSWERED, [0, row, width, 1], pixels.subarray(start, start + 3 * width));
  }
  await send(socket, CLOSE, []);
  await receive(socket, where);
}

async function send(
  socket: Deno.Conn,
  type: number,
  numbers: number[],
  data: Uint8Array = new Uint8Array(),
): Promise<void> {
  const words = [MAGIC << 16 | type, 4 * numbers.length + data.length, ...numbers];
  const bytes = new Uint8Array(4 * words.length + data.length);
  words.forEach((word, index) => new DataView(bytes.buffer).setInt32(4 * index, word));
  bytes.set(data, 4 * words.length);
  for (let sent = 0; sent < bytes.length;) sent += await socket.write(bytes.subarray(sent));
}

/** The next reply, which must report success. Messages for the user that come before it are dropped. */
async function receive(socket: Deno.Conn, where: string): Promise<DataView> {
  const refused = (): BilletError =>
    new BilletError("network", `${where} did not take the picture as a framebuffer would; it may want FBSERV_TOKEN`);
  const read = async (length: number): Promise<DataView> => {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length;) {
      const count = await socket.read(bytes.subarray(filled));
      if (count === null) throw refused();
      filled += count;
    }
    return new DataView(bytes.buffer);
  };
  while (true) {
    const head = await read(HEADER_BYTES);
    if (head.getUint16(0) !== MAGIC || head.getUint32(4) > 1 << 16) throw refused();
    const body = await read(head.getUint32(4));
    if (head.getUint16(2) !== REPLY) continue;
    if (body.byteLength < 4 || body.getInt32(0) < 0) throw refused();
    return body;
  }
}
