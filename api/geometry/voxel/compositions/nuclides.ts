/** From a composition such as `Fe 98 C 2`, `H2O` or `atoms U235 5 U238 95 O 200` to the mass of each nuclide. */
import { invalid } from "../../../../ffi/billet_error.ts";
import { type Element, ELEMENTS } from "./elements.ts";

/** One nuclide of a material. */
export interface Nuclide {
  /** As OpenMC spells it: `Fe56`, or `C0` for a natural element that a library treats as one. */
  name: string;
  /** As MCNP spells it. */
  zaid: number;
  /** Its share of the mass. */
  fraction: number;
}

/** The daltons of each nuclide in one atom or molecule, in place of a share. */
type Masses = Nuclide[];

const AMOUNT = /^\+?(\d+(?:\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const BY_ATOMS = /^(atoms?|atomic|at%?|ao|moles?|molar)$/i;
const BY_MASS = /^(mass|weight|wt%?|wo)$/i;
const HYDROGENS: Record<string, number> = { D: 2, T: 3 };
const TRITIUM_MASS = 3.016;
/** How far shares by mass may be from adding up to the whole. */
const SLACK = 0.01;
const MAX_WORD = 100;

/** The nuclides of a composition, in rising order. `byAtoms` is what holds unless the text says otherwise. */
export function nuclidesOf(text: string, byAtoms = false): Nuclide[] {
  // A comma inside a number is a decimal comma, and any other separates.
  const words = text.replace(/(?<=(?:^|[\s;:=,])\d+),(?=\d)/g, ".").replace(/(?<=\d)\s*%/g, "").split(/[\s,;:=]+/)
    .filter(Boolean);
  const [atoms, mass] = [BY_ATOMS, BY_MASS].map((mark) => words.some((word) => mark.test(word)));
  if (atoms && mass) throw invalid("the amounts must be all by mass or all by atoms");
  byAtoms = atoms || byAtoms && !mass;
  const parts = pairsOf(words.filter((word) => !BY_ATOMS.test(word) && !BY_MASS.test(word)));
  const total = sum(parts.map(([, amount]) => amount));
  if (!(total > 0 && total < Infinity)) {
    throw invalid("it needs an element, a nuclide or a formula, with an amount above 0");
  }
  if (!byAtoms && ![1, 100].some((whole) => Math.abs(total / whole - 1) <= SLACK)) {
    const advice = 'for counts of atoms, add the word "atoms"';
    throw invalid(`shares by mass must add up to 1 or 100, not ${Number(total.toPrecision(6))}; ${advice}`);
  }
  const masses = parts.flatMap(([word, amount]) => scaled(byAtoms ? massesOf(word) : shares(massesOf(word)), amount));
  return shares(masses);
}

/** Each constituent and its amount. One alone needs none. */
function pairsOf(words: string[]): [word: string, amount: number][] {
  if (words.length === 1 && !AMOUNT.test(words[0])) return [[words[0], 1]];
  const pairs: [string, number][] = [];
  for (let at = 0; at < words.length; at += 2) {
    const [word, amount = ""] = words.slice(at, at + 2);
    if (AMOUNT.test(word)) throw invalid(`${word} stands where an element, a nuclide or a formula should be`);
    if (!AMOUNT.test(amount)) throw invalid(`${word} needs an amount of 0 or more${amount && `, not "${amount}"`}`);
    pairs.push([word, Number(amount)]);
  }
  return pairs;
}

function massesOf(word: string): Masses {
  if (word.length > MAX_WORD) throw invalid(`a formula has at most ${MAX_WORD} characters`);
  const [, letters, hyphen, digits] = /^([A-Za-z]{1,2})(-?)(\d*)$/.exec(word) ?? [];
  const element = letters && ELEMENTS.get(letters[0].toUpperCase() + letters.slice(1).toLowerCase());
  if (!element) return formula(word);
  const { symbol, atomicNumber } = element;
  if (letters !== symbol && /^[A-Z]{2}$/.test(letters) && [...letters].every((letter) => ELEMENTS.has(letter))) {
    const compound = `${letters[0]}1${letters[1]}${digits || 1}`;
    // No element has an isotope as light as the 2 of CO2, but for the first few.
    if (Number(digits) > 0 && Number(digits) < atomicNumber && !hyphen) return formula(word);
    throw invalid(`${word} may be the element ${symbol} or a compound; write ${symbol}${digits} or ${compound}`);
  }
  if (word === "H2") throw invalid("H2 may be hydrogen gas or deuterium; write H or D");
  if (digits === "") return natural(element);
  const number = Number(digits);
  if (/^0\d/.test(digits)) throw invalid(`there is no nuclide ${word}`);
  if (number === 0) return [{ name: `${symbol}0`, zaid: 1000 * atomicNumber, fraction: weight(natural(element)) }];
  if (
    number >= atomicNumber && number <= 3 * atomicNumber + 2 &&
    (number > 1.5 * atomicNumber || symbol === "H" || symbol === "He")
  ) {
    return isotope(element, number);
  }
  // A few atoms are a molecule, such as O2 or S8. Any other number is a mistake, such as Fe5600 or U23.
  if (!hyphen && number <= 8) return scaled(natural(element), number);
  throw invalid(`there is no nuclide ${word}`);
}

function formula(word: string): Masses {
  const open: Masses[] = [[]];
  const unknown = (): Error => invalid(`"${word}" is not an element, a nuclide such as U235, or a formula such as H2O`);
  const shouted = /[a-z]/.test(word) ? undefined : /SI|NI|CU|SN|PB|BI|SB|NB/.exec(word)?.[0];
  if (shouted) {
    throw invalid(`${word} is all capitals; for the element, write ${shouted[0]}${shouted[1].toLowerCase()}`);
  }
  let read = 0;
  for (const [all, symbol, count] of word.matchAll(/(?:\(|([A-Z][a-z]?|\))(\d*\.?\d*))/gy)) {
    read += all.length;
    if (all === "(") {
      open.push([]);
      continue;
    }
    const element = ELEMENTS.get(symbol in HYDROGENS ? "H" : symbol);
    const part = symbol === ")"
      ? open.pop()
      : element && (symbol in HYDROGENS ? isotope(element, HYDROGENS[symbol]) : natural(element));
    // A count that starts with 0, as in C02, or is long, as in U235O2, is a slip.
    if (!part || open.length === 0 || /^(0\d|\d{3}|0?\.?0*$)/.test(count || "1")) throw unknown();
    open.at(-1)!.push(...scaled(part, Number(count || 1)));
  }
  if (read < word.length || open.length !== 1 || open[0].length === 0) throw unknown();
  return open[0];
}

function isotope({ symbol, atomicNumber, isotopes }: Element, massNumber: number): Masses {
  const known = isotopes.find((isotope) => isotope.massNumber === massNumber)?.mass;
  const mass = known ?? (symbol === "H" && massNumber === 3 ? TRITIUM_MASS : massNumber);
  return [{ name: `${symbol}${massNumber}`, zaid: 1000 * atomicNumber + massNumber, fraction: mass }];
}

function natural(element: Element): Masses {
  if (element.isotopes.length === 0) throw invalid(`${element.symbol} is not found in nature; name its nuclides`);
  return element.isotopes.flatMap(({ massNumber, abundance }) => scaled(isotope(element, massNumber), abundance));
}

function scaled(masses: Masses, factor: number): Masses {
  return masses.map((nuclide) => ({ ...nuclide, fraction: nuclide.fraction * factor }));
}

function weight(masses: Masses): number {
  return sum(masses.map(({ fraction }) => fraction));
}

/** Each nuclide once, with its share of the whole. */
function shares(masses: Masses): Nuclide[] {
  const merged = [...Map.groupBy(masses, ({ zaid }) => zaid).values()].map((alike) => ({
    ...alike[0],
    fraction: weight(alike),
  }));
  return scaled(merged, 1 / weight(masses)).filter(({ fraction }) => fraction > 0).sort((a, b) => a.zaid - b.zaid);
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
