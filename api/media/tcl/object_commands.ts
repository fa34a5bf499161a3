/** The commands that make objects, each of which is a command in turn. */
import type { Session, SessionCommand } from "../../host/session.ts";
import type { TclCommand } from "../../tcl/command.ts";
import { command, type Form, method, type Methods, subcommands } from "../../tcl/declare.ts";
import { AudioFileSource, FILE_SOURCE_SLOTS } from "../audio_file_source.ts";
import { AudioPlayer, PLAYER_SLOTS } from "../audio_player.ts";
import { AudioRecorder, RECORDER_SLOTS } from "../audio_recorder.ts";
import { BufferCapture, CAPTURE_SLOTS } from "../buffer_capture.ts";
import { listAudioDevices } from "../devices.ts";
import { LogicalClock } from "../logical_clock.ts";
import { type MediaObject, MediaSession } from "./media_session.ts";

import { TclSlots } from "./tcl_slots.ts";
import { parseScatterList } from "./words.ts";

interface ObjectKind<Subject> extends Pick<TclCommand, "name" | "summary" | "differences"> {
  slots: Record<string, readonly unknown[]>;
  create(media: MediaSession): Subject;
  operations: Methods<Held<Subject>>;
}

/** An object, and the session that it belongs to. */
interface Held<Subject> {
  object: Subject;
  media: MediaSession;
}

function objectCommand<Subject extends MediaObject>(kind: ObjectKind<Subject>): SessionCommand {
  const { name: kindName, slots: table, create, operations: own, ...declaration } = kind;
  const slots = new TclSlots(table);
  const operations: Methods<Held<Subject>> = {
    configure: method(
      "[option value…]",
      ({ object, media }, words) =>
        words.length === 1 ? slots.describe(words[0], object, media)[2] : slots.configure(words, object, media),
    ),
    cget: method("option", ({ object, media }, [option]) => slots.describe(option, object, media)[2]),
    destroy: method("", ({ object, media }) => {
      const name = media.words.get(object)!;
      media.tcl.unregister(name);
      media.remove(name);
    }),
    ...own,
  };
  return command(`${kindName} parent [option value…]`, {
    ...declaration,
    usage: `parent ${slots.takes}`,

    run([parent, ...options], context, session: Session) {
      if (slots.options.includes(parent)) throw context.usageError('the parent comes first, and may be ""');
      const media = session.state(MediaSession);
      const object = create(media);
      object.configure(slots.read(options, media));
      const name = media.add(parent, kindName, object);
      const methods = subcommands(() => ({ object, media }), operations, { shortened: true });
      media.tcl.register({ name, ...methods, onDelete: () => media.remove(name) });
      return name;
    },
  });
}

const TIMED: Methods<Held<AudioPlayer | AudioRecorder | AudioFileSource>> = {
  ready: method("", ({ object }) => object.ready()),
  unready: method("", ({ object }) => object.unready()),
  isReady: method("", ({ object }) => object.isReady),
  wait: method("", ({ object }, _, context) => context.wait(object.finished())),
  stats: method("", ({ object }) => Object.entries(object.stats()).filter(([, value]) => value !== undefined).flat()),
};

const ACCEPT: Form<Held<AudioPlayer | BufferCapture>> = method(
  "scatterBufferList",
  ({ object, media }, [list]) => object.accept(parseScatterList(list, media.pool)),
);

function deviceList(ability: "plays" | "records"): Form<unknown> {
  return method("", async () => (await listAudioDevices()).filter((device) => device[ability]).map(({ name }) => name));
}

export const objectCommands: SessionCommand[] = [
  objectCommand({
    name: "lts",
    summary: "Makes a logical clock: logical time = system time × speed + offset.",
    differences: "CMT's manuals use it without defining it, so this is Billet's own design.",
    slots: { speed: [0], value: [0], offset: [0] },
    create: () => new LogicalClock(),
    operations: {},
  }),
  objectCommand<AudioPlayer>({
    name: "auPlay",
    summary: "Makes an object that sounds audio at its logical time.",
    differences: "CMT's device names mean the default device, and -output has no effect.",
    slots: PLAYER_SLOTS,
    create: ({ report }) => new AudioPlayer({ onError: report }),
    operations: { ...TIMED, accept: ACCEPT, deviceList: deviceList("plays") },
  }),
  objectCommand<AudioRecorder>({
    name: "auRecord",
    summary: "Makes an object that records audio while its clock runs at speed 1.",
    differences: "CMT's device names mean the default device, and -input has no effect.",
    slots: RECORDER_SLOTS,
    create: ({ pool, report }) => new AudioRecorder({ pool, onError: report }),
    operations: { ...TIMED, deviceList: deviceList("records") },
  }),
  objectCommand<AudioFileSource>({
    name: "auFile",
    summary: "Makes an object that sends a WAV, AU, FLAC or MP3 file ahead of its clock.",
    differences: "This is Billet's own design.",
    slots: FILE_SOURCE_SLOTS,
    create: ({ pool, report }) => new AudioFileSource({ pool, onError: report }),
    operations: TIMED,
  }),
  objectCommand<BufferCapture>({
    name: "bufferCapture",
    summary: "Makes an object that describes the buffers passing through it and can write them to a file.",
    differences: "A .wav or .au name gives a sound file.",
    slots: CAPTURE_SLOTS,
    create: ({ tcl, report }) => new BufferCapture({ print: (line) => tcl.print(line), onError: report }),
    operations: {
      accept: ACCEPT,
      open: method("", ({ object }) => object.open()),
      close: method("", ({ object }) => object.close()),
    },
  }),
];
