/**
 * Goes past limits of docs/limits.md, and prints each refusal as a line of JSON. `limits_test.ts` runs it under caps, in
 * a folder of its own, with the names of the attempts as arguments.
 */
import {
  AudioPlayer,
  BilletError,
  BufferCapture,
  callXmlRpc,
  Database,
  type DatabaseObject,
  DisplayManager,
  edit,
  LogicalClock,
  type Member,
  openViewer,
  packAudio,
  Panel,
  parseXnm,
  serveXmlRpc,
  Shell,
  tcl3d,
  VoxelGrid,
  type VoxelizeOptions,
} from "../../mod.ts";
import { matchingChoices } from "../../api/geometry/search/glob.ts";
import { ShadedModel } from "../../api/view/shaded/shaded_model.ts";
import { bar, databaseOf, group, type Objects, region, sceneOf } from "../scene/support.ts";
import { connectFramebuffer } from "../support/framebuffer_client.ts";

const CUBE = edit.box([0, 0, 0], [100, 100, 100]);
const MESH: DatabaseObject = {
  type: "bot",
  mode: "surface",
  orientation: "counterClockwise",
  vertices: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0),
  faces: Uint32Array.from({ length: 3000 }, (_, at) => at % 3),
};

/** `top`, over `levels` combinations that are each made from the name of the one below, over `bottom`. */
function tower(
  levels: number,
  members: (below: string, level: number) => string | Member[],
  bottom: DatabaseObject = CUBE,
): Database {
  const objects: Objects = { n0: bottom, part: region("n0") };
  for (let level = 1; level <= levels; level++) objects[`n${level}`] = group(members(`n${level - 1}`, level));
  return databaseOf({ ...objects, top: group(`n${levels}`) });
}

const chain = (levels: number): Database => tower(levels, (below) => below);
const doubling = (levels: number, bottom?: DatabaseObject) => tower(levels, (below) => `${below} u ${below}`, bottom);

/** Opens a drawing of blocks that each use the next, in a square of `side` uses. */
function drawing(levels: number, side: number): Promise<Database> {
  const use = (level: number) => `0 INSERT 2 b${level} 70 ${side} 71 ${side}`;
  const blocks = Array.from({ length: levels }, (_, at) => `0 BLOCK 2 b${at} ${use(at + 1)} 0 ENDBLK`).join(" ");
  const words = `0 SECTION 2 BLOCKS ${blocks} 0 ENDSEC 0 SECTION 2 ENTITIES ${use(0)} 0 ENDSEC`;
  Deno.writeTextFileSync("m.dxf", words.replaceAll(" ", "\n"));
  return Database.open("m.dxf");
}

/** A tree whose paths spell every word of `levels` letters a and b. */
function everyWord(levels: number): Database {
  const objects: Objects = { a0: CUBE, b0: CUBE };
  for (let level = 1; level <= levels; level++) {
    objects[`a${level}`] = objects[`b${level}`] = group(`a${level - 1} u b${level - 1}`);
  }
  return databaseOf(objects);
}

/** Voxelizes a row of regions of these materials into `file`. */
function saveMaterials(file: string, ids: number[], options: VoxelizeOptions = {}): Promise<unknown> {
  const objects: Objects = {};
  ids.forEach((materialId, at) => {
    objects[`s${at}`] = bar(at, at + 1);
    objects[`r${at}`] = region(`s${at}`, { materialId });
  });
  return sceneOf(objects, ids.map((_, at) => `r${at}`)).voxelizeTo(file, { size: 1, field: "material", ...options });
}

async function evaluate(database: Database, script: string): Promise<unknown> {
  await using shell = await Shell.open({ database });
  return await shell.evaluate(script);
}

/** A file of zeros, one byte over the size. */
function oversized(mebibytes: number): string {
  Deno.writeTextFileSync("large", "");
  Deno.truncateSync("large", (mebibytes << 20) + 1);
  return "large";
}

