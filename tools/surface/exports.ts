/** The promises of a module's exports: names, signatures and members. */
import { type Doc, exportsOf, spell } from "./deno_doc.ts";

/** Who makes the values of a type: the user's program, or Billet. */
type Flow = "in" | "out";

/** Generic types that only hold their argument, which is followed as if it stood alone. */
const HOLDERS = ["Array", "ReadonlyArray", "Promise", "Readonly", "Partial", "Iterable", "AsyncGenerator", "Generator"];

class Promises {
  readonly lines: string[] = [];
  readonly #declared: Map<string, Doc>;
  readonly #written = new Set<string>();

  /** How many more names of types, one inside the other, are to be spelled out. */
  #depth: number;

  constructor(exported: [string, Doc][], depth: number) {
    this.#depth = depth;
    const types = exported.filter(([, { kind }]) => ["interface", "typeAlias", "class"].includes(kind!));
    const bare = types.map(([name, declaration]): [string, Doc] => [name.replace(/.*\./, ""), declaration]);
    this.#declared = new Map([...bare, ...types]);
    for (const [path, { kind, def = {} }] of exported) {
      this.lines.push(`${path} is exported: ${kind === "interface" || kind === "typeAlias" ? "type" : kind}`);
      if (kind === "function") this.#call(path, def, "in");
      else if (kind === "class" && def.extends) this.lines.push(`${path} extends ${spell(def.extends)}`);
      if (kind !== "function") this.#declaration(path, def, "out", kind === "typeAlias");
    }
  }

