/** Attributes, of which BRL-CAD spells the standard ones in several ways. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import type { AttributeChanges } from "../database/options.ts";

/** Spellings that files hold side by side, and that are kept in step. The standard one is first. */
const TWINS = [["color", "rgb"], ["shader", "oshader"], ["material_id", "GIFTmater", "giftmater"]];
/** Spellings that are also everyday words. As in MGED, one sets the standard attribute only if the object has neither. */
const EVERYDAY = [["region_id", "id"], ["aircode", "air"], ["material_name", "material"]];
const SYNONYMS = [...TWINS, ...EVERYDAY];

/** The value of an attribute, under this spelling or else under another. */
export function attributeValue(attributes: Readonly<Record<string, string>>, key: string): string | undefined {
  const spellings = [key, ...SYNONYMS.find((group) => group.includes(key)) ?? []];
  const stored = spellings.find((spelling) => Object.hasOwn(attributes, spelling));
  return stored === undefined ? undefined : attributes[stored];
}

/** Attributes with one entry, under the standard spelling, for each of those that files hold under several. */
export function standardAttributes(attributes: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(
    Object.keys(attributes).map((stored) => {
      const key = TWINS.find((group) => group.includes(stored))?.[0] ?? stored;
      return [key, attributeValue(attributes, key)!];
    }),
  );
}

/** Sets attributes, or with `null` removes them, under every spelling that the object has for them. */
export function changeAttributes(db: Database, name: string, changes: AttributeChanges): void {
  const respelt = Object.keys(changes).some((key) => SYNONYMS.some((group) => group.includes(key)));
  const stored = respelt ? db.attributes(name) : {};
  const pairs = Object.entries(changes).flatMap(([key, value]) => {
    const unset = EVERYDAY.find((group) => group[1] === key && !group.some((each) => Object.hasOwn(stored, each)));
    const [standard, ...others] = TWINS.find((group) => group.includes(key)) ?? unset ?? [key];
    const levels = standard === "color" ? /^(-?\d+)\D(-?\d+)\D(-?\d+)$/.exec(value ?? "")?.slice(1).map(Number) : [];
    if (levels?.some((level) => level < 0 || level > 255)) {
      throw new BilletError("invalid-argument", `a colour is three whole numbers from 0 to 255, not ${value}`);
    }
    return [standard, ...others.filter((other) => Object.hasOwn(stored, other))].map((spelling) => [spelling, value]);
  });
  db.setAttributes(name, Object.fromEntries(pairs));
}

/** How the value of a standard attribute will be taken for something that it does not say, if it will. */
export function misreading(key: string, value: string): string | undefined {
  const text = value.trim();
  if (["region", "inherit"].includes(key) && !/^(|[01rny]|yes|no|true|false|on|off|\(null\))$/i.test(text)) {
    return `${key} is yes or no, and "${value}" counts as yes`;
  }
  const isNumber = ["region_id", "material_id", "aircode", "los"].includes(key);
  if (isNumber && !/^(|[-+]?(0+[0-7]?|[1-9]\d*(\.0*)?|0x\p{AHex}+))$/u.test(text)) {
    return `${key} is a whole number with no leading zero, so "${value}" will not be read as it is written`;
  }
}