function loadNrrd(header: string): Promise<unknown> {
  Deno.writeTextFileSync("in.nrrd", `NRRD0004\ntype: uint8\ndimension: 3\nencoding: raw\n${header}\n\n`);
  return VoxelGrid.load("in.nrrd");
}

function loadVtk(text: string): Promise<unknown> {
  Deno.writeTextFileSync("in.vti", text);
  return VoxelGrid.load("in.vti");
}

function loadCompositions(text: string): Promise<unknown> {
  Deno.writeTextFileSync("in.txt", text);
  return saveMaterials("g.xml", [1], { compositions: "in.txt" });
}

function checkZarr(shape: number[]): Promise<unknown> {
  const chunks = { name: "regular", configuration: { chunk_shape: [1, 1, 1] } };
  const coding = { codecs: [{ name: "bytes" }], chunk_key_encoding: { name: "default" }, fill_value: 0 };
  Deno.mkdirSync("in.zarr");
  Deno.writeTextFileSync(
    "in.zarr/zarr.json",
    JSON.stringify({ shape, data_type: "uint8", chunk_grid: chunks, ...coding }),
  );
  return VoxelGrid.checkStore("in.zarr");
}

/** One cycle through `length` combinations. */
function ring(length: number): Database {
  return databaseOf(Object.fromEntries(counting(length).map((at) => [`n${at}`, group(`n${at % length + 1}`)])));
}

function undoAll(edits: number): string {
  const db = chain(0);
  for (const at of counting(edits)) db.title = `${at}`;
  return `${counting(edits).filter(() => db.undo()).length} steps were undone`;
}

function copyAtEveryLevel(): unknown {
  const moved = (name: string, level: number) => ({ name, matrix: edit.translation([2 ** level, 0, 0]) });
  return edit.pushWithCopies(tower(40, (below, level) => [{ name: below }, moved(below, level)]), "top");
}

async function shade(shader: string): Promise<unknown> {
  return (await sceneOf({ CUBE, part: region("CUBE", { shader }) }).render({ width: 4 })).warnings.join();
}

async function viewCheckerboard(side: number): Promise<unknown> {
  const grid = await cube().voxelize({ shape: [side, side, side] });
  grid.data.forEach((_, at) => grid.data[at] = at % 2 * (at % 256));
  const warnings: string[] = [];
  using _viewer = await openViewer(grid, {
    offscreen: true,
    width: 16,
    height: 16,
    onWarning: (text) => warnings.push(text),
  });
  return warnings.join();
}

async function connectClients(count: number): Promise<unknown> {
  using display = await DisplayManager.open({ type: "null" });
  const port = await display.listen(0);
  for (let served = 0; served < count; served++) {
    const answer = await (await connectFramebuffer(port)).ask(17).catch(() => undefined);
    if (!answer) return `closed after ${served} clients`;
  }
}

async function askForText(length: number): Promise<unknown> {
  using server = await serveXmlRpc({ text: () => "x".repeat(length) }, { port: 0 });
  return await callXmlRpc(server.url, "text", []);
}

function openGlade(objects: string): Promise<Panel> {
  Deno.writeTextFileSync("in.ui", `<interface>${objects}</interface>`);
  return Panel.open("in.ui");
}

async function showImage(bytes: number): Promise<void> {
  Deno.writeFileSync("in.png", new Uint8Array(bytes));
  (await openGlade('<object class="GtkImage" id="image"/>')).set("image", "in.png");
}

function readImageHeader(header: string): Promise<unknown> {
  Deno.writeTextFileSync("in.ppm", header);
  return tcl3d.readPhoto("in.ppm");
}

/** Gives a receiver the same 16 MiB of sound, many times. */
function flood(receiver: AudioPlayer | BufferCapture, mebibytes: number): void {
  const list = sound(48_000, 1, 4 << 20);
  for (let sent = 0; sent < mebibytes; sent += 16) receiver.accept(list);
}

