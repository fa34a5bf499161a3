/** WGSL shaders and programs, with the life cycle that OpenGL gives them: compile, attach, link, use, destroy. */
import { BilletError } from "../../ffi/billet_error.ts";
import { DisplayManager } from "../../webgpu/display_manager.ts";
import type { DisplayProgram } from "../../webgpu/frame.ts";
import type { Gpu } from "../../webgpu/gpu.ts";
import { DRAW_WGSL } from "../../webgpu/shaders.ts";
import { openWatchedGpu } from "./graphics.ts";

const modules = new WeakMap<Shader, GPUShaderModule>();

/** One stage of a {@linkcode ShaderProgram}. */
export class Shader {
  /** The stage that it is for. */
  readonly stage: "vertex" | "fragment";
  /** Its WGSL, with one entry point for the stage. `DRAW_WGSL` is added unless it declares one of its names. */
  source: string;
  #log = "";

  /** Makes a shader that is not yet compiled. */
  constructor(stage: "vertex" | "fragment", source: string = "") {
    this.stage = stage;
    this.source = source;
  }

  /** Whether the last {@linkcode Shader.compile} succeeded. */
  get compiled(): boolean {
    return modules.has(this);
  }

  /** What the compiler said last. Line numbers are those of `source`. */
  get log(): string {
    return this.#log;
  }

  /** Compiles the source, and resolves to whether that succeeded. */
  async compile(): Promise<boolean> {
    const { module, log } = await compile(await openWatchedGpu(), this.stage, this.source);
    this.#log = log;
    if (module) modules.set(this, module);
    else modules.delete(this);
    return this.compiled;
  }
}

/**
 * A vertex and a fragment shader that a display manager can draw with.
 *
 * @example
 * ```ts
 * import { DisplayManager, tcl3d } from "../../mod.ts";
 *
 * using display = await DisplayManager.open();
 * using program = await tcl3d.ShaderProgram.build(
 *   "@vertex fn main(v: Vertex) -> @builtin(position) vec4f { return draw.matrix * vec4f(v.position, 1); }",
 *   "@fragment fn main() -> @location(0) vec4f { return vec4f(0, 1, 0, 1); }",
 * );
 * program.use(display);
 * ```
 */
export class ShaderProgram implements Disposable {
  /** The shader that is attached to each stage. A change takes effect at the next link. */
  readonly shaders: { vertex?: Shader; fragment?: Shader } = {};
  readonly #users = new Set<DisplayManager>();
  #executable: DisplayProgram | undefined;
  #linked = false;
  #log = "";
  #destroyed = false;

  /** Compiles and attaches both stages. Rejects with code `format` and the compiler's log. */
  static async compile(vertexSource: string, fragmentSource: string): Promise<ShaderProgram> {
    const program = new ShaderProgram();
    for (const shader of [new Shader("vertex", vertexSource), new Shader("fragment", fragmentSource)]) {
      if (!await shader.compile()) {
        throw new BilletError("format", `${shader.stage} shader compile error: ${shader.log}`);
      }
      program.shaders[shader.stage] = shader;
    }
    return program;
  }

  /** Compiles and links. */
  static async build(vertexSource: string, fragmentSource: string): Promise<ShaderProgram> {
    const program = await ShaderProgram.compile(vertexSource, fragmentSource);
    await program.link();
    return program;
  }

  /** Whether the last {@linkcode ShaderProgram.link} succeeded. */
  get linked(): boolean {
    return this.#linked;
  }

  /** Why the last link failed, or nothing. */
  get log(): string {
    return this.#log;
  }

  /** Whether it has been destroyed. */
  get destroyed(): boolean {
    return this.#destroyed;
  }

