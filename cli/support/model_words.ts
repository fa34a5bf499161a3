/** Telling files from objects in `FILE[:MATERIAL] [OBJECT…] [FILE[:MATERIAL] [OBJECT…]]…`. */
import { Database, type ModelFile, type PartMaterial } from "../../api/geometry/mod.ts";
import { InvalidValue } from "./command.ts";

const FOREIGN = /\.(stl|obj|ply|3mf|glb|gltf|step|stp|stpz|3dm|iges|igs)$/i;
const NATIVE = /\.(g|asc)$/i;

/** The files that the words name, each with the objects that follow it. An object of the first file is never a file. */
export async function modelFiles(file: string, words: readonly string[]): Promise<ModelFile[]> {
  const first = withMaterial(file), later = words.map(asFile);
  using db = later.some(Boolean) && !FOREIGN.test(first.path)
    ? await Database.open(first.path, { readOnly: true })
    : undefined;
  const files = [{ ...first, objects: [] as string[] }];
  for (const [index, word] of words.entries()) {
    const next = later[index];
    if (next && !db?.has(word.split("/").find(Boolean)!)) files.push({ ...next, objects: [] });
    else files.at(-1)!.objects.push(word);
  }
  return files;
}

/** The value parser of `--material`. */
export function partMaterial(text: string, earlier: PartMaterial[] | undefined): PartMaterial[] {
  const [, part, material] = /^(.*\S)\s*=\s*([^=]*[^=\s])\s*$/s.exec(text) ?? [];
  if (!part) throw new InvalidValue("It must be PART=MATERIAL, as in 'bolt*=Steel'.");
  return [...earlier ?? [], { part, material: nameOrId(material) }];
}

function nameOrId(text: string): string | number {
  return /^\d+$/.test(text) ? Number(text) : text;
}

/** Many objects are named like databases, so such a word is a file only if there is one. */
function asFile(word: string): ModelFile | undefined {
  if (!/\.\w+(:|$)/.test(word)) return undefined;
  const file = withMaterial(word);
  return FOREIGN.test(file.path) || NATIVE.test(file.path) && exists(file.path) ? file : undefined;
}

/** A colon after the name of a model starts its material, unless the whole word is a file. */
function withMaterial(word: string): ModelFile {
  if (!word.includes(":") || exists(word)) return { path: word };
  for (const { index } of word.matchAll(/(?<=..):/gs)) {
    const path = word.slice(0, index);
    if (FOREIGN.test(path) || NATIVE.test(path) || exists(path)) {
      return { path, material: nameOrId(word.slice(index + 1).trim()) };
    }
  }
  return { path: word };
}

function exists(path: string): boolean {
  try {
    return !Deno.statSync(path).isDirectory;
  } catch {
    return false;
  }
}