async function fillPlayer(): Promise<void> {
  using player = new AudioPlayer({ lts: new LogicalClock(), device: "null" });
  await player.ready();
  flood(player, 528);
}

function fillSoundFile(): void {
  using capture = new BufferCapture({ filename: "full.wav", verbose: 0 });
  capture.open();
  flood(capture, 4112);
}

const sound = (sampleRate: number, channels: number, frames = 1) =>
  packAudio({ time: 0, sampleRate, channels, format: "float32", samples: new Float32Array(frames * channels) });
const alternating = (levels: number) => tower(levels, (below, level) => `${below} ${level % 2 ? "u" : "-"} n0`);
const far = (x: number) => sceneOf({ ball: edit.sphere([x, 0, 0], x / 10) }, ["ball"], { strict: true });
const counting = (length: number): number[] => Array.from({ length }, (_, at) => at + 1);
const cube = () => sceneOf({ CUBE });
const boxes = (side: number) => edit.voxelizeToBoxes(chain(0), "v", ["top"], { size: [side, side, side] });

/** By the row's name: what goes past the limit, and what its error, or else the text that it returns, must say. */
type Attempts = Record<string, [attempt: () => unknown, refusal: RegExp]>;

async function shadeRings(count: number): Promise<string> {
  using db = Database.inMemory();
  db.put("ring", { type: "tor", center: [0, 0, 0], normal: [0, 0, 1], majorRadius: 20, minorRadius: 10 });
  db.put("all", { type: "comb", members: Array.from({ length: count }, () => ({ name: "ring" })) });
  using scene = db.scene("all");
  using model = new ShadedModel(db, scene, db.wireframe("all"));
  const warnings: string[] = [];
  model.start({ onChange() {}, onWarning: (text) => warnings.push(text) });
  await model.meshed;
  return warnings.join();
}

