/** Numbers as the bytes of big-endian 32-bit integers. */
export function integers(...numbers: number[]): number[] {
  return numbers.flatMap((number) => [24, 16, 8, 0].map((shift) => number >> shift & 255));
}

/** A client of BRL-CAD's framebuffer protocol, on loopback. */
export async function connectFramebuffer(port: number) {
  const connection = await Deno.connect({ hostname: "127.0.0.1", port });
  const read = async (count: number): Promise<Uint8Array | undefined> => {
    const bytes = new Uint8Array(count);
    for (let have = 0; have < count;) {
      const received = await connection.read(bytes.subarray(have));
      if (received === null) return undefined;
      have += received;
    }
    return bytes;
  };
  const client = {
    async write(bytes: number[]): Promise<void> {
      for (let sent = 0; sent < bytes.length;) sent += await connection.write(Uint8Array.from(bytes.slice(sent)));
    },
    send(type: number, numbers: number[] = [], bytes: number[] = []): Promise<void> {
      return client.write([0x41, 0xfe, 0, type, ...integers(4 * numbers.length + bytes.length, ...numbers), ...bytes]);
    },
    /** The payload of the next message, or undefined once the server has hung up. */
    async receive(): Promise<number[] | undefined> {
      const header = await read(8);
      return header && [...(await read(new DataView(header.buffer).getUint32(4)))!];
    },
    async ask(type: number, numbers?: number[], bytes?: number[]): Promise<number[] | undefined> {
      await client.send(type, numbers, bytes);
      return client.receive();
    },
    close: () => connection.close(),
  };
  return client;
}
