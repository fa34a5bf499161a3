import type { CommandGroup, Session } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { parseNumbers } from "../../tcl/numbers.ts";
import { addCoil, type CoilSection, fitLength } from "./coil.ts";
import { patternCommands } from "./pattern_commands.ts";
import { addTire } from "./tire.ts";

const INCH = 25.4;

const COIL =
  "[-d diameter:number] [-w wire:number] [-H helix_angle:angle] [-p pitch:number] [-n turns:1..] [-s cap:0..3] [-e cap:0..3] [-S section…] [-l length:number] [-L] [name]";

function coil([flags, name = "coil"]: Arguments<typeof COIL>, context: CommandContext, { db }: Session): string {
  const { d: diameter = 10 * (flags.w ?? 100), w: wire = diameter / 10, n: turns = 30, H: helix = 0 } = flags;
  const given = flags.S?.map((text): CoilSection => {
    const [turns, diameter, wire, helix, pitch, hand] = parseNumbers(text, "a section", 6);
    return { turns, diameter, wire, helix, pitch, hand };
  }) ?? [{ turns, diameter, wire, helix, pitch: flags.p ?? wire, hand: flags.L ? -1 : 1 }];
  const warnings = given.some(({ pitch, wire }) => pitch < wire) ? ["the pitch was raised to the wire's diameter"] : [];
  const sections = given.map((section) => ({ ...section, pitch: Math.max(section.pitch, section.wire) }));
  const clamped = flags.l !== undefined && !flags.S;
  if (flags.l !== undefined && flags.S) warnings.push("-l has no effect on sections");
  if (clamped && (flags.s || flags.e || helix)) warnings.push("a coil of a given length has no caps or helix angle");
  const made = clamped
    ? addCoil(db, name, [fitLength(sections[0], flags.l!)], [0, 0])
    : addCoil(db, name, sections, [flags.s ?? 0, flags.e ?? 0]);
  for (const warning of [...warnings, ...made]) context.warn(`coil: ${warning}`);
  return name;
}

const TIRE =
  "[-d size] [-W mm:number] [-R ratio:number] [-D inches:number] [-j inches:number] [-s mm:number] [-u mm:number] [-p pattern:0..2] [-t shape:0..2] [-g 32nds:number] [-c count:3..] [-w 0|1:boolean] [-n name] [-a] [name]";

function tire([flags, operand]: Arguments<typeof TIRE>, context: CommandContext, { db }: Session): string {
  const code = /^[A-Z]{0,2}(\d+)[^\d.](\d+)[^\d.](\d+(?:\.5)?)$/.exec(flags.d ?? "215/55R17")?.slice(1).map(Number);
  if (!code) throw context.usageError(`a tyre's size is like 215/55R17, not "${flags.d}"`);
  const [width, ratio, rim] = [flags.W ?? code[0], flags.R ?? code[1], flags.D ?? code[2]];
  const stem = flags.n ?? operand, [pattern, shape] = [flags.p || flags.t, flags.t || flags.p];
  const name = stem !== undefined && !flags.a
    ? stem
    : `${stem ?? "tire"}-${Math.trunc(width)}-${Math.trunc(ratio)}R${Math.trunc(rim)}`;
  addTire(db, name, {
    width,
    ratio,
    rimDiameter: rim * INCH,
    rimWidth: flags.j ? flags.j * INCH : undefined,
    widestAt: flags.s || undefined,
    thickness: flags.u || undefined,
    tread: pattern && shape ? { pattern, shape, count: flags.c ?? 30, depth: (flags.g ?? 11) / 32 * INCH } : undefined,
    wheel: flags.w ?? true,
  });
  return name;
}

export const generatorGroup: CommandGroup = {
  commands: [
    command(`coil ${COIL}`, {
      anywhere: true,
      summary: "Makes [a spring](generators.md#coil) along z, in millimetres, and gives its name.",
      differences: "Bends that would not fit are tightened, where MGED makes no pipe.",
      run: coil,
    }),
    command(`tire ${TIRE}`, {
      anywhere: true,
      spellings: {
        "--obj-name": "n",
        "--wheel": "w",
        "--dimensions": "d",
        "--ISO": "d",
        "--width": "W",
        "--aspect-ratio": "R",
        "--rim-diameter": "D",
        "--tread-depth": "g",
        "--hub-width": "j",
        "--max-sidewall-radius": "s",
        "--tire-thickness": "u",
        "--tread-pattern": "p",
        "--tread-pattern-cnt": "c",
        "--tread-shape": "t",
      },
      summary: "Makes [a tyre](generators.md#tire) with its air and wheel, and gives its name.",
      differences: "Sizes that make no valid solid are an error. `-a` works as the manual says.",
      run: tire,
    }),
    ...patternCommands,
  ],
};
