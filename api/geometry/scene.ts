import { BilletError } from "../../ffi/billet_error.ts";
import { Handle } from "../../ffi/handle.ts";
import { sceneCalls, type SceneFacts } from "../../ffi/scene_calls.ts";
import { threadCount } from "../support/checks.ts";
import type { AreaOptions, AreaReport, MassOptions, MassReport, Overlap, OverlapOptions } from "./analysis/types.ts";
import type { Database } from "./database.ts";
import { handleOf } from "./database/handle.ts";
import { hasGivenMaterials, withMaterials } from "./materials/part_materials.ts";
import { showable } from "./notebook/showable.ts";
import type { Vec3 } from "./objects/vectors.ts";
import type { Radiograph } from "./rays/radiograph.ts";
import type { Section } from "./rays/section.ts";
import type { SectionOptions } from "./rays/section_types.ts";
import type { SectorOptions, SectorReport, SkyMapOptions } from "./rays/sector_types.ts";
import type { RayJobOptions, ShotGridOptions, Shotline, ShotlineOptions } from "./rays/shotline_types.ts";
import { regionsAt, shotline, type Shotlines, shotlines } from "./rays/shotlines.ts";
import type { SkyMap } from "./rays/sky_map.ts";
import type { XrayOptions } from "./rays/xray_types.ts";
import type { Picture } from "./render/picture.ts";
import type { RenderOptions } from "./render/types.ts";
import type { SceneContext } from "./scene/context.ts";
import type {
  Bounds,
  Hit,
  HitBatch,
  PrepareSceneOptions,
  SceneOptions,
  SceneRegion,
  Wireframe,
} from "./scene/types.ts";
import type { VoxelizeOptions, VoxelSummary } from "./voxel/types.ts";
import type { VoxelGrid } from "./voxel/voxel_grid.ts";

const release = (handle: number): void => void sceneCalls.call("scene.close", handle);
/** Hands the constructor a scene that a job has prepared, with no parameter that users would see. */
const prepared = new WeakMap<SceneOptions, SceneFacts>();

/**
 * Some objects of a database, prepared for rays. Later edits to the database do not change it.
 *
 * @example
 * ```ts
 * import { Database } from "../../mod.ts";
 *
 * using db = Database.inMemory();
 * db.put("ball", { type: "ell", center: [0, 0, 0], a: [10, 0, 0], b: [0, 10, 0], c: [0, 0, 10] });
 * using scene = db.scene(["ball"]);
 * const [hit] = scene.shoot([0, 0, 100], [0, 0, -1]); // in: 90, out: 110
 * const grid = await scene.voxelize({ size: 0.5, detail: 2 });
 * ```
 */
export class Scene implements Disposable {
  /** The names or paths that it was made from. */
  readonly objects: readonly string[];
  /** BRL-CAD's model box, from which default grids and views derive: the finite regions, widened to whole millimetres. */
  readonly bounds: Bounds;
  /** The box around the finite regions, not widened; undefined if there are none. */
  readonly extent: Bounds | undefined;
  /** Whether some region reaches infinitely far, as an uncut halfspace does. */
  readonly infinite: boolean;
  /** How many solids it holds, counting each use. */
  readonly solidCount: number;
  /** Missing members, invalid or skipped solids, and other surprises, each said once. */
  readonly warnings: readonly string[];
  readonly #handle: Handle;
  readonly #database: Database;
  #regions: readonly SceneRegion[] | undefined;