export const QUICK: Attempts = {
  "Steps that `undo` keeps": [() => undoAll(10_001), /^10000 steps/],
  "Paths that a search returns": [() => doubling(40).search("-type shape"), /limit of 200 MB/],
  "Nesting of a search plan": [() => chain(0).search(`${"! ".repeat(101)}-print`), /limit of 100$/],
  "Exact distance of `-above` or `-below`": [() => chain(0).search("-above=64 -name a"), /limit of 63/],
  "Kinds of path that a plan tells apart": [
    () => everyWord(40).search(["-regex", "a[0-9]+(/[ab][0-9]+){24}/x"]),
    /limit of (32 MB|4000000)/,
  ],
  "Steps to spell out all cycles": [() => ring(3200).cyclicPaths(), /limit of 10000000 steps/],
  "Vertices and triangles in 3MF or glTF": [() => {
    const meshes = [{ primitives: [{ attributes: { POSITION: 0 } }] }];
    const accessors = [{ componentType: 5126, count: 50_000_001, type: "VEC3" }];
    Deno.writeTextFileSync("m.gltf", JSON.stringify({ asset: {}, nodes: [{ mesh: 0 }], meshes, accessors }));
    return Database.open("m.gltf");
  }, /50000000 vertices and triangles/],
  "Items of a DXF drawing": [() => drawing(1, 5000), /over 20000000 items/],
  "Nesting of DXF blocks": [() => drawing(101, 1), /nest over 100 deep/],
  "Vertices of a solid that is meshed": [
    () => databaseOf({ top: edit.sphere([0, 0, 0], 50) }).facetize("top", { tolerance: 1e-7 }),
    /over 10000000 vertices/,
  ],
  "Nesting of booleans that are meshed": [
    () => tower(401, (below) => `n0 + ${below}`).facetize("top"),
    /more than 400 deep/,
  ],
  "Triangles in a mesh export": [() => doubling(22, MESH).saveAs("m.stl"), /100000000 triangles/],
  "Uses of objects in a mesh export": [() => doubling(40).saveAs("m.stl"), /10000000 uses/],

  "Paths in a scene": [() => doubling(23).scene("top"), /limit is 10000000/],
  "Text of the regions' paths": [
    () => tower(10_000, (below) => `${below} u part`).scene("top").regions,
    /limit is 200000000/,
  ],
  "Alternations of union and cut": [() => alternating(1100).scene("top"), /more than 1000 deep/],
  "Solids under exclusive or": [
    () => tower(30, (below) => `${below} ^ n0 - part`).scene("top"),
    /more than 10000000 times/,
  ],
  "Distance from the origin": [() => far(2e30), /far too large/],
  "Threads": [() => cube().voxelize({ threads: 1025 }), /from 1 to 1024/],
  "Side of a picture": [() => cube().render({ width: 16_385 }), /to 16384/],
  "Rays through a pixel": [() => cube().render({ samples: 1025 }), /to 1024/],
  "Nesting of `stack` and `envmap`": [
    () => shade(`${"stack {{".repeat(17)}plastic${"}}".repeat(17)}`),
    /more than 16 deep/,
  ],
  "Pictures of a `prj` shader": [() => shade(`prj ${"orientation=0,0,0,1 ".repeat(65)}`), /limit of 64 pictures/],
  "Rays in one grid of a measure": [() => cube().mass({ spacing: 1e-4 }), /limit is 2\^34/],
  "Rays in one batch of shotlines": [() => cube().shotlines({ spacing: 0.01 }), /limit is 2\^26/],
  "Views in a sweep": [() => cube().xray({ views: 36_001 }), /from 1 to 36000/],
  "Pixels in a sweep": [() => cube().xray({ views: 513, width: 1024, height: 1024 }), /limit of 2\^29/],
  "Side of a section or a sky map": [() => cube().section({ size: 8193 }), /from 2 to 8192/],
  "Points of a sector analysis": [() => cube().sector(new Float64Array(300_003)), /limit of 100000/],
  "Rays from each of them": [() => cube().sector([0, 0, 0], { rays: 2 ** 24 + 1 }), /from 1 to 16777216/],
  "Their rays that are kept": [() => cube().sector(new Float64Array(27), { rays: 2 ** 24, keepRays: true }), /2\^27/],
  "A file of doses or attenuations": [() => cube().sector([0, 0, 0], { doseDepth: oversized(16) }), /at most 16 MiB/],
  "A line of densities or doses": [
    () => {
      Deno.writeTextFileSync("doses.txt", `depth (mm) dose\n1 2\n2${" ".repeat(1e6)}3`);
      return cube().sector([0, 0, 0], { doseDepth: "doses.txt" });
    },
    /line 3: it has 1000002 characters; the limit is 10000/,
  ],
  "Rows of a dose table": [
    () => cube().sector([0, 0, 0], { doseDepth: { depths: Array(100_001), doses: Array(100_001) } }),
    /at most 100000 rows/,
  ],

  "Voxels along a side": [() => cube().voxelize({ shape: [65_537, 1, 1] }), /65536 a side/],
  "Voxels in all": [() => cube().voxelizeTo([], { cells: 10_400 }), /2\^40 in all/],
  "A grid's reach from the origin": [() => cube().voxelize({ size: 1e300 }), /the limit is 1e\+30 mm/],
  "The least side of a voxel": [
    () => cube().voxelize({ origin: [1, 1, 1], size: 1e-15, shape: [1, 1, 1] }),
    /too small/,
  ],
  "A file of edges": [() => cube().voxelize({ edges: oversized(16) }), /at most 16 MiB/],
  "`detail`": [() => cube().voxelize({ detail: 257 }), /to 256/],
  "Rays in all": [() => cube().voxelizeTo([], { cells: 1025, detail: 256 }), /2\^36 rays/],
  "A grid in memory": [() => cube().voxelize({ cells: 1626 }), /in memory is 4 GiB/],
  "One z layer of a streamed grid": [
    () => cube().voxelizeTo("g.npy", { shape: [65_536, 16_385, 1], field: "fill" }),
    /layer is 4 GiB/,
  ],
  "A grid that is loaded": [() => loadNrrd("sizes: 1626 1626 1626"), /4 GiB that can be loaded/],
  "Material id in a grid": [() => saveMaterials("g.npy", [-1]), /0 to 4294967295/],
  "Value in a PNG slice": [() => saveMaterials("z%d.png", [65_536]), /16-bit PNG/],
  "Material id in a deck": [() => saveMaterials("g.mcnp", [99_999_996]), /past 99999995/],
  "Mixtures in a deck": [() => saveMaterials("g.xml", [99_999_995], { size: 2 }), /more than 0 mixtures/],
  "A composition file": [() => loadCompositions(" ".repeat(2 ** 24 + 1)), /at most 16 MiB/],
  "Characters in a formula": [() => loadCompositions(`1: ${"CH".repeat(51)}`), /at most 100 characters/],
  "Label in a `.vdb` file": [() => saveMaterials("g.vdb", [2 ** 24 + 1]), /up to 16777216/],
  "Elements in a VTK file that is loaded": [() => loadVtk("<a>".repeat(1001)), /more than 1000 XML elements/],
  "Values in a `.vol.g` file": [() => saveMaterials("g.vol.g", counting(256)), /255 values/],
  "Voxels in a gprMax layer": [
    () => saveMaterials("g.h5", [1], { shape: [65_536, 32_768, 1], field: "solid" }),
    /2\^31 voxels in a layer/,
  ],
  "Chunks in a Zarr store": [() => checkZarr([512, 512, 257]), /limit is 67108864/],

  "Boxes that `voxelize` makes": [() => boxes(1), /over 250000 boxes/],
  "Cells in the grid of `voxelize`": [() => boxes(0.1), /limit is 536870912/],
  "Names in the paths that a command lists": [() => edit.solidPaths(chain(5000), "top"), /over 10000000 names/],
  "Copies that `xpush` makes": [copyAtEveryLevel, /over 500000 copies/],
  "Rays of `gdiff` and `pnts gen`": [() => evaluate(chain(0), "gdiff -g 0.001 top top"), /over 100000000 rays/],
  "Points that `pnts` reads or generates": [() => edit.parsePoints("1\n".repeat(2_000_001)), /2000000 points/],
  "A file of points, splines or plot3": [() => evaluate(chain(0), `overlay ${oversized(256)}`), /at most 256 MiB/],
  "A file of joints, `.mgedrc` or a script of `nirt`": [
    () => evaluate(chain(0), `joint load ${oversized(16)}`),
    /at most 16 MiB/,
  ],
  "Characters that a pattern's choices spell": [() => matchingChoices(["{a,b}".repeat(40)], []), /over 10000000/],
  "Nesting in a file of joints": [
    () => (Deno.writeTextFileSync("deep.jnt", "a {".repeat(17)), evaluate(chain(0), "joint load deep.jnt")),
    /nest 16 deep/,
  ],
  "Links that `tracker` lays": [() => evaluate(chain(0), "tracker 10001 1 path.igs top"), /1 to 10000/],
  "Objects that `clone` makes": [() => evaluate(chain(0), "clone -n 500001 top"), /over 1000000 objects/],
  "Objects that a pattern makes": [
    () => evaluate(doubling(20), "pattern_rect -primitives -lx 1 top"),
    /may make 1000000/,
  ],
  "Turns of a `coil`": [() => evaluate(chain(0), "coil -n 100001"), /100000 turns/],
  "Patterns round a `tire`": [() => evaluate(chain(0), "tire -p 1 -c 10001"), /10000 patterns/],
  "Levels that `E` draws": [() => evaluate(chain(501), "E top"), /over 500 levels/],
  "Lines, points and labels in an overlay": [
    () => (Deno.writeTextFileSync("dots.pl", "p1111".repeat(5_000_001)), evaluate(chain(0), "overlay dots.pl")),
    /over 5000000 lines/,
  ],
  "Nesting of `nirt` scripts": [
    () => (Deno.writeTextFileSync("nirt_state", "load"), evaluate(chain(0), "nirt -e load")),
    /over 16 deep/,
  ],
  "Width of a conversion in `nirt`": [() => evaluate(chain(0), "nirt -e {fmt p %4097f los}"), /over 4096 wide/],
  "Lines in a plot of `check` or `gqa`": [
    () =>
      evaluate(
        chain(0),
        "g all top part; output_hook {set ::said}; check overlaps -o -g 0.17 all; update; error $said",
      ),
    /only the first 1000000 lines/,
  ],
  "Codes that `whichid -U` or `-V` lists": [() => evaluate(chain(0), "whichid -U 0-1000000"), /may list 1000000/],
  "Blank items that `put` makes for a count": [() => evaluate(chain(0), "put p arbn N 1048577"), /limit of 1048576/],

  "Side of a display": [() => DisplayManager.open({ width: 8193 }), /to 8192/],
  "Clients of a framebuffer": [() => connectClients(33), /closed after 32/],
  "Pixels of an image that is read": [() => readImageHeader("P6 13400 13400 255 "), /limit/],
  "Elements of a Tcl3D vector": [() => tcl3d.createVector("GLubyte", 2 ** 31), /2147483647/],

  "Sample rate": [() => sound(384_001, 1), /384000/],
  "Channels": [() => sound(8000, 33), /to 32/],

  "An XML-RPC answer": [() => askForText(64 << 20), /over 64 MiB/],
  "Nesting in a Glade file or other XML": [() => openGlade("<a>".repeat(400) + "</a>".repeat(400)), /nest too deeply/],
  "Nesting in an xnm or `.gtf` file": [() => parseXnm(`a => ${"[".repeat(201)}`), /more than 200 deep/],
  "An image file on a panel": [() => showImage((32 << 20) + 1), /up to 32 MiB/],
  "Cells of a Tcl3D table": [
    () => evaluate(chain(0), "tcl3dCreateScrolledTable .t T -rows 1001 -cols 1000"),
    /1000000 cells/,
  ],
};

