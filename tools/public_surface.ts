/**
 * What users may rely on, as a list of one-line promises. An addition only adds lines; a removal or an incompatible
 * change takes a line away. Run as `deno task snapshot`, this rewrites the list that the tests hold Billet to.
 */
import { join } from "node:path";
import type { Command } from "npm:commander@14.0.2";
import { allCommands } from "../cli/support/commander.ts";
import { ROOT, run } from "./files.ts";

export const SNAPSHOT: string = join(ROOT, "tests/install/public_surface.txt");

/** A part of the output of `deno doc --json`: only the fields that are read by name. */
interface Doc {
  kind?: string;
  name?: string;
  value?: unknown;
  optional?: boolean;
  readonly?: boolean;
  isStatic?: boolean;
  accessibility?: string;
  jsDoc?: { tags?: Doc[] };
  extends?: unknown;
  def?: Doc;
  functionDef?: Doc;
  tsType?: Doc;
  returnType?: Doc;
  left?: Doc;
  params?: Doc[];
  declarations?: Doc[];
  elements?: Doc[];
  constructors?: Doc[];
  properties?: Doc[];
  methods?: Doc[];
}

/** Fields that say nothing about a type. */
const NOISE = ["repr", "location", "jsDoc", "resolution"];

/** A type as short text that is the same wherever, and with whatever comments, it is declared. */
function spell(node: unknown): string {
  if (Array.isArray(node)) return node.map(spell).join(", ");
  if (typeof node !== "object" || node === null) return String(node ?? "unknown");
  const { kind, value, name, tsType } = node as Doc;
  const fields = value as Record<string, unknown>;
  if (kind === "keyword") return spell(value);
  if (kind === "literal" && !fields.tsTypes) return JSON.stringify(fields[fields.kind as string]);
  if (kind === "array" && value) return `Array<${spell(value)}>`;
  if (kind === "tuple") return `[${spell(value)}]`;
  if (kind === "union") return (value as Doc[]).map(spell).sort().join(" | ");
  if (kind === "typeRef") return `${fields.typeName}${fields.typeParams ? `<${spell(fields.typeParams)}>` : ""}`;
  if (kind === "typeOperator") return `${fields.operator} ${spell(fields.tsType)}`;
  if (kind === "fnOrConstructor") return `(${spell(fields.params)}) => ${spell(fields.tsType)}`;
  if (kind === "identifier" || (name && tsType)) return `${kind ? "" : `${name}: `}${spell(tsType)}`;
  const kept = Object.entries(node).filter(([key]) => key !== "kind" && !NOISE.includes(key));
  return `${kind ?? ""}{${kept.map(([, field]) => spell(field)).join("; ")}}`;
}

/** A union may grow where `open`, and an object type may gain members anywhere. */
function* typePromises(path: string, type: Doc | undefined, open: boolean): Generator<string> {
  if (type?.kind === "typeLiteral") {
    yield* memberPromises(path, type.value as Doc);
  } else if (type?.kind === "parenthesized") {
    yield* typePromises(path, type.value as Doc, open);
  } else if (type?.kind === "intersection" || (type?.kind === "union" && open)) {
    for (const member of type.value as Doc[]) yield* typePromises(path, member, open);
  } else {
    yield `${path}: ${spell(type)}`;
  }
}

function* callPromises(path: string, { params = [], returnType }: Doc): Generator<string> {
  const needed = params.findLastIndex(({ kind, optional }) => !optional && kind !== "assign" && kind !== "rest") + 1;
  for (let count = needed; count <= params.length; count++) yield `${path} takes ${count} arguments`;
  for (const [index, parameter] of params.entries()) {
    yield* typePromises(`${path}(${index})`, parameter.tsType ?? parameter.left?.tsType, true);
  }
  if (returnType) yield* typePromises(`${path}()`, returnType, false);
}

