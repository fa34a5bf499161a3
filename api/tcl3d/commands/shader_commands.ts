/** Shaders and programs, which scripts know by number. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import type { SessionCommand } from "../../host/session.ts";
import { decodeText } from "../../support/decode_text.ts";
import type { CommandResult } from "../../tcl/command.ts";
import { parseList } from "../../tcl/list.ts";
import { readFile } from "../files.ts";
import { Shader, ShaderProgram } from "../shader_program.ts";
import { declare } from "./declare.ts";
import { displayOf } from "./displays.ts";
import { readablePath } from "./file_commands.ts";
import { enumName, GL_ENUMS } from "./gl_enums.ts";
import { moded } from "./mode_commands.ts";

/** A session's shaders and programs. A deleted one keeps its number, so that its status can be asked for. */
class GlObjects implements Disposable {
  readonly #live = new Map<string, Shader | ShaderProgram>();
  #count = 0;

  add(object: Shader | ShaderProgram): number {
    this.#live.set(String(++this.#count), object);
    return this.#count;
  }

  wasDeleted(id: string): boolean {
    return /^[1-9]\d*$/.test(id) && Number(id) <= this.#count && !this.#live.has(id);
  }

  any(id: string): Shader | ShaderProgram {
    const object = this.#live.get(id);
    if (object) return object;
    if (this.wasDeleted(id)) throw new BilletError("closed", `shader or program ${id} has been destroyed`);
    throw new BilletError("not-found", `there is no shader or program "${id}"`);
  }

  shader(id: string): Shader {
    const object = this.any(id);
    if (object instanceof Shader) return object;
    throw invalid(`${id} is a program, not a shader`);
  }

  /** By its number, or by its dictionary. */
  program(word: string): ShaderProgram {
    const object = this.any(/\s/.test(word) ? entriesOf(word).get("program") ?? word : word);
    if (object instanceof ShaderProgram) return object;
    throw invalid(`${word} is a shader, not a program`);
  }

  delete(id: string): void {
    const object = this.wasDeleted(id) ? undefined : this.any(id);
    if (object instanceof ShaderProgram) object.destroy();
    this.#live.delete(id);
  }

