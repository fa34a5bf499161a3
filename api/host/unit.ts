import { unitName } from "../geometry/units.ts";
import { formatNumbers } from "../tcl/numbers.ts";

/** The unit in which a session's commands take and list lengths. Everything behind them is in millimetres. */
export class Unit {
  /** The millimetres in one of it. */
  readonly mm: number;

  constructor(mm: number) {
    this.mm = mm;
  }

  get name(): string {
    return unitName(this.mm);
  }

  toMm(length: number): number {
    return length * this.mm;
  }

  /** A length, or with a `power` of 2 or 3 an area or a volume. */
  fromMm(value: number, power = 1): number {
    return value / this.mm ** power;
  }

  /** A length or a point in this unit, as a Tcl list. */
  format(millimetres: number | readonly number[]): string {
    return formatNumbers([millimetres].flat(), this.mm);
  }
}

/** For the commands that take millimetres whatever the unit. */
export const MILLIMETRE: Unit = new Unit(1);
