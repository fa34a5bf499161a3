import type { Session, SessionCommand } from "../../host/session.ts";
import { type Form, method, type Methods, subcommands } from "../../tcl/declare.ts";
import { parseList } from "../../tcl/list.ts";
import { parseNumber } from "../../tcl/numbers.ts";
import { BUFFER_SLOTS, type BufferQuery } from "../buffers.ts";
import { type AudioHeader, packAudio, unpackAudio } from "../scatter_list.ts";
import { MediaSession } from "./media_session.ts";

import { TclSlots } from "./tcl_slots.ts";
import { formatScatterList, parseScatterList } from "./words.ts";

const SLOTS = new TclSlots(BUFFER_SLOTS);
const QUERY = new TclSlots({ minSize: [], maxSize: [], shared: [], xattach: [], state: [], tag: [] });
const HEADER = new TclSlots({ time: [], sampleRate: [], channels: [], format: [] });
const DEFAULT_HEADER: AudioHeader = { time: 0, sampleRate: 8000, channels: 1, format: "linear16" };

function finder(create: boolean): Form<MediaSession> {
  return method(`[-unique] ${QUERY.takes}`, (media, [{ unique, ...options }]) => {
    const query: BufferQuery = QUERY.slotsOf(options, media), found = media.pool.find(query);
    if (create && found.length === 0) found.push(media.pool.findOrCreate(query));
    return found.slice(0, unique ? 1 : undefined).map(({ id }) => id);
  });
}

const OPERATIONS: Methods<MediaSession> = {
  create: method("[option value…]", (media, words) => media.pool.create(SLOTS.read(words, media)).id),
  delete: method("bufferid", ({ pool }, [id]) => pool.delete(id)),
  configure: method(
    "bufferid [option value…]",
    (media, [id, ...words]) =>
      words.length === 1
        ? SLOTS.describe(words[0], media.pool.get(id), media).slice(1)
        : SLOTS.configure(words, media.pool.get(id), media),
  ),
  addtag: method("bufferid tag", ({ pool }, [id, tag]) => void pool.get(id).tags.add(tag)),
  dtag: method("bufferid tag", ({ pool }, [id, tag]) => void pool.get(id).tags.delete(tag)),
  gettags: method("bufferid", ({ pool }, [id]) => [...pool.get(id).tags]),
  find: finder(false),
  findOrCreate: finder(true),
  attach: method("bufferid", ({ pool }, [id]) => pool.get(id).attach()),
  detach: method("bufferid", async (media, [id], context) => {
    const callbacks: string[] = media.callbacks = [];
    try {
      media.pool.get(id).detach();
    } finally {
      media.callbacks = undefined;
    }
    for (const script of callbacks) await context.evaluate(script, { global: true });
  }),
  pack: method("bufferid samples [option value…]", (media, [id, numbers, ...words]) => {
    const samples = Float32Array.from(parseList(numbers), (word) => parseNumber(word, "a sample"));
    const audio = { ...DEFAULT_HEADER, ...HEADER.read(words, media), samples };
    return formatScatterList(packAudio(audio, media.pool.get(id)));
  }),
  unpack: method("scatterBufferList", ({ pool }, [list]) =>
    unpackAudio(parseScatterList(list, pool))
      .map(({ stream: _, samples, ...header }) => [...Object.entries(header).flat(), "samples", [...samples]])),
};

export const bufferCommand: SessionCommand = {
  name: "buffer",
  summary: "Manages the buffers that audio objects pass to each other.",
  differences: "-xattach is only a mark. Attaching to a free buffer makes it inuse. pack and unpack are additions.",
  ...subcommands((session: Session) => session.state(MediaSession), OPERATIONS, { shortened: true }),
};