  [Symbol.dispose](): void {
    for (const id of this.#live.keys()) this.delete(id);
  }
}

const SOURCES = "vertexSource controlSource evaluationSource geometrySource fragmentSource";

const SHADER_STATES: Record<string, (shader: Shader) => number | boolean> = {
  GL_SHADER_TYPE: ({ stage }) => GL_ENUMS[`GL_${stage.toUpperCase()}_SHADER`],
  GL_COMPILE_STATUS: ({ compiled }) => compiled,
  GL_INFO_LOG_LENGTH: ({ log }) => cLength(log),
  GL_SHADER_SOURCE_LENGTH: ({ source }) => cLength(source),
};

const PROGRAM_STATES: Record<string, (program: ShaderProgram) => number | boolean> = {
  GL_LINK_STATUS: ({ linked }) => linked,
  GL_VALIDATE_STATUS: ({ linked }) => linked,
  GL_INFO_LOG_LENGTH: ({ log }) => cLength(log),
  GL_ATTACHED_SHADERS: ({ shaders }) => Object.keys(shaders).length,
  GL_ACTIVE_ATTRIBUTES: ({ attributes }) => attributes.length,
  GL_ACTIVE_ATTRIBUTE_MAX_LENGTH: ({ attributes }) => Math.max(0, ...attributes.map(cLength)),
  GL_ACTIVE_UNIFORMS: ({ uniforms }) => uniforms.length,
  GL_ACTIVE_UNIFORM_MAX_LENGTH: ({ uniforms }) => Math.max(0, ...uniforms.map(cLength)),
};

export const shaderCommands: SessionCommand[] = [
  gl(
    `tcl3dOglCompileProgram ${SOURCES} = ShaderProgram`,
    "Compiles WGSL into a dictionary of `program`, `vertex` and `fragment`. The three middle sources must be empty.",
    async (objects, sources) => dictionaryOf(objects, await ShaderProgram.compile(...stagesOf(sources))),
  ),
  gl(`tcl3dOglBuildProgram ${SOURCES} = ShaderProgram`, "Compiles and links.", async (objects, sources) => {
    return dictionaryOf(objects, await ShaderProgram.build(...stagesOf(sources)));
  }),
  gl("tcl3dOglLinkProgram programDict = ShaderProgram", "Links, or fails with the log.", (objects, [dictionary]) => {
    return objects.program(dictionary).link();
  }),
  gl("tcl3dOglDestroyProgram programDict = ShaderProgram", "Destroys it and its shaders.", (objects, [dictionary]) => {
    for (const id of entriesOf(dictionary).values()) objects.delete(id);
  }),
  gl("tcl3dOglShaderSource shaderId shaderString = Shader", "Sets a shader's source.", (objects, [id, source]) => {
    objects.shader(id).source = source;
  }),
  gl("tcl3dOglGetShaderSource shader = Shader", "A shader's source.", (objects, [id]) => objects.shader(id).source),
  gl("tcl3dOglGetShaderInfoLog shader = Shader", "The compiler's log.", (objects, [id]) => objects.shader(id).log),
  gl(
    "tcl3dOglGetProgramInfoLog program = ShaderProgram",
    "The link's log.",
    (objects, [id]) => objects.program(id).log,
  ),
  gl("tcl3dOglGetInfoLogARB object = Shader", "The log of either.", (objects, [id]) => objects.any(id).log),
  gl("tcl3dOglGetShaderState shader status = Shader", "Each status in the manual.", (objects, [id, status]) => {
    return stateOf(SHADER_STATES, status, objects.wasDeleted(id), () => objects.shader(id));
  }),
  gl(
    "tcl3dOglGetProgramState program status = ShaderProgram",
    "Each status in the manual. An attribute or uniform is active if the source names it.",
    (objects, [id, status]) => stateOf(PROGRAM_STATES, status, objects.wasDeleted(id), () => objects.program(id)),
  ),
  declare("tcl3dOglReadShaderFile pathName:file", "A UTF-8 or UTF-16 file's text.", async ([path], context) => {
    return decodeText(await readFile(await readablePath(path, context))).replace(/\r\n?/g, "\n");
  }),
  moded(declare(
    "glUseProgram program = ShaderProgram",
    "Makes the current display draw geometry with a program, or with its own shaders for 0.",
    ([id], _, session) => {
      if (id === "0") displayOf(session).program = undefined;
      else session.state(GlObjects).program(id).use(displayOf(session));
    },
  )),
  gl("glCreateShader type = Shader", "A new `GL_VERTEX_SHADER` or `GL_FRAGMENT_SHADER`.", (objects, [type]) => {
    const stage = /^GL_(VERTEX|FRAGMENT)_SHADER$/.exec(enumName(type))?.[1].toLowerCase();
    if (!stage) throw new BilletError("unsupported", `WebGPU draws with vertex and fragment shaders only, not ${type}`);
    return objects.add(new Shader(stage as Shader["stage"]));
  }),
  gl("glCompileShader shader = Shader", "Compiles. A failure shows in the status and log.", async (objects, [id]) => {
    await objects.shader(id).compile();
  }),
  gl("glCreateProgram = ShaderProgram", "A new, empty program.", (objects) => objects.add(new ShaderProgram())),
  gl("glAttachShader program shader = ShaderProgram", "Attaches a shader to its stage.", (objects, [program, id]) => {
    objects.program(program).shaders[objects.shader(id).stage] = objects.shader(id);
  }),
  gl(
    "glLinkProgram program = ShaderProgram",
    "Links. A failure shows in the status and log.",
    async (objects, [id]) => {
      await objects.program(id).link().catch((error) => {
        if (!(error instanceof BilletError && error.code === "format")) throw error;
      });
    },
  ),
  {
    ...gl("glDeleteProgram object = ShaderProgram", "Destroys a program or a shader.", (all, [id]) => all.delete(id)),
    aliases: ["glDeleteShader"],
  },
];

function gl(
  synopsis: string,
  summary: string,
  run: (objects: GlObjects, args: string[]) => CommandResult | Promise<CommandResult>,
): SessionCommand {
  return moded(declare(synopsis, summary, (args, _, session) => run(session.state(GlObjects), args as string[])));
}

function stagesOf([vertex, control, evaluation, geometry, fragment]: string[]): [string, string] {
  if (control || evaluation || geometry) {
    throw new BilletError("unsupported", "WebGPU has no tessellation or geometry shaders; leave those sources empty");
  }
  if (!vertex || !fragment) throw invalid("both a vertex and a fragment shader source must be given");
  return [vertex, fragment];
}

function dictionaryOf(objects: GlObjects, program: ShaderProgram): (string | number)[] {
  return Object.entries({ program, ...program.shaders }).flatMap(([key, object]) => [key, objects.add(object)]);
}

function entriesOf(dictionary: string): Map<string, string> {
  const words = parseList(dictionary);
  if (words.length % 2 === 1) throw invalid(`"${dictionary}" is not a program dictionary`);
  return new Map(words.flatMap((word, at) => at % 2 === 0 ? [[word, words[at + 1]] as const] : []));
}

function stateOf<Subject>(
  states: Record<string, (subject: Subject) => number | boolean>,
  status: string,
  deleted: boolean,
  find: () => Subject,
): number | boolean {
  const name = enumName(status);
  if (name === "GL_DELETE_STATUS") return deleted || !find();
  if (Object.hasOwn(states, name)) return states[name](find());
  throw invalid(`bad status "${status}": must be GL_DELETE_STATUS, ${Object.keys(states).join(", ")}`);
}

/** OpenGL counts bytes with the closing zero, but gives 0 for no text. */
function cLength(text: string): number {
  return text === "" ? 0 : new TextEncoder().encode(text).length + 1;
}
