/**
 * Plays a file through a private PulseAudio and records it back while `billet voxelize` keeps every core busy.
 *
 *     deno run -A tests/bench/audio.ts [--seconds=600] [--nice=0] [--send-ahead=0.2] [--idle] [--block=MS]
 *
 * The file is a hum with a click each second. The loop error is when a click was recorded minus when it was due, so it
 * is the sum of the player's and the recorder's errors. `--idle` leaves out the voxelizer. `--block` makes the server
 * work in blocks of so many milliseconds, by asking for that latency as another client.
 */
import { parseArgs } from "node:util";
import {
  AudioFileSource,
  AudioPlayer,
  AudioRecorder,
  BufferCapture,
  Database,
  LogicalClock,
  packAudio,
  unpackAudio,
} from "../../mod.ts";
import { BILLET } from "../support/billet.ts";
import { pulseAudio } from "../support/pulse_audio.ts";
import { scratch } from "../support/scratch.ts";

const FILE_RATE = 44100;
/** When in each second the click is. */
const CLICK = 0.5;

const { values: options } = parseArgs({
  args: Deno.args,
  options: {
    seconds: { type: "string", default: "600" },
    nice: { type: "string", default: "0" },
    "send-ahead": { type: "string", default: "0.2" },
    idle: { type: "boolean" },
    block: { type: "string" },
    listen: { type: "string" },
  },
});
const seconds = Number(options.seconds);

function writeClicks(filename: string): void {
  const samples = Float32Array.from({ length: FILE_RATE }, (_, frame) => {
    const time = frame / FILE_RATE;
    return 0.01 * Math.sin(2 * Math.PI * 100 * time) + 0.8 * Math.exp(-(((time - CLICK) / 1e-4) ** 2));
  });
  const second = packAudio({ time: 0, sampleRate: FILE_RATE, channels: 1, format: "linear16", samples });
  using capture = new BufferCapture({ filename, verbose: 0 });
  capture.open();
  for (let count = 0; count < seconds; count++) capture.accept(second);
}

async function writeModel(path: string): Promise<void> {
  using db = await Database.create(path);
  const names = Array.from({ length: 1000 }, (_, index) => `ring${index}`);
  db.transaction(() => {
    names.forEach((name, index) => {
      const [x, y, z] = [...`${index}`.padStart(3, "0")].map((digit) => 25 * Number(digit));
      db.put(name, { type: "tor", center: [x, y, z], normal: [0, 0.6, 0.8], majorRadius: 8, minorRadius: 3 });
    });
    db.put("all", { type: "comb", region: true, members: names.map((name) => ({ name })) });
  });
}

async function voxelizeUntil(signal: AbortSignal, model: string): Promise<void> {
  const args = ["-n", options.nice, Deno.execPath(), ...BILLET, "voxelize", model, "all", "--cells=1000", "--detail=8"];
  while (!signal.aborted && !options.idle) {
    const { success, stderr } = await new Deno.Command("nice", { args, signal }).output();
    if (!success && !signal.aborted) throw new Error(new TextDecoder().decode(stderr));
  }
}

/** The share of all cores' time that was not idle between now and the call of the result. */
function watchCores(): () => number {
  const read = () => Deno.readTextFileSync("/proc/stat").split(/\s+/).slice(1, 9).map(Number);
  const before = read();
  return () => {
    const spent = read().map((ticks, kind) => ticks - before[kind]);
    return 1 - (spent[3] + spent[4]) / spent.reduce((sum, ticks) => sum + ticks);
  };
}

