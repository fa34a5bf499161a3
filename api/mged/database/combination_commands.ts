/** The commands that make and change combinations. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import type { Combination } from "../../geometry/database/objects.ts";
import {
  codeFields,
  codesOf,
  combine,
  createCombination,
  flattenCombination,
  liftRegion,
  placeMember,
  type RegionCodes,
  updateCombination,
  wrapCombination,
} from "../../geometry/edit/combinations.ts";
import { type Leaf, leavesOf, parseExpression } from "../../geometry/edit/members.ts";
import { removeMembers, requireFreeName } from "../../geometry/edit/names.ts";
import { entryOf, firstLeaf, pathMatrix, splitPath } from "../../geometry/edit/paths.ts";
import { push, pushWithCopies } from "../../geometry/edit/push.ts";
import { about, IDENTITY, multiply, rotation, scaling, translation } from "../../geometry/math/matrix.ts";
import type { Matrix } from "../../geometry/objects/mod.ts";
import type { CommandGroup, Session, SessionCommand } from "../../host/session.ts";
import { truthOf } from "../../support/truth.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { formatList, type TclValue } from "../../tcl/list.ts";
import { parseBoolean, parseColor, parseInteger, parseNumbers, readVector } from "../../tcl/numbers.ts";
import { buildRegionCommand } from "./build_region_command.ts";
import { firstOperatorDoubt, listOfMembers, memberLines, operator } from "./member_lines.ts";
import { existing, lines, SIGNS } from "./names.ts";
import { RegionDefaults } from "./region_defaults.ts";

/** Reads operators and names in turn, leaving out with a warning the names that do not exist. */
function memberPairs(db: Database, words: string[], context: CommandContext): Leaf[] {
  if (words.length % 2 !== 0) throw context.usageError("each member needs an operator and a name");
  const members: Leaf[] = [];
  for (let at = 0; at < words.length; at += 2) members.push({ op: operator(words[at]), name: words[at + 1] });
  return members.filter(({ name }) => existing(db, [name], context).length > 0);
}

/** Adds members as {@linkcode combine} does, and warns if a new combination starts by subtracting. */
function combineWarning(
  db: Database,
  name: string,
  members: Leaf[],
  context: CommandContext,
  codes?: RegionCodes,
): boolean {
  const made = combine(db, name, members, codes), doubt = made && firstOperatorDoubt(members);
  if (doubt) context.warn(`${context.name}: ${doubt}`);
  return made;
}

/** The fields that the words of `put_comb` stand for. The manual puts the region flag first, and today's MGED last. */
function combinationFields(args: string[], db: Database, context: CommandContext): Partial<Combination> {
  const flagFirst = truthOf(args[0]) !== undefined;
  const [flag, ...codes] = flagFirst ? args.slice(0, -4) : args.slice(4);
  const [color, shader, inherit, expression] = flagFirst ? args.slice(-4) : args;
  const region = parseBoolean(flag, "the region flag");
  if (region && codes.length !== 4) throw context.usageError("a region needs an id, an air code, a material and a los");
  // A group keeps the codes that it has, unless it is given four.
  const coded = region || (codes.length === 4 && codes.every((code) => /^[-+]?\d+$/.test(code)));
  const [regionId, airCode, materialId, los] = coded ? codes.map((code) => parseInteger(code, "each code")) : [];
  return {
    region: region || undefined,
    ...coded && codeFields({ regionId, airCode, materialId, los }),
    color: color.trim() === "" ? undefined : parseColor(color),
    shader: shader.trim() || undefined,
    inherit: parseBoolean(inherit, "inherit") || undefined,
    members: memberLines(expression, db),
  };
}

/** The last two names of a path that exists. */
function arcOf(db: Database, path: string, context: CommandContext): [string, string] {
  const names = splitPath(path);
  if (names.length < 2) throw context.usageError(`"${path}" must name a combination and its member, as a/b`);
  pathMatrix(db, path);
  return [names.at(-2)!, names.at(-1)!];
}

function arcMatrix([kind, ...numbers]: string[]): Matrix {
  if (kind === "translate" || kind === "xlate") return translation(readVector(numbers, kind));
  if (kind === "rot") return rotation(readVector(numbers, kind));
  if (kind === "scale") return scaling(parseNumbers(numbers, kind, 1)[0]);
  if (kind !== "scale_about") return parseNumbers([kind, ...numbers], "a matrix", 16);
  const [x, y, z, factor] = parseNumbers(numbers, kind, 4);
  return about([x, y, z], scaling(factor));
}

