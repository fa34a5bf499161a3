import type { SessionCommand } from "../../host/session.ts";
import { parseList } from "../../tcl/list.ts";
import { parseNumber } from "../../tcl/numbers.ts";
import { BUFFER_SLOTS, type BufferPool, type BufferQuery } from "../buffers.ts";
import { type AudioHeader, packAudio, unpackAudio } from "../scatter_list.ts";
import { MediaSession } from "./media_session.ts";
import { dispatch, type Subcommands, usageOf } from "./subcommands.ts";
import { TclSlots } from "./tcl_slots.ts";
import { formatScatterList, parseScatterList } from "./words.ts";

const SLOTS = new TclSlots(BUFFER_SLOTS);
const QUERY = new TclSlots({ minSize: [], maxSize: [], shared: [], xattach: [], state: [], tag: [] });
const HEADER = new TclSlots({ time: [], sampleRate: [], channels: [], format: [] });
const DEFAULT_HEADER: AudioHeader = { time: 0, sampleRate: 8000, channels: 1, format: "linear16" };

/** `-unique` takes no value, so it is looked for only where an option can stand. */
function find(pool: BufferPool, args: string[], media: MediaSession, create: boolean): string[] {
  const flag = args.findIndex((word, index) => index % 2 === 0 && word === "-unique");
  const query: BufferQuery = QUERY.read(flag < 0 ? args : args.toSpliced(flag, 1), media);
  const found = pool.find(query);
  if (create && found.length === 0) found.push(pool.findOrCreate(query));
  return found.slice(0, flag < 0 ? undefined : 1).map(({ id }) => id);
}

const OPERATIONS: Subcommands<BufferPool> = {
  create: ["[option value…]", (pool, args, media) => pool.create(SLOTS.read(args, media)).id],
  delete: ["bufferid", (pool, [id]) => pool.delete(id)],
  configure: [
    "bufferid [option [value]…]",
    (pool, [id, ...args], media) =>
      args.length === 1
        ? SLOTS.describe(args[0], pool.get(id), media).slice(1)
        : SLOTS.configure(args, pool.get(id), media),
  ],
  addtag: ["bufferid tag", (pool, [id, tag]) => void pool.get(id).tags.add(tag)],
  dtag: ["bufferid tag", (pool, [id, tag]) => void pool.get(id).tags.delete(tag)],
  gettags: ["bufferid", (pool, [id]) => [...pool.get(id).tags]],
  find: ["[-unique] [option value…]", (pool, args, media) => find(pool, args, media, false)],
  findOrCreate: ["[-unique] [option value…]", (pool, args, media) => find(pool, args, media, true)],
  attach: ["bufferid", (pool, [id]) => pool.get(id).attach()],
  detach: ["bufferid", async (pool, [id], media, context) => {
    const callbacks: string[] = media.callbacks = [];
    try {
      pool.get(id).detach();
    } finally {
      media.callbacks = undefined;
    }
    for (const script of callbacks) await context.evaluate(script, { global: true });
  }],
  pack: ["bufferid samples [option value…]", (pool, [id, numbers, ...args], media) => {
    const samples = Float32Array.from(parseList(numbers), (word) => parseNumber(word, "a sample"));
    return formatScatterList(packAudio({ ...DEFAULT_HEADER, ...HEADER.read(args, media), samples }, pool.get(id)));
  }],
  unpack: [
    "scatterBufferList",
    (pool, [list]) =>
      unpackAudio(parseScatterList(list, pool)).map(({ stream: _, samples, ...header }) => [
        ...Object.entries(header).flat(),
        "samples",
        [...samples],
      ]),
  ],
};

export const bufferCommand: SessionCommand = {
  name: "buffer",
  usage: usageOf(OPERATIONS),
  summary: "Manages the buffers that audio objects pass to each other.",
  differences: "-xattach is only a mark. Attaching to a free buffer makes it inuse. pack and unpack are additions.",
  arity: [1],
  run(args, context, session) {
    const media = session.state(MediaSession);
    return dispatch(OPERATIONS, media.pool, args, media, context);
  },
};
