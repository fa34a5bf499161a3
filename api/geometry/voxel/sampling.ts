/** Which fields a job makes, and how it samples them. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import { between, oneOf, whole } from "../../support/checks.ts";
import { describeShape, type Layout } from "./layout.ts";
import type { VoxelField, VoxelizeOptions } from "./types.ts";
import { ARRAYS } from "./voxel_grid.ts";

const MAX_DETAIL = 256;
const MAX_RAYS = 2 ** 36;

export interface Sampling {
  fields: VoxelField[];
  detail: number | "auto";
  /** The detail of the mixtures, if any are wanted. */
  mixtures?: number | "auto";
  threshold: number;
  /** Whether the model is measured too. */
  balance: boolean;
}

/** The fields that the options name, or else `fallback`. */
export function fieldsOf({ field, fields }: VoxelizeOptions, fallback: () => VoxelField): VoxelField[] {
  if (field !== undefined && fields !== undefined) throw invalid("give field or fields, not both");
  if (fields !== undefined && !(Array.isArray(fields) && fields.length > 0)) {
    throw invalid("fields must list a field or more");
  }
  return (fields ?? [field ?? fallback()]).map((name, index, all) => {
    if (all.indexOf(name) < index) throw invalid(`the field ${name} is named twice`);
    return oneOf("field", name, Object.keys(ARRAYS) as VoxelField[]);
  });
}

/** Checks the options that bear on the values, and fills in their defaults. */
export function samplingOf(
  layout: Layout,
  fields: VoxelField[],
  mixtures: boolean,
  options: VoxelizeOptions,
): Sampling {
  const { conservative, shard, priority = [] } = options;
  if (typeof options.detail === "string" && options.detail !== "auto") {
    throw invalid(`detail must be auto or a whole number from 1 to ${MAX_DETAIL}, not ${options.detail}`);
  }
  const given = typeof options.detail === "number" ? whole("detail", options.detail, 1, MAX_DETAIL) : options.detail;
  const detail = given ?? (fields.includes("density") ? "auto" : 1);
  const threshold = between("threshold", options.threshold ?? (conservative ? 0 : 0.5), 0, 1);
  if (conservative && (threshold > 0 || fields.some((field) => ARRAYS[field] === Float32Array))) {
    throw invalid("a conservative grid has no threshold, and its field is solid, region or material");
  }
  if (!Array.isArray(priority)) throw invalid("priority must be a list of materials' ids or names");
  if (priority.length > 0 && !fields.includes("material") && !fields.includes("region")) {
    throw invalid("a priority is for the material or the region field");
  }
  if (shard && options.balance) throw invalid("a shard has no balance, since it sees only some of the layers");
  const rays = layout.shape[1] * layout.shape[2] * (detail === "auto" ? 1 : detail) ** 2;
  if (rays > MAX_RAYS) {
    const size = `${describeShape(layout.shape)}, of ${rays.toPrecision(3)} rays`;
    throw new BilletError("limit", `${size}; the limit is 2^36 rays`);
  }
  const plain = !mixtures && fields.every((field) => field === "sdf" || field === "solid" && detail !== "auto");
  const balance = options.balance ?? (!plain && !shard);
  return { fields, detail, mixtures: mixtures ? given ?? "auto" : undefined, threshold, balance };
}
