/** The files that the manual's examples suppose their reader to have. */
import { buildValve } from "../../docs/examples/models/valve.ts";
import { BufferCapture, Database, edit, packAudio } from "../../mod.ts";
import { checkoutFiles, writeFiles } from "../../tools/files.ts";
import { FIXTURES } from "../panel/support.ts";
import { databaseOf, group, region } from "../scene/support.ts";

/** The URL of `mod.ts`, quoted. */
export const MODULE = JSON.stringify(import.meta.resolve("../../mod.ts"));

const TEXTS = {
  "mod.ts": `export * from ${MODULE};`,
  "densities.csv": "id,density,name\n1,7.82,Carbon Steel\n",
  "alloys.csv": "id,density,name\n2,7.85,Steel\n3,2.7,Aluminium\n4,0.92,Soft Rubber\n",
  "parts.txt": "* = Steel\nwheel* = Soft Rubber\n",
  "dose.csv": "depth (mm),dose (rad)\n0,1e7\n0.1,3e6\n1,2e5\n3,2e4\n10,1500\n100,200\n1000,10\n",
  "build.mged": "in ball.s sph 0 0 0 5\n",
  "build.tcl": "in rod.s rcc 0 0 0 0 0 9 1\n",
  "script.tcl": "puts $argv\n",
  "setup.tcl": "gemtcl_set travel 5\n",
  "panel.tcl": "after 0 exit\n",
  "saved_view.sh": "viewsize 400;\neye_pt 0 0 900;\norientation 0 0 0 1;\nstart 0;\nend;\n",
  "part.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n",
  "lamp.glade": '<interface><object class="GtkSwitch" id="power"/></interface>',
  "microscope.gtf": "name => Microscope use_glade => 1 glade_filename => microscope.ui",
  "microscope.ui": '<interface><object class="GtkEntry" id="zoom"/></interface>',
  "no_cards.conf": "",
};

/** Writes them into an empty folder, which also stands for the top of a checkout after `./dev demo`. */
export async function writeReaderFiles(folder: string): Promise<void> {
  const path = (name: string): string => `${folder}/${name}`;
  for (const [name, text] of Object.entries(TEXTS)) Deno.writeTextFileSync(path(name), text);
  for (const name of ["stage.gtf", "stage.glade"]) Deno.copyFileSync(`${FIXTURES}/${name}`, path(name));
  writeFiles(checkoutFiles(["docs/examples"]), folder);

  using valve = Database.inMemory();
  buildValve(valve);
  Deno.mkdirSync(path("demo"));
  await valve.saveAs(path("demo/valve.g"));

  // It is long and thin, so that a grid with thousands of voxels along it is still small.
  using truck = databaseOf({
    "hull.s": edit.box([0, 0, 2], [2000, 4, 4]),
    "wheel.s": edit.sphere([100, 2, 1], 1),
    "hull.r": region("hull.s", { materialId: 1 }),
    "wheel.r": region("wheel.s", { materialId: 1 }),
    truck: group("hull.r u wheel.r"),
    engine: group("hull.r"),
    all: group("truck"),
  });
  for (const name of ["truck.g", "old.asc", "model.g"]) await truck.saveAs(path(name));

  using cart = databaseOf({
    "tyre.s": { type: "tor", center: [0, 0, 0], normal: [0, 1, 0], majorRadius: 250, minorRadius: 40 },
    "wheel.r": region("tyre.s"),
  });
  await cart.saveAs(path("cart.g"));

  using part = await Database.open(path("part.obj"), { readOnly: true });
  for (const name of ["part.stl", "hull.stl", "tank.stl"]) await part.saveAs(path(name));
  using scene = part.scene();
  await scene.voxelizeTo(path("grid.npy"), { cells: 8 });
  await (await scene.render({ width: 16 })).save(path("hills.png"));

  using capture = new BufferCapture({ filename: path("beep.wav"), verbose: 0 });
  capture.open();
  capture.accept(
    packAudio({ time: 0, sampleRate: 8000, channels: 1, format: "linear16", samples: new Float32Array(80) }),
  );
  capture.close();
  // A sound file is known by its content.
  Deno.copyFileSync(path("beep.wav"), path("song.flac"));
}