  /** The names of the vertex attributes that the vertex stage declares and reads. */
  get attributes(): string[] {
    const own = withoutComments(this.shaders.vertex?.source ?? "");
    const parameters = /@vertex\s+fn\s+\w+\s*\((.*?)\)\s*->/s.exec(own)?.[1] ?? "";
    const structs = [...withoutComments(complete(own)).matchAll(/struct\s+(\w+)\s*\{([^}]*)\}/g)];
    const taken = structs.filter(([, name]) => mentions(parameters, name)).map(([, , members]) => members);
    const inputs = [parameters, ...taken].flatMap((text) => [...text.matchAll(/@location\b[^:]*?(\w+)\s*:/g)]);
    return inputs.map(([, name]) => name).filter((name) => new RegExp(`\\b${name}\\b(?!\\s*:)`).test(own));
  }

  /** The names of the uniform variables that its sources mention. */
  get uniforms(): string[] {
    const names = Object.values(this.shaders).map(({ source }) => withoutComments(source)).flatMap((own) =>
      [...complete(own).matchAll(/var\s*<\s*uniform\s*>\s*(\w+)/g)].map(([, name]) => name)
        .filter((name) => mentions(own, name))
    );
    return [...new Set(names)];
  }

  /**
   * Checks that the stages fit each other and the displays. Rejects with code `format` and the log; displays that use
   * the program then keep its last good version.
   */
  async link(): Promise<void> {
    this.#checkAlive();
    const [vertex, fragment] = [this.shaders.vertex, this.shaders.fragment].map((each) => each && modules.get(each));
    const executable = vertex && fragment && { vertex: { module: vertex }, fragment: { module: fragment } };
    const problem = executable
      ? await DisplayManager.checkProgram(executable)
      : "a program needs a compiled vertex shader and a compiled fragment shader";
    [this.#linked, this.#log] = [problem === undefined, problem?.trim() ?? ""];
    if (!this.#linked) throw new BilletError("format", `shader program link error: ${this.#log}`);
    if (!this.#destroyed) this.#replace(executable);
  }

  /** Makes a display draw geometry with it from now on. Set the display's `program` to `undefined` to stop. */
  use(display: DisplayManager): void {
    this.#checkAlive();
    if (!this.#linked) throw new BilletError("state", "the shader program is not linked");
    if (!display.gpu) throw new BilletError("unsupported", `a ${display.type} display cannot run shaders`);
    display.program = this.#executable;
    this.#users.add(display);
  }

  /** Releases it. Displays that use it go back to their own shaders. */
  destroy(): void {
    this.#destroyed = true;
    this.#replace(undefined);
    this.#users.clear();
  }

  /** Destroys it. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  #replace(executable: DisplayProgram | undefined): void {
    for (const display of this.#users) if (display.program === this.#executable) display.program = executable;
    this.#executable = executable;
  }

  #checkAlive(): void {
    if (this.#destroyed) throw new BilletError("closed", "the shader program has been destroyed");
  }
}

async function compile(
  { device }: Gpu,
  stage: string,
  source: string,
): Promise<{ module?: GPUShaderModule; log: string }> {
  const bare = withoutComments(source);
  if (/^\s*#version\b|\bvoid\s+main\b/m.test(bare)) return { log: "this is GLSL, but WebGPU takes WGSL" };
  device.pushErrorScope("validation");
  const module = device.createShaderModule({ code: complete(source) });
  const error = await device.popErrorScope();
  if (error) return { log: error.message.trim().replace(/^Shader '' /, "") };
  const entries = bare.match(new RegExp(`@${stage}\\b`, "g"))?.length ?? 0;
  return entries === 1 ? { module, log: "" } : { log: `the source needs one @${stage} function, and has ${entries}` };
}

/** WGSL's declarations may come in any order, so ours go last and the user's line numbers hold. */
function complete(source: string): string {
  const declaresOurs = /\bstruct\s+(Vertex|Draw)\b|>\s*draw\s*:|\bfn\s+baseColor\b/.test(withoutComments(source));
  return declaresOurs ? source : `${source}\n${DRAW_WGSL}`;
}

function withoutComments(source: string): string {
  return source.replace(/\/\/[^\n]*|\/\*.*?\*\//gs, " ");
}

function mentions(text: string, name: string): boolean {
  return new RegExp(`\\b${name}\\b`).test(text);
}
