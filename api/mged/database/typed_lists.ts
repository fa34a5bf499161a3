/** What `in` asks for the types that are lists of points, refer to data, or are records. */
import { BINARY_TYPES, readBinaryFile } from "../../geometry/edit/binary.ts";
import { demand } from "../../geometry/edit/errors.ts";
import { checkPipe } from "../../geometry/edit/pipe.ts";
import { demandPositive } from "../../geometry/edit/shapes.ts";
import { IDENTITY } from "../../geometry/math/matrix.ts";
import { length, unit } from "../../geometry/math/vector.ts";
import type { CloudPoint, DataSource, DatumEntry, Vec2, Vec3 } from "../../geometry/objects/mod.ts";
import type { Answers } from "../answers.ts";
import type { SolidReader } from "./typed_solids.ts";

async function samples(ask: Answers): Promise<{ source: DataSource; dataName: string; width: number; length: number }> {
  return {
    source: await ask.choice<DataSource>("whether the data is in a file or an object", { f: "file", o: "object" }),
    dataName: await ask.word("the name of the file or object"),
    width: await ask.integer("the number of samples along X", 1),
    length: await ask.integer("the number of samples along Y", 1),
  };
}

/** Keys and values up to a lone full stop. */
async function properties(ask: Answers, kind: string): Promise<Record<string, string>> {
  const pairs: string[][] = [];
  while (true) {
    const key = await ask.word(`a ${kind} property, or . to end them`);
    if (key === ".") return Object.fromEntries(pairs);
    pairs.push([key, await ask.word(`the value of ${key}`)]);
  }
}

