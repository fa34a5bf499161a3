/** The colours of regions: their own, their material's, or one each. */
import type { DisplayColor } from "../../../../webgpu/frame.ts";
import type { Database } from "../../../geometry/database.ts";
import { regionDensities } from "../../../geometry/materials/region_density.ts";
import { hueOf } from "../../../geometry/render/colors.ts";
import type { SceneRegion } from "../../../geometry/scene/types.ts";
import { mixed } from "../../../view/shaded/batches.ts";
import type { Legend, ViewState } from "../subject.ts";
import { lightened, THEME } from "../theme.ts";

/** Two materials' colours differ by at least this much. */
const APART = 70;
/** The share of its colour that a material tries next, if that is taken. */
const DARKER = 0.65;
/** A surface whose brightest part is below this would be lost in the background, and is lightened. */
const DIMMEST = 85;

export interface Material {
  id: number;
  name: string;
  /** In g/cm³. */
  density?: number;
  color: DisplayColor;
}

export class Palette {
  /** That of each region. Regions of one material share the object. */
  readonly materials: Material[];
  /** None unless there are materials to tell apart. */
  readonly legend: Legend | undefined;
  readonly #regions: readonly SceneRegion[];

  /** A material has the colour of its first region, unless that is too like another material's. */
  constructor(
    db: Database,
    regions: readonly SceneRegion[],
    file: string | undefined,
    onWarning: (text: string) => void,
  ) {
    const [densityOf, known] = [regionDensities(db, { file, onWarning }), new Map<string, Material>()];
    this.#regions = regions;
    this.materials = regions.map((region) => {
      const row = densityOf(region), id = row?.id ?? region.materialId;
      const name = row?.name || region.materialName || (id ? `number ${id}` : "none"), key = `${id} ${name}`;
      if (!known.has(key)) {
        const own = lightened(region.color ?? THEME.surface, DIMMEST), darker = mixed([0, 0, 0], own, DARKER);
        const choices = [own, lightened(darker, DIMMEST), ...[0, 1, 2].map((more) => hueOf(known.size + 1 + 5 * more))];
        const free = (color: DisplayColor): boolean =>
          known.values().every((other) => Math.hypot(...color.map((part, at) => part - other.color[at])) >= APART);
        known.set(key, { id, name, density: row?.density, color: choices.find(free) ?? hueOf(known.size + 1) });
      }
      return known.get(key)!;
    });
    const entries = [...known.values()].map(({ name, color }) => ({ label: name, color }));
    if (known.size > 1) this.legend = { title: "Materials", entries };
  }

  colorOf(region: number, by: ViewState["colorBy"]): DisplayColor {
    if (by !== "model") return by === "material" ? this.materials[region].color : hueOf(region + 1);
    return lightened(this.#regions[region].color ?? THEME.surface, DIMMEST);
  }

  /** The colour of a region where it is cut: its material's, if there are several. */
  capColorOf(region: number, by: ViewState["colorBy"]): DisplayColor {
    return this.colorOf(region, by === "model" && this.legend ? "material" : by);
  }
}