function* memberPromises(path: string, { constructors = [], properties = [], methods = [] }: Doc): Generator<string> {
  const isPublic = ({ accessibility = "public", jsDoc }: Doc): boolean =>
    accessibility === "public" && !jsDoc?.tags?.some(({ kind }) => kind === "internal");
  const nameOf = ({ name, isStatic }: Doc): string => `${path}${isStatic ? "." : "#"}${name}`;
  for (const constructor of constructors.filter(isPublic)) yield* callPromises(`new ${path}`, constructor);
  for (const property of properties.filter(isPublic)) {
    yield* typePromises(nameOf(property), property.tsType, true);
    yield `${nameOf(property)} is ${property.optional ? "optional" : "present"}`;
    if (!property.readonly) yield `${nameOf(property)} is writable`;
  }
  for (const method of methods.filter(isPublic)) {
    const signature = method.functionDef ?? method;
    if (method.kind === "getter") yield* typePromises(nameOf(method), signature.returnType, true);
    else if (method.kind === "setter") yield `${nameOf(method)} is writable`;
    else yield* callPromises(nameOf(method), signature);
  }
  // Users write these objects, so a new member must be optional.
  const required = properties.filter(({ optional }) => !optional).map(({ name }) => name).sort();
  if (path.endsWith("Options")) yield `${path} requires [${required.join(", ")}]`;
}

function* symbolPromises(symbols: Doc[], prefix = ""): Generator<string> {
  for (const { name, declarations = [] } of symbols) {
    const path = prefix + name;
    for (const { kind, def = {}, declarationKind } of declarations as (Doc & { declarationKind: string })[]) {
      if (declarationKind !== "export") continue;
      yield `${path} is exported: ${kind === "interface" || kind === "typeAlias" ? "type" : kind}`;
      for (const base of [def.extends ?? []].flat()) yield `${path} extends ${spell(base)}`;
      if (kind === "namespace") yield* symbolPromises(def.elements ?? [], `${path}.`);
      else if (kind === "function") yield* callPromises(path, def);
      else if (def.tsType) yield* typePromises(path, def.tsType, true);
      else yield* memberPromises(path, def);
    }
  }
}

/** The promises of a module's exports. */
export async function apiPromises(module: string): Promise<string[]> {
  const { nodes } = JSON.parse(await run(Deno.execPath(), ["doc", "--json", module]));
  return Object.values<{ symbols: Doc[] }>(nodes).flatMap(({ symbols }) => [...symbolPromises(symbols)]);
}

/** The promises of a subcommand's arguments and flags. */
export function* commandPromises(command: Command): Generator<string> {
  const path = `billet ${command.name()}`;
  const parameters = command.registeredArguments;
  const needed = parameters.filter(({ required }) => required).length;
  for (let count = needed; count <= parameters.length; count++) yield `${path} takes ${count} arguments`;
  if (parameters.at(-1)?.variadic) yield `${path} takes more arguments`;
  for (const choice of parameters.flatMap(({ argChoices = [] }) => argChoices)) yield `${path} takes ${choice}`;
  yield `${path} requires [${command.options.filter(({ mandatory }) => mandatory).map((option) => option.name())}]`;
  for (const { short, long, required, optional, argChoices = [], defaultValue } of command.options) {
    for (const flag of [short, long].filter(Boolean)) {
      if (!required) yield `${path} ${flag}`;
      if (required || optional) yield `${path} ${flag} VALUE`;
    }
    for (const choice of argChoices) yield `${path} ${long ?? short} takes ${choice}`;
    if (defaultValue !== undefined) yield `${path} ${long ?? short} defaults to ${JSON.stringify(defaultValue)}`;
  }
}

/** Every promise that this checkout keeps. */
export async function publicSurface(): Promise<string[]> {
  const [api, commands] = await Promise.all([apiPromises("mod.ts"), allCommands()]);
  return [...new Set([...api, ...commands.flatMap((command) => [...commandPromises(command)])])].sort();
}

if (import.meta.main) await Deno.writeTextFile(SNAPSHOT, `${(await publicSurface()).join("\n")}\n`);
