/**
 * Tcl 8.6 has the C library call it in the child of every `fork`, which is how Deno starts a program. There it allocates
 * under locks and destroys a condition variable, and so waits for ever if another thread was using one at the time.
 * The handlers serve only a child that goes on running Tcl, and every child of Deno's or of Tcl's `exec` runs a program.
 */

const PT_LOAD = 1;
const PF_W = 2;
/** Offsets in a 64-bit ELF file's header, and in each entry of its table of segments. */
const HEADER = { table: 32, entryBytes: 54, entries: 56 };
const SEGMENT = { type: 0, flags: 4, address: 16, fileBytes: 32 };

/**
 * Removes the `pthread_atfork` handlers of the loaded library that has `symbol`. glibc does that in `__cxa_finalize`,
 * given the library's `__dso_handle`. That is not exported, but it is a word of the library's data that holds its own
 * address; any other such word names no library, and nothing happens for it.
 */
export function dropForkHandlers(path: string, symbol: string): void {
  const library = Deno.dlopen(path, { [symbol]: { type: "pointer" } });
  const system = Deno.dlopen("libdl.so.2", {
    dladdr: { parameters: ["pointer", "buffer"], result: "i32" },
    __cxa_finalize: { parameters: ["usize"], result: "void" },
  });
  const place = new BigUint64Array(4);
  if (system.symbols.dladdr(library.symbols[symbol], place) !== 0) {
    for (const handle of wordsHoldingOwnAddress(place[1])) system.symbols.__cxa_finalize(handle);
  }
  system.close();
  library.close();
}

function* wordsHoldingOwnAddress(base: bigint): Generator<bigint> {
  const image = new Deno.UnsafePointerView(Deno.UnsafePointer.create(base)!);
  for (let index = 0; index < image.getUint16(HEADER.entries); index++) {
    const entry = Number(image.getBigUint64(HEADER.table)) + index * image.getUint16(HEADER.entryBytes);
    if (image.getUint32(entry + SEGMENT.type) !== PT_LOAD || !(image.getUint32(entry + SEGMENT.flags) & PF_W)) continue;
    const start = base + image.getBigUint64(entry + SEGMENT.address) & ~7n;
    const halves = new Uint32Array(2 * Number(image.getBigUint64(entry + SEGMENT.fileBytes) / 8n));
    image.copyInto(halves, Number(start - base));
    const low = Number(start & 0xffff_ffffn);
    for (let word = 0; 2 * word < halves.length; word++) {
      if (halves[2 * word] !== (low + 8 * word) >>> 0) continue;
      const address = start + BigInt(8 * word);
      if (halves[2 * word + 1] === Number(address >> 32n)) yield address;
    }
  }
}