/** Runs in a process of its own, whose ALSA is set up for the private server. */
async function listen(filename: string): Promise<void> {
  const [lts, sendAhead] = [new LogicalClock({ value: -1 }), Number(options["send-ahead"])];
  const clicks = Array.from({ length: seconds }, () => ({ height: 0.3, error: NaN }));
  using player = new AudioPlayer({ lts, device: "default", sendAhead });
  using source = new AudioFileSource({ lts, filename, out: player });
  using recorder = new AudioRecorder({
    lts,
    device: "default",
    delayTime: 0,
    cycleTime: sendAhead,
    duration: seconds + 1,
  });
  recorder.configure({
    out(list) {
      const [{ time, sampleRate, samples }] = unpackAudio(list);
      samples.forEach((height, frame) => {
        const heard = time + frame / sampleRate;
        const click = clicks[Math.floor(heard)];
        if (height > click?.height) Object.assign(click, { height, error: 1000 * (heard % 1 - CLICK) });
      });
    },
  });
  for (const object of [player, recorder, source]) await object.ready();
  const [memory, own, heap]: number[][] = [[], [], []];
  // A full collection each time shows what is really held, and must not be heard either.
  const sampler = setInterval(() => {
    (globalThis as unknown as { gc(): void }).gc();
    const { rss, heapUsed } = Deno.memoryUsage();
    memory.push(rss / 2 ** 20);
    own.push(Number(/RssAnon:\s*(\d+)/.exec(Deno.readTextFileSync("/proc/self/status"))![1]) / 1024);
    heap.push(heapUsed / 2 ** 20);
  }, 1000);
  const busy = watchCores();
  lts.speed = 1;
  await recorder.finished();
  clearInterval(sampler);

  const errors = clicks.map(({ error }) => error).filter(Number.isFinite);
  const fifths = (values: number[], digits: number) =>
    [0, 1, 2, 3, 4].map((part) => values.slice(part * values.length / 5, (part + 1) * values.length / 5))
      .map((part) => (part.reduce((sum, value) => sum + value) / part.length).toFixed(digits)).join(", ");
  const [played, recorded] = [player.stats(), recorder.stats()];
  const rows = {
    "Length, s; `sendAhead`, s": `${seconds}; ${sendAhead}`,
    "Cores busy; niceness of the voxelizer": `${(100 * busy()).toFixed(0)}%; ${options.nice}`,
    "Underruns; overruns; resyncs": `${played.underruns}; ${recorded.overruns}; ${played.resyncs + recorded.resyncs}`,
    "Frames played; late": `${played.playedFrames}; ${played.lateFrames}`,
    "Clicks heard": `${errors.length} of ${seconds}`,
    "Scheduling error by the device's timestamps: mean; worst, ms": [played.meanError, played.maxError]
      .map((error) => (1000 * error).toFixed(2)).join("; "),
    "Loop error: mean in each fifth of the run, ms": fifths(errors, 2),
    "Loop error: least; greatest, ms": `${Math.min(...errors).toFixed(2)}; ${Math.max(...errors).toFixed(2)}`,
    "Resident memory: mean in each fifth of the run, MiB": fifths(memory, 1),
    "Of that, not mapped from files": fifths(own, 1),
    "JavaScript heap in use: the same": fifths(heap, 2),
  };
  console.log("| Audio under load | Measured |\n|---|---|");
  for (const [name, value] of Object.entries(rows)) console.log(`| ${name} | ${value} |`);
}

if (options.listen) {
  await listen(options.listen);
} else {
  using files = scratch();
  await using pulse = await pulseAudio();
  writeClicks(files.path("clicks.wav"));
  await writeModel(files.path("rings.g"));
  await using _other = options.block === undefined ? undefined : new Deno.Command("parec", {
    args: [`--server=${pulse.server}`, `--latency-msec=${options.block}`, "--rate=48000"],
    env: pulse.env,
    stdout: "null",
  }).spawn();
  const over = new AbortController();
  const args = [
    "run",
    "-A",
    "--v8-flags=--expose-gc",
    import.meta.filename!,
    ...Deno.args,
    `--listen=${files.path("clicks.wav")}`,
  ];
  const listener = new Deno.Command(Deno.execPath(), { args, env: pulse.env }).spawn();
  const [{ code }] = await Promise.all([
    listener.status.finally(() => over.abort()),
    voxelizeUntil(over.signal, files.path("rings.g")),
  ]);
  Deno.exitCode = code;
}
