import assert from "node:assert/strict";
import { Database } from "../../api/geometry/mod.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { near, python } from "./support.ts";

/** A block of 10 × 20 × 30 mm and two turned copies of an icosahedron, in metres. */
const SCENE = `
import json, numpy, trimesh, zipfile
from trimesh.transformations import compose_matrix
block, ball = trimesh.creation.box([0.01, 0.02, 0.03]), trimesh.creation.icosahedron().apply_scale(0.005)
block.visual = trimesh.visual.TextureVisuals(material=trimesh.visual.material.PBRMaterial("Steel", baseColorFactor=[255, 0, 0, 255]))
scene = trimesh.Scene()
scene.add_geometry(block, geom_name="block", node_name="block")
places = [compose_matrix(angles=[0.3, 0.5, x], translate=[x, 0.04, 0]) for x in [0.02, 0.05]]
scene.add_geometry(ball, geom_name="ball", node_name="left", transform=places[0])
scene.graph.update("right", matrix=places[1], geometry="ball")
scene.export("a.GLB", file_type="glb")
scene.export("a.gltf")
def mesh(it):
    vertices = "".join('<vertex x="%r" y="%r" z="%r"/>' % tuple(row) for row in it.vertices.tolist())
    faces = "".join('<triangle v1="%d" v2="%d" v3="%d"/>' % tuple(row) for row in it.faces)
    return f"<mesh><vertices>{vertices}</vertices><triangles>{faces}</triangles></mesh>"
items = "".join('<item objectid="3" transform="%s"/>' % " ".join(map(str, it[:3].T.flat)) for it in places)
with zipfile.ZipFile("a.3mf", "w", zipfile.ZIP_DEFLATED) as out:
    out.writestr("3D/3dmodel.model", f"""<model unit="meter"><resources>
      <basematerials id="1"><base name="Steel" displaycolor="#FF0000"/></basematerials>
      <object id="2" name="block" pid="1" pindex="0">{mesh(block)}</object><object id="3" name="ball">{mesh(ball)}</object>
      </resources><build><item objectid="2"/>{items}</build></model>""")
print(json.dumps([ball.volume * 1e9, (scene.to_mesh().bounds * 1000).tolist()]))`;

Deno.test("glTF and 3MF open with their units, names, colours, materials and instances", async () => {
  using files = scratch();
  const [ball, [low, high]] = JSON.parse(await python(["-c", SCENE], files.folder));
  Deno.writeTextFileSync(files.path("d.txt"), "2 8 Steel\n3 2 Glass\n");
  for (const name of ["a.GLB", "a.gltf", "a.3mf"]) {
    using db = await Database.open(files.path(name));
    using scene = db.scene([], { materials: [{ part: "ball", material: "Glass" }] });
    assert.deepEqual([db.warnings, scene.warnings, db.counts().primitives], [[], [], 2]);
    const block = scene.regions.find(({ path }) => path.endsWith("/block.r"))!;
    assert.deepEqual([scene.regions.length, block.color, block.materialName], [3, [255, 0, 0], "Steel"]);
    const box = name === "a.3mf" ? [...low, ...high] : [low[0], -high[2], low[1], high[0], -low[2], high[1]];
    near([...scene.extent!.min, ...scene.extent!.max], box, 1e-4);
    const { massG } = await scene.mass({ densityFile: files.path("d.txt"), tolerance: 0.003 });
    near(massG! / (48 + 4e-3 * ball), 1, 0.005);
    assert.deepEqual((await scene.voxelize({ cells: 8 })).origin, scene.extent!.min);
  }
  const buffer = [...Deno.readDirSync(files.folder)].find(({ name }) => name.endsWith(".bin"))!.name;
  Deno.removeSync(files.path(buffer));
  assert.match((await billet(["info", "a.gltf"], { cwd: files.folder })).stderr, /\.bin, which is not beside it/);
});