  #declaration(path: string, def: Doc, flow: Flow, isAlias: boolean): void {
    if (!def.tsType) return this.#members(path, def, flow);
    const target = this.#declared.get((def.tsType.value as Doc | undefined)?.typeName ?? "");
    if (isAlias && target) this.#declaration(path, target.def!, flow, target.kind === "typeAlias");
    else this.#type(path, def.tsType, flow, isAlias);
  }

  /** A union may grow if users give it or it has a name, and an object may gain members that users need not give. */
  #type(path: string, type: Doc | undefined, flow: Flow, open = flow === "in"): void {
    const { kind, value } = type ?? {};
    const { typeName = "", typeParams = [], tsType } = (value ?? {}) as Doc;
    if (kind === "typeLiteral") return this.#members(path, value as Doc, flow);
    if (kind === "parenthesized") return this.#type(path, value as Doc, flow, open);
    if (kind === "array") return this.#type(`${path}<Array>`, value as Doc, flow);
    if (kind === "typeRef" && HOLDERS.includes(typeName)) {
      return this.#type(`${path}<${typeName}>`, typeParams[0], flow);
    }
    if (kind === "fnOrConstructor") {
      return this.#call(path, { params: (value as Doc).params, returnType: tsType }, flow === "in" ? "out" : "in");
    }
    if (kind === "typeOperator" && tsType?.kind === "array") {
      if (flow === "in") this.lines.push(`${path} may be read-only`);
      return this.#type(path, tsType, flow);
    }
    if (kind === "intersection" || kind === "union") {
      for (const member of value as Doc[]) this.#type(path, member, flow, true);
    } else this.lines.push(`${path}: ${spell(type)}`);
    if (!open) this.#closed(path, type);
    this.#spellOut(path, type, flow);
    if (flow === "in") this.#writtenByUsers(typeName);
  }

  /** What Billet gives may gain a name among names, but no other kind of value, such as null. */
  #closed(path: string, type: Doc | undefined): void {
    const members = type?.kind === "union" ? type.value as Doc[] : [type];
    const kinds = members.map((each) => each?.kind === "keyword" ? spell(each) : each?.kind);
    this.lines.push(`${path} is only ${[...new Set(kinds)].sort().join(" or ")}`);
  }

  #spellOut(path: string, type: Doc | undefined, flow: Flow): void {
    const name = (type?.value as Doc | undefined)?.typeName ?? "";
    const { kind, def }: Doc = this.#declared.get(name) ??
      (/^(Omit|Pick)$/.test(name) ? { def: { extends: type } } : {});
    if (!def || kind === "class" || this.#depth === 0) return;
    this.#depth--;
    this.#declaration(path, def, flow, false);
    this.#depth++;
  }

  #writtenByUsers(name: string): void {
    const { kind, def } = this.#declared.get(name) ?? {};
    if (!def || kind === "class" || this.#written.has(name)) return;
    this.#written.add(name);
    this.#declaration(name, def, "in", kind === "typeAlias");
  }

  /** `flow` is that of the arguments. */
  #call(path: string, { params = [], returnType }: Doc, flow: Flow): void {
    const needed = params.findLastIndex(({ kind, optional }) => !optional && kind !== "assign" && kind !== "rest") + 1;
    for (let count = needed; flow === "in" && count <= params.length; count++) {
      this.lines.push(`${path} takes ${count} arguments`);
    }
    params.forEach(({ tsType, left }, index) => this.#type(`${path}(${index})`, tsType ?? left?.tsType, flow));
    if (returnType && spell(returnType) !== "void") this.#type(`${path}()`, returnType, flow === "in" ? "out" : "in");
  }

  /** Its own members and those that it inherits, so that one may move to a base. */
  #inherited(def: Doc, key: "properties" | "methods"): Doc[] {
    const bases = [def.extends ?? []].flat() as (Doc | string)[];
    const own = def[key] ?? [];
    return bases.flatMap((base) => {
      const { typeName, typeParams = [] } = typeof base === "string" ? { typeName: base } as Doc : base.value as Doc;
      const part = ["Omit", "Pick", "Partial"].includes(typeName!) ? (typeParams[0].value as Doc).typeName : typeName;
      const isListed = ({ name }: Doc): boolean => spell(typeParams[1]).includes(`"${name}"`);
      return this.#inherited(this.#declared.get(part!)?.def ?? {}, key)
        .filter((member) => typeName === "Omit" ? !isListed(member) : typeName !== "Pick" || isListed(member))
        .map((member) => typeName === "Partial" ? { ...member, optional: true } : member);
    }).filter(({ name }) => !own.some((member) => member.name === name)).concat(own);
  }

  #members(path: string, def: Doc, flow: Flow): void {
    const isPublic = ({ accessibility = "public", jsDoc }: Doc): boolean =>
      accessibility === "public" && !jsDoc?.tags?.some(({ kind }) => kind === "internal");
    const nameOf = ({ name, isStatic }: Doc): string => `${path}${isStatic ? "." : "#"}${name}`;
    const [properties, methods] = [this.#inherited(def, "properties"), this.#inherited(def, "methods")];
    for (const constructor of def.constructors?.filter(isPublic) ?? []) this.#call(`new ${path}`, constructor, "in");
    for (const property of properties.filter(isPublic)) {
      this.#type(nameOf(property), property.tsType, flow, flow === "in" || property.optional);
      if (!property.optional && flow === "out") this.lines.push(`${nameOf(property)} is present`);
      if (!property.readonly) this.lines.push(`${nameOf(property)} is writable`);
    }
    for (const method of methods.filter(isPublic)) {
      const signature = method.functionDef ?? method;
      if (method.kind === "getter") this.#members(path, { properties: [asProperty(method, signature)] }, "out");
      else if (method.kind === "setter") this.lines.push(`${nameOf(method)} is writable`);
      else this.#call(nameOf(method), signature, flow === "in" ? "out" : "in");
    }
    const required = [...properties, ...methods].filter(({ optional }) => !optional).map(({ name }) => name).sort();
    if (flow === "in") this.lines.push(`${path} requires [${required.join(", ")}]`);
  }
}

function asProperty({ name, isStatic }: Doc, { returnType }: Doc): Doc {
  return { name, isStatic, tsType: returnType, readonly: true };
}

/**
 * The promises of a module's exports, those inside namespaces too. `spelledOut` adds those that follow from them when
 * named types are written in place, so that a type may be given a name.
 */
export async function exportPromises(module: string, spelledOut = false): Promise<string[]> {
  return new Promises(await exportsOf(module), spelledOut ? 2 : 0).lines;
}
