import { listenOn } from "../ffi/listen_on.ts";
import { Framebuffer } from "./framebuffer.ts";
import { answer, HEADER_BYTES, MAGIC, text } from "./framebuffer_protocol.ts";

const MAX_CLIENTS = 32;
/** A request may hold every pixel, or this many bytes if that is more. */
const SMALLEST_LIMIT = 1 << 20;
const READ_BYTES = 1 << 16;
/** While pixels stream in, observers hear of them this often. */
const NOTICE_MS = 30;

/** Serves a framebuffer to BRL-CAD's clients, on loopback only. */
export class FramebufferServer {
  readonly framebuffer: Framebuffer;
  readonly #onPixels: () => void;
  readonly #clients = new Set<Deno.Conn>();
  #listener: Deno.TcpListener | undefined;
  #notice: ReturnType<typeof setTimeout> | undefined;

  constructor(width: number, height: number, onPixels: () => void) {
    this.framebuffer = new Framebuffer(width, height);
    this.#onPixels = onPixels;
  }

  get port(): number | undefined {
    return this.#listener?.addr.port;
  }

  /** Moves to `port`. If that fails, it stays where it was. */
  listen(port: number): number {
    if (port === this.port) return port;
    const listener = listenOn(port, () => Deno.listen({ hostname: "127.0.0.1", port }));
    this.close();
    this.#listener = listener;
    void this.#accept(listener);
    return listener.addr.port;
  }

  close(): void {
    this.#listener?.close();
    for (const client of this.#clients) this.#drop(client);
    clearTimeout(this.#notice);
    this.#listener = this.#notice = undefined;
  }

  async #accept(listener: Deno.TcpListener): Promise<void> {
    while (this.#listener === listener) {
      const client = await listener.accept().catch(() => new Promise<void>((resolve) => setTimeout(resolve)));
      if (!client) continue;
      if (this.#listener !== listener || this.#clients.size >= MAX_CLIENTS) client.close();
      else {
        this.#clients.add(client);
        // A client that breaks off affects only itself.
        this.#serve(client).catch(() => {}).finally(() => this.#drop(client));
      }
    }
  }

  #drop(client: Deno.Conn): void {
    if (this.#clients.delete(client)) client.close();
  }

  async #serve(client: Deno.TcpConn): Promise<void> {
    client.setNoDelay(true);
    const inbox = new Inbox(client);
    while (await inbox.fill(HEADER_BYTES)) {
      const bytes = inbox.take(HEADER_BYTES);
      const header = new DataView(bytes.buffer, bytes.byteOffset);
      if (header.getUint16(0) !== MAGIC) return;
      const [type, length] = [header.getUint16(2), header.getUint32(4)];
      const limit = Math.max(SMALLEST_LIMIT, this.framebuffer.pixels.length + 16);
      if (length > limit) return await send(client, text(`a request of ${length} bytes is over the limit of ${limit}`));
      if (!await inbox.fill(length)) return;
      const { bytes: replies, painted } = answer(this.framebuffer, type, inbox.take(length));
      if (painted) this.#notice ??= setTimeout(() => this.#notify(), NOTICE_MS);
      // A client that has its reply can rely on the observers having been told.
      if (replies.length > 0 && this.#notice !== undefined) this.#notify();
      for (const reply of replies) await send(client, reply);
    }
  }

  #notify(): void {
    clearTimeout(this.#notice);
    this.#notice = undefined;
    // Deferred, so that a listener's error is not taken for the client's.
    queueMicrotask(this.#onPixels);
  }
}

/** Buffers what a client sends. */
class Inbox {
  readonly #client: Deno.Conn;
  #bytes = new Uint8Array(READ_BYTES);
  #start = 0;
  #end = 0;

  constructor(client: Deno.Conn) {
    this.#client = client;
  }

  /** Waits for `count` bytes; false if the client hangs up first. */
  async fill(count: number): Promise<boolean> {
    if (this.#start + count > this.#bytes.length) {
      const unread = this.#bytes.subarray(this.#start, this.#end);
      if (count > this.#bytes.length) this.#bytes = new Uint8Array(count);
      this.#bytes.set(unread);
      [this.#start, this.#end] = [0, unread.length];
    }
    while (this.#end - this.#start < count) {
      const received = await this.#client.read(this.#bytes.subarray(this.#end));
      if (received === null) return false;
      this.#end += received;
    }
    return true;
  }

  /** The next bytes, valid until the next `fill`. */
  take(count: number): Uint8Array {
    return this.#bytes.subarray(this.#start, this.#start += count);
  }
}

async function send(client: Deno.Conn, bytes: Uint8Array): Promise<void> {
  for (let sent = 0; sent < bytes.length;) sent += await client.write(bytes.subarray(sent));
}