function setRegionFlag(session: Session, name: string, region: boolean): void {
  const defaults = session.state(RegionDefaults), fresh = region && !entryOf(session.db, name).region;
  updateCombination(session.db, name, { region: region || undefined, ...fresh && codeFields(defaults.codes) });
  if (fresh) defaults.advance();
}

const commands: SessionCommand[] = [
  command("g group:object object…", {
    summary: "Adds objects to a group by union, making it if need be.",
    run([name, ...members], context, { db }) {
      combine(db, name, existing(db, members, context).map((member) => ({ name: member })));
    },
  }),
  command("r region:object operator object…", {
    usage: "region operator object [operator object]…",
    summary: "Adds members to a region with u, - or +, making it with the codes of `regdef` if need be.",
    differences: "An unknown operator is an error, where MGED skips the member.",
    run([name, ...words], context, session) {
      const { db } = session, defaults = session.state(RegionDefaults), members = memberPairs(db, words, context);
      if (members.length === 0 && !db.has(name)) {
        throw new BilletError("not-found", `${name} was not made, since none of its members exists`);
      }
      if (!combineWarning(db, name, members, context, defaults.codes)) return;
      const report = defaults.advance(), { regionId } = defaults.codes;
      return regionId ? `Defaulting item number to ${regionId}\n${report}` : report;
    },
  }),
  buildRegionCommand,
  command("i object combination:object [operator]", {
    summary: "Adds an instance of an object to a combination, making it if need be.",
    differences: "The old manual's third word, an instance name, is accepted and not stored.",
    run([name, holder, sign = "u"], context, { db }) {
      entryOf(db, name);
      combineWarning(db, holder, [{ op: sign.length > 1 ? "union" : operator(sign), name }], context);
    },
  }),
  command("comb [-c|-r] [-S] [-w|-f|-l] [-d] name [operator object]…", {
    usage: "[-c|-r] [-S] name [operator object]…\n[-c|-r] -w|-f|-l name\n-d name",
    summary:
      "Adds members to a combination. -r makes it a region and -c a group; -S refuses an existing one; -w wraps " +
      "its members in NAME.c; -f flattens a tree of unions; -l makes it the only region in its tree; -d decimates its meshes.",
    differences: "-f keeps each solid where it was. -d leaves plates as they are.",
    run([flags, name, ...words], context, { db }) {
      if (flags.d) {
        if (words.length + Object.keys(flags).length > 1) throw context.usageError();
        return import("./bot_remake.ts").then(({ decimateTree }) => decimateTree(db, name, context));
      }
      const reshapes = Object.entries({ w: wrapCombination, f: flattenCombination, l: liftRegion })
        .filter(([flag]) => flag in flags);
      if (
        (flags.c && flags.r) || words.length + Object.keys(flags).length === 0 ||
        reshapes.length + Math.sign(words.length) > 1
      ) {
        throw context.usageError();
      }
      const members = memberPairs(db, words, context);
      db.transaction(() => {
        if (reshapes.length > 0) reshapes[0][1](db, name);
        else if (flags.S) requireFreeName(db, name);
        if (members.length > 0 || (flags.S && reshapes.length === 0)) combineWarning(db, name, members, context);
        if (flags.c || flags.r) updateCombination(db, name, { region: flags.r || undefined });
      });
    },
  }),
  command("c [-c|-g|-r] name [expression…]", {
    usage: "[-c|-r] name expression…\n-c|-r name",
    summary:
      "Makes a group, or with -r a region, from an expression with parentheses, in which + binds tightest. With " +
      "no expression, turns a combination into one or the other.",
    run([flags, name, ...words], context, session) {
      const { db } = session, defaults = session.state(RegionDefaults), region = flags.r ?? false;
      if (words.length + Object.keys(flags).length === 0) throw context.usageError();
      if (words.length === 0) return setRegionFlag(session, name, region);
      const members = parseExpression(words.join(" "));
      existing(db, leavesOf(members).map((leaf) => leaf.name), context);
      createCombination(db, name, members, region ? defaults.codes : undefined);
      return region ? defaults.advance() : "";
    },
  }),
  command("rm combination:object member:object…", {
    summary: "Takes members out of a combination.",
    differences: "A name that is not a member draws a warning. It is an error only if none is one.",
    run([name, ...members], context, { db }) {
      const removed = new Set(removeMembers(db, name, members));
      for (const absent of members.filter((each) => !removed.has(each))) {
        if (removed.size === 0) throw new BilletError("not-found", `${absent} is not a member of ${name}`);
        context.warn(`rm: ${absent} is not a member of ${name}`);
      }
      return lines(members.filter((each) => removed.has(each)).map((member) => `deleted ${name}/${member}`));
    },
  }),
  command("get_comb name", {
    summary: "Gives the name, Yes and four codes or No, the colour, shader, inheritance and members of a combination.",
    differences: "The order is the manual's; MGED 7.38 puts the region flag and codes last.",
    run([name], _, session) {
      const { db } = session;
      const combination: Combination = db.has(name)
        ? db.get(name, "comb")
        : { type: "comb", members: [], region: true, ...session.state(RegionDefaults).codes };
      const { region, color = [], shader = "", inherit } = combination, members = listOfMembers(name, combination);
      const { regionId, airCode, materialId, los } = codesOf(combination);
      const flag: TclValue[] = region ? ["Yes", regionId, airCode, materialId, los] : ["No"];
      const text = lines(
        members.map(({ op = "union", name, matrix = [] }) => ` ${SIGNS[op]} ${name}\t${formatList(matrix)}`),
      );
      return [name, ...flag, color, shader, inherit ? "Yes" : "No", text];
    },
  }),
  command("put_comb name word…", {
    usage: "name Yes|No [id air material los] color shader inherit members\n" +
      "name color shader inherit members Yes|No [id air material los]",
    summary: "Makes or replaces a combination from words such as `get_comb` gives.",
    differences: "It takes the manual's order as well as that of MGED 7.38. Codes after No are stored.",
    run([name, ...words], context, { db }) {
      if (words.length < 5 || words.length > 9) throw context.usageError();
      const fields = combinationFields(words, db, context);
      existing(db, leavesOf(fields.members!).map((leaf) => leaf.name), context);
      db.put(name, { ...db.has(name) ? db.get(name, "comb") : { type: "comb", members: [] }, ...fields });
      const doubt = firstOperatorDoubt(leavesOf(fields.members!));
      if (doubt) context.warn(`put_comb: ${doubt}`);
    },
  }),
  command("arced path:object kind how:rarc|lmul|rmul|rboth word…", {
    usage: "a/b matrix rarc|lmul|rmul m0 … m15\na/b matrix rarc|lmul|rmul translate|rot x y z\n" +
      "a/b matrix rarc|lmul|rmul scale factor\na/b matrix rarc|lmul|rmul scale_about x y z factor",
    summary: "Replaces the matrix of a member, or multiplies it on the left or the right. Lengths are millimetres.",
    differences: "The forms that MGED accepts and then ignores (color, material, rstack) are errors.",
    run([path, kind, how, ...words], context, { db }) {
      if (kind !== "matrix") throw context.usageError();
      const matrix = arcMatrix(words);
      placeMember(db, ...arcOf(db, path, context), (now) => {
        if (how === "lmul") return multiply(matrix, now);
        return how === "rmul" ? multiply(now, matrix) : how === "rarc" ? matrix : IDENTITY;
      });
    },
  }),
  command("putmat path:object [word…]", {
    usage: "a/b [I|m0 … m15]",
    summary: "Sets the matrix of a member, or gives it.",
    run([path, ...words], context, { db }) {
      const arc = arcOf(db, path, context);
      if (words.length === 0) return firstLeaf(db, ...arc).matrix ?? IDENTITY;
      placeMember(db, ...arc, () => words.join() === "I" ? IDENTITY : parseNumbers(words, "a matrix", 16));
    },
  }),
  command("copymat a/b c/d", {
    summary: "Gives the second member the matrix of the first.",
    run([from, to], context, { db }) {
      const { matrix = IDENTITY } = firstLeaf(db, ...arcOf(db, from, context));
      placeMember(db, ...arcOf(db, to, context), () => matrix);
    },
  }),
  command("push object…", {
    ignores: "[-d] [-P processors]",
    summary: "Moves the matrices below objects into their solids. If a solid is placed in two ways, nothing changes.",
    differences: "It warns of objects that it moved although something outside the tree uses them.",
    run(names, context, { db }) {
      const shared = push(db, names);
      if (shared.length > 0) context.warn(`push: these have moved where else they are used: ${shared.join(" ")}`);
    },
  }),
  command("xpush object", {
    summary: "As `push`, but copies what is placed in several ways or used elsewhere.",
    run([name], _, { db }) {
      pushWithCopies(db, name);
    },
  }),
];

export const combinationGroup: CommandGroup = { commands };
