import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import type { Scene } from "../scene.ts";
import { type Sheet, table } from "./sheet.ts";

export function databaseSheet(db: Database): Sheet {
  const { objects, primitives, regions, groups, types } = db.counts();
  return {
    title: db.title || "Database",
    facts: {
      File: db.path,
      Unit: db.unitName ?? `${db.units} mm`,
      Objects: `${objects}: ${groups} groups, ${regions} regions and ${primitives} primitives`,
      Types: Object.entries(types).map(([type, count]) => `${count} ${type}`).join(", "),
    },
    tables: [table("Top objects", db.tops(), {
      Name: (name) => name,
      Type: (name) => db.entry(name)!.region ? "region" : db.entry(name)!.type,
      Members: (name) => db.references(name).length || undefined,
    })],
    warnings: db.warnings,
  };
}

export async function sceneSheet(scene: Scene): Promise<Sheet> {
  const { objects, extent, infinite, solidCount, regions } = scene;
  const warnings = [...scene.warnings];
  // A scene with nothing to frame still has its facts.
  const picture = await scene.render({ width: 640, height: 400, background: [255, 255, 255], ambient: 0.6 }).catch(
    (error) => {
      if (!(error instanceof BilletError) || error.code === "closed") throw error;
      warnings.push(`there is no picture: ${error.message}`);
    },
  );
  return {
    title: `Scene of ${objects.join(", ")}`,
    figures: picture ? [{ picture }] : [],
    facts: {
      Regions: regions.length,
      Solids: solidCount,
      "From (mm)": extent?.min,
      "To (mm)": extent?.max,
      Infinite: infinite || undefined,
    },
    warnings: [...warnings, ...picture?.warnings ?? []],
  };
}