  /** The same as `database.scene(objects, options)`. */
  constructor(database: Database, objects?: string | readonly string[], options: SceneOptions = {}) {
    const { air, strict, skipUnsupported, materials = [] } = options;
    this.objects = chooseObjects(database, objects);
    const tree = { database: handleOf(database), objects: this.objects };
    const facts = prepared.get(options) ??
      sceneCalls.call("scene.open", [tree, { air, strict, skipUnsupported }, null]);
    this.#handle = new Handle("scene", facts.handle, release);
    this.#database = database;
    this.bounds = facts.bounds;
    this.extent = facts.extent ?? undefined;
    this.infinite = facts.infinite;
    this.solidCount = facts.solidCount;
    this.warnings = facts.warnings;
    if (!hasGivenMaterials(database, materials)) return;
    try {
      const given = withMaterials(database, this.regions, materials);
      [this.#regions, this.warnings] = [given.regions, [...facts.warnings, ...given.warnings]];
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The regions in the order of the tree walk; of two that overlap, the earlier one wins. */
  get regions(): readonly SceneRegion[] {
    return this.#regions ??= sceneCalls.call("scene.regions", this.#handle.id);
  }

  /** The hits of one ray, nearest first. The direction need not be a unit vector; distances are millimetres. */
  shoot(origin: Readonly<Vec3>, direction: Readonly<Vec3>): Hit[];
  /** The hits of many rays, given as six numbers each: origin, then direction. Neighbouring rays trace fastest. */
  shoot(rays: Float64Array, options?: { threads?: number }): HitBatch;
  shoot(first: Readonly<Vec3> | Float64Array, second?: Readonly<Vec3> | { threads?: number }): Hit[] | HitBatch {
    if (!second || !("length" in second)) return this.#shoot(first as Float64Array, second?.threads);
    const { regions, distances, normals, exitNormals } = this.#shoot(oneRay(first, second));
    const vector = (all: Float64Array, hit: number): Vec3 => [all[3 * hit], all[3 * hit + 1], all[3 * hit + 2]];
    return Array.from(regions, (regionIndex, hit) => ({
      region: this.regions[regionIndex].path,
      regionIndex,
      in: distances[2 * hit],
      out: distances[2 * hit + 1],
      normal: vector(normals, hit),
      exitNormal: vector(exitNormals, hit),
    }));
  }

  /** Everything along one ray: its hits with their materials, solids and obliquities, its gaps and its overlaps. */
  shotline(origin: Readonly<Vec3>, direction: Readonly<Vec3>, options: { densityFile?: string } = {}): Shotline {
    return shotline(this.#context(), oneRay(origin, direction), options.densityFile);
  }

  /** The same for many rays, given as six numbers each and in any order, or for a grid of them over the scene. */
  async shotlines(rays: Float64Array | ShotGridOptions, options: ShotlineOptions = {}): Promise<Shotlines> {
    return await shotlines(this.#context(), rays, options);
  }

  /** For each x, y and z, the index in `regions` of the region that holds the point, or −1. A surface is inside. */
  async regionsAt(points: Float64Array, options: RayJobOptions = {}): Promise<Int32Array> {
    return await regionsAt(this.#context(), points, options);
  }

  /** A radiograph, or a sweep of them for CT: areal density, thickness or transmission. */
  async xray(options: XrayOptions = {}): Promise<Radiograph> {
    return (await import("./rays/radiograph.ts")).xray(this.#context(), options);
  }

  /** The shielding around one point, or around many given as three numbers each, and with a table the dose there. */
  async sector(points: Readonly<Vec3> | Float64Array, options: SectorOptions = {}): Promise<SectorReport> {
    return showable("sector", await (await import("./rays/sector.ts")).sector(this.#context(), points, options));
  }

  /** The areal density in every direction from a point. */
  async skyMap(point: Readonly<Vec3>, options: SkyMapOptions = {}): Promise<SkyMap> {
    return (await import("./rays/sky_map.ts")).skyMap(this.#context(), point, options);
  }

  /** What a plane cuts, with its areas and overlaps. */
  async section(options: SectionOptions = {}): Promise<Section> {
    return (await import("./rays/section.ts")).section(this.#context(), options);
  }

  /** Voxelizes into memory. For a grid that is only to be saved, {@linkcode Scene.voxelizeTo} needs far less. */
  async voxelize(options: VoxelizeOptions = {}): Promise<VoxelGrid> {
    return (await import("./voxel/voxelize.ts")).voxelize(this.#context(), options);
  }

  /** Voxelizes into memory, with a grid for each of `options.fields`, all from one trace. */
  async voxelizeFields(options: VoxelizeOptions): Promise<VoxelGrid[]> {
    return (await import("./voxel/voxelize.ts")).voxelizeFields(this.#context(), options);
  }

  /**
   * Voxelizes straight into files, a layer at a time, in the formats that their extensions name. With no files it
   * only works out the summary. A job that fails or is aborted leaves no partial file.
   */
  async voxelizeTo(paths: string | readonly string[], options: VoxelizeOptions = {}): Promise<VoxelSummary> {
    return showable(
      "summary",
      await (await import("./voxel/voxelize.ts")).voxelizeTo(this.#context(), [paths].flat(), options),
    );
  }

  /** Draws the scene with its shaders and lights. With no options the picture is well framed and smooth. */
  async render(options: RenderOptions = {}): Promise<Picture> {
    return (await import("./render/render.ts")).render(this.#context(), options);
  }

  /** Volume, mass, centroid and inertia: in total, by material and by region. An overlap counts once. */
  async mass(options: MassOptions = {}): Promise<MassReport> {
    return showable("mass", await (await import("./analysis/mass.ts")).mass(this.#context(), options));
  }

  /** Each pair of regions that rays find overlapping, once, the largest first. */
  async overlaps(options: OverlapOptions = {}): Promise<Overlap[]> {
    return showable("overlaps", await (await import("./analysis/overlaps.ts")).overlaps(this.#context(), options));
  }

  /** The area of the scene's outline, seen from some direction. */
  async presentedArea(options: AreaOptions = {}): Promise<AreaReport> {
    return showable(
      "area",
      await (await import("./analysis/presented_area.ts")).presentedArea(this.#context(), options),
    );
  }

  /** Frees the scene. Jobs that are running finish. */
  close(): void {
    this.#handle.close();
  }

  /** Closes the scene at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }

  #context(): SceneContext {
    return { scene: this, handle: this.#handle.id, database: this.#database };
  }

  #shoot(rays: Float64Array, threads?: number): HitBatch {
    if (!(rays instanceof Float64Array) || rays.length % 6 !== 0) {
      throw new BilletError("invalid-argument", "a batch of rays is a Float64Array of six numbers a ray");
    }
    const [counts, regions, ...reals] =
      sceneCalls.exchange("scene.shoot", [this.#handle.id, threads ?? null], [rays]).buffers;
    const [distances, normals, exitNormals] = reals.map((buffer) => new Float64Array(buffer));
    const offsets = new Uint32Array(rays.length / 6 + 1);
    new Uint32Array(counts).forEach((count, ray) => offsets[ray + 1] = offsets[ray] + count);
    return { offsets, regions: new Uint32Array(regions), distances, normals, exitNormals };
  }
}

showable("scene", Scene.prototype);

function oneRay(origin: Readonly<Vec3> | Float64Array, direction: Readonly<Vec3>): Float64Array {
  if (origin.length === 3 && direction.length === 3) return Float64Array.of(...origin, ...direction);
  throw new BilletError("invalid-argument", "a ray's origin and direction are three numbers each");
}

/** See `Database.prepareScene`. */
export async function prepareScene(
  database: Database,
  named?: string | readonly string[],
  options: PrepareSceneOptions = {},
): Promise<Scene> {
  const [objects, { air, strict, skipUnsupported }] = [chooseObjects(database, named), options];
  const [treatment, threads] = [{ air, strict, skipUnsupported }, threadCount(options.threads)];
  const request = [{ database: handleOf(database), objects }, treatment, threads ?? null] as const;
  const complete = { ...treatment, materials: options.materials };
  prepared.set(complete, (await sceneCalls.job("scene.open", request, options)).value);
  return new Scene(database, objects, complete);
}

/** See `Database.wireframe`. */
export function wireframe(database: Database, objects?: string | readonly string[]): Wireframe {
  const request = { database: handleOf(database), objects: chooseObjects(database, objects) };
  const { value: [solids, warnings], buffers } = sceneCalls.exchange("scene.wireframe", request);
  return { solids, warnings, lines: new Float64Array(buffers[0]) };
}

/** The objects that were named, or else the only top. */
export function chooseObjects(database: Database, objects: string | readonly string[] = []): string[] {
  const named = [objects].flat();
  if (named.length > 0) return named;
  const listing = database.list({ tops: true, primitives: true, combinations: true, regions: true });
  const tops = listing.filter((name) => database.entry(name)?.type !== "material");
  if (tops.length === 1) return tops;
  if (tops.length === 0) throw new BilletError("not-found", "the database has no top-level object to trace");
  const listed = tops.length > 40 ? [...tops.slice(0, 40), `and ${tops.length - 40} more`] : tops;
  throw new BilletError("invalid-argument", `name an object; the tops are: ${listed.join(" ")}`);
}