/** These take seconds each, or gigabytes of memory or disk. */
export const SLOW: Attempts = {
  "Hits and overlaps in that batch": [() => {
    const sheets = Array.from({ length: 64 }, (_, at) => [`s${at}`, bar(2 * at, 2 * at + 1)] as const);
    return sceneOf(Object.fromEntries(sheets), sheets.map(([name]) => name)).shotlines({ spacing: 0.002 });
  }, /more than 2\^25 hits/],
  "Lines in a wireframe": [() => doubling(20, edit.sphere([0, 0, 0], 1)).wireframe("top"), /25000000 lines/],
  "Materials in a gprMax file": [() => saveMaterials("g.h5", counting(32_769)), /32768 materials/],
  "Rectangles of a grid in the viewer": [() => viewCheckerboard(81), /drawn from 1 voxel in 2/],
  "Triangles of a shaded model": [() => shadeRings(5000), /over 10000000 triangles/],
  "A player's queue": [fillPlayer, /holds 512 MiB/],
  "A WAV or AU file that is written": [fillSoundFile, /at most 4 GiB/],
};

if (import.meta.main) {
  for (const name of Deno.args) {
    try {
      const warning = await (QUICK[name] ?? SLOW[name])[0]();
      console.log(JSON.stringify(typeof warning === "string" ? warning.slice(0, 200) : "it was accepted"));
    } catch (error) {
      if (!(error instanceof BilletError)) throw error;
      console.log(JSON.stringify(error.message));
    }
  }
  Deno.exit();
}