export const TYPED_LISTS: Readonly<Record<string, SolidReader>> = {
  async arbn(ask) {
    const planes = await ask.repeat(await ask.integer("the number of planes", 1), async (at) => {
      const normal = await ask.direction(`the normal of plane ${at + 1}`);
      demandPositive({ [`normal of plane ${at + 1}`]: normal });
      return { normal: unit(normal), distance: await ask.length(`the distance of plane ${at + 1}`) / length(normal) };
    });
    return { type: "arbn", planes };
  },
  async ars(ask) {
    const count = await ask.integer("the number of points on a waterline", 3);
    const rows = await ask.integer("the number of waterlines", 3);
    const curves = await ask.repeat(rows, async (row) => {
      if (row === 0 || row === rows - 1) return [await ask.vector(`the one point of waterline ${row}`)];
      return await ask.repeat(count, (at) => ask.vector(`point ${at} of waterline ${row}`));
    });
    return { type: "ars", curves: curves.map((curve) => curve.length > 1 ? curve : Array(count).fill(curve[0])) };
  },
  async bot(ask) {
    const vertexCount = await ask.integer("the number of vertices", 3);
    const faceCount = await ask.integer("the number of triangles", 1);
    const mode =
      (["surface", "solid", "plate"] as const)[await ask.integer("the mode (1 surface, 2 solid, 3 plate)", 1, 3) - 1];
    const winding = await ask.integer("the orientation (1 none, 2 counter-clockwise, 3 clockwise)", 1, 3);
    const orientation = (["unoriented", "counterClockwise", "clockwise"] as const)[winding - 1];
    const vertices = (await ask.repeat(vertexCount, (at) => ask.vector(`vertex ${at}`))).flat();
    const corner = (at: number): string => `corner ${at % 3 + 1} of triangle ${Math.floor(at / 3)}`;
    const faces = await ask.repeat(3 * faceCount, (at) => ask.integer(corner(at), 0, vertexCount - 1));
    if (mode !== "plate") return { type: "bot", mode, orientation, vertices, faces };
    const plates = await ask.repeat(faceCount, async (at) => ({
      appended: await ask.integer(`the mode of face ${at} (0 centred, 1 appended)`, 0, 1) === 1,
      thickness: await ask.length(`the thickness of face ${at}`),
    }));
    const [appended, thickness] = [plates.map((each) => each.appended), plates.map((each) => each.thickness)];
    return { type: "bot", mode, orientation, vertices, faces, appended, thickness };
  },
  async pipe(ask) {
    const points = await ask.repeat(await ask.integer("the number of points", 2), async (at) => ({
      position: await ask.vector(`point ${at + 1}`),
      innerDiameter: await ask.length(`the inner diameter at point ${at + 1}`),
      outerDiameter: await ask.length(`the outer diameter at point ${at + 1}`),
      bendRadius: await ask.length(`the bend radius at point ${at + 1}`),
    }));
    checkPipe(points);
    return { type: "pipe", points };
  },
  async metaball(ask) {
    const method =
      (["metaball", "isopotential", "blob"] as const)[await ask.integer("the method (1 isopotential, 2 blob)", 0, 2)];
    const threshold = await ask.number("the threshold");
    demand(threshold >= 0, "the threshold must not be negative");
    const points = await ask.repeat(await ask.integer("the number of points", 1), async (at) => ({
      position: await ask.vector(`point ${at + 1}`),
      strength: await ask.length(`the field strength of point ${at + 1}`),
      blobbiness: 1,
    }));
    return { type: "metaball", method, threshold, points };
  },
  async pnts(ask) {
    demand(!await ask.boolean("whether the points are in a file"), "points cannot be read from a file; type them");
    const count = await ask.integer("the number of points (-1 for all that follow)", -1);
    const [normals, colors, sizes] = await ask.repeat(
      3,
      (at) => ask.boolean(`whether they have ${["normals", "colours", "sizes"][at]}`),
    );
    const size = Math.max(0, await ask.number("the default size")), points: CloudPoint[] = [];
    while (count < 0 ? ask.remaining > 0 : points.length < count) {
      const name = `point ${points.length + 1}`, point: CloudPoint = { position: await ask.vector(name) };
      if (normals) point.normal = await ask.direction(`the normal of ${name}`);
      if (colors) {
        point.color = await ask.repeat(
          3,
          async (at) => await ask.integer(`${"RGB"[at]} of ${name}`, 0, 255) / 255,
        ) as Vec3;
      }
      if (sizes) point.size = await ask.length(`the size of ${name}`);
      points.push(point);
    }
    return { type: "pnts", size, points };
  },
  async datum(ask) {
    const entries: DatumEntry[] = [];
    do {
      const kind = await ask.choice("the kind of datum", { point: "point", line: "line", plane: "plane" });
      const point = await ask.vector("its point"),
        direction = kind === "point" ? undefined : await ask.vector("its direction");
      entries.push({ point, direction, scale: kind === "plane" ? 1 : undefined });
    } while (ask.remaining > 0);
    return { type: "datum", entries };
  },
  async annot(ask) {
    const anchor = await ask.vector("the point to annotate"), text = await ask.word("the label");
    const place: Vec2 = [await ask.length("X of the text"), await ask.length("Y of the text")];
    const across = await ask.integer("the alignment (1 left, 2 centre, 3 right)", 1, 3);
    const placement = across + 3 * (await ask.integer("the alignment (1 bottom, 2 middle, 3 top)", 1, 3) - 1);
    const size = await ask.number("the size of the text"), rotation = await ask.number("the angle of the text");
    return {
      type: "annot",
      anchor,
      vertices: [place, [0, 0]],
      segments: [{ kind: "line", start: 0, end: 1 }, { kind: "text", vertex: 0, placement, text, size, rotation }],
    };
  },
  async dsp(ask) {
    const data = await samples(ask), smooth = await ask.boolean("whether to interpolate normals");
    const cut = await ask.choice("the cut direction", { a: "adaptive", l: "lowerLeft", L: "upperLeft" } as const);
    const cell = await ask.length("the size of a cell"), step = await ask.length("the unit of elevation");
    demandPositive({ "size of a cell": cell, "unit of elevation": step });
    return { type: "dsp", ...data, smooth, cut, matrix: IDENTITY.with(0, cell).with(5, cell).with(10, step) };
  },
  ebm: async (ask) => ({ type: "ebm", ...await samples(ask), height: await ask.length("the extrusion distance") }),
  vol: async (ask) => ({
    type: "vol",
    ...await samples(ask),
    height: await ask.integer("the number of samples along Z", 1),
    low: await ask.integer("the lower threshold", 0, 255),
    high: await ask.integer("the upper threshold", 0, 255),
    cellSize: await ask.vector("the size of a cell"),
  }),
  submodel: async (ask) => ({
    type: "submodel",
    treetop: await ask.word("the name of the treetop"),
    method: await ask.integer("the space partitioning method"),
    file: await ask.word('the name of the .g file, or "" for this one'),
  }),
  async binunif(ask) {
    const kind = await ask.choice("the type of element", BINARY_TYPES), file = await ask.word("the name of the file");
    return readBinaryFile(file, kind, await ask.integer("the number of values (-1 for all)", -1));
  },
  script: async (ask) => ({
    type: "script",
    data: new TextEncoder().encode(`scri${await ask.word("the language")}\0`),
  }),
  material: async (ask) => ({
    type: "material",
    materialName: await ask.word("the name of the material"),
    parent: await ask.word("the name of its parent"),
    source: await ask.word("the source of the figures"),
    physical: await properties(ask, "physical"),
    mechanical: await properties(ask, "mechanical"),
    optical: await properties(ask, "optical"),
    thermal: await properties(ask, "thermal"),
  }),
};
