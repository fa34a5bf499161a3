import type { RegionCodes } from "../../geometry/edit/combinations.ts";
import type { Session } from "../../host/session.ts";

const FIRST_CODES: RegionCodes = { regionId: 1000, airCode: 0, los: 100, materialId: 1 };

/** The codes of the next new region, which `regdef` sets. */
export class RegionDefaults {
  codes: RegionCodes = FIRST_CODES;

  constructor(session: Session) {
    session.onDatabaseSwitch(() => this.codes = FIRST_CODES);
  }

  /** Moves on after a region has taken the codes, and returns what MGED says of that region. */
  advance(): string {
    const { regionId, airCode, los, materialId } = this.codes;
    if (regionId !== 0) this.codes = { ...this.codes, regionId: regionId + 1 };
    const air = airCode ? `air=${airCode}, ` : "";
    return `Creating region with attrs: region_id=${regionId}, ${air}los=${los}, material_id=${materialId}\n`;
  }
}
