import type { DisplayProgram } from "./frame.ts";
import { COPY_WGSL, GEOMETRY_WGSL, SPRITE_WGSL } from "./shaders.ts";

export const COLOR_FORMAT = "rgba8unorm";
export const DEPTH_FORMAT = "depth32float";
/** The size of `Draw` in the WGSL, which is also WebGPU's alignment for uniforms. */
export const UNIFORM_BYTES = 256;
/** Three floats of position and four bytes of colour. */
export const VERTEX_BYTES = 16;
/** Four floats each of area, source and tint. */
export const SPRITE_FLOATS = 12;

/** How vertices become pixels. `wide` and `point` draw a rectangle for each instance. */
export type Technique = "thin" | "wide" | "point" | "face" | "solid" | "cutSolid" | "rawPoint";

/** What a geometry pipeline does besides its technique. */
export interface Treatment {
  depthTest?: boolean;
  /** Whether it is blended by the pass's constant, and leaves the depth alone. */
  translucent?: boolean;
  program?: DisplayProgram;
}

const BY_CONSTANT: GPUBlendState = {
  color: { srcFactor: "constant", dstFactor: "one-minus-constant" },
  alpha: { srcFactor: "zero", dstFactor: "one" },
};

const POSITION_AND_COLOR: GPUVertexAttribute[] = [
  { shaderLocation: 0, offset: 0, format: "float32x3" },
  { shaderLocation: 1, offset: 12, format: "unorm8x4" },
];

function perVertex(normalStride: number): GPUVertexBufferLayout[] {
  return [
    { arrayStride: VERTEX_BYTES, attributes: POSITION_AND_COLOR },
    { arrayStride: normalStride, attributes: [{ shaderLocation: 2, offset: 0, format: "float32x3" }] },
  ];
}

function perInstance(vertices: number): GPUVertexBufferLayout[] {
  const attributes = Array.from({ length: vertices }).flatMap((_, vertex) =>
    POSITION_AND_COLOR.map(({ shaderLocation, offset, format }) => {
      return { shaderLocation: shaderLocation + 2 * vertex, offset: offset + VERTEX_BYTES * vertex, format };
    })
  );
  return [{ arrayStride: VERTEX_BYTES * vertices, stepMode: "instance", attributes }];
}

const TECHNIQUES: Record<Technique, [GPUPrimitiveTopology, string, string, GPUVertexBufferLayout[]]> = {
  thin: ["line-list", "thinVertex", "thinFragment", perVertex(0)],
  wide: ["triangle-strip", "wideVertex", "wideFragment", perInstance(2)],
  point: ["triangle-strip", "pointVertex", "wideFragment", perInstance(1)],
  face: ["triangle-list", "faceVertex", "faceFragment", perVertex(12)],
  solid: ["triangle-list", "solidVertex", "solidFragment", perVertex(12)],
  cutSolid: ["triangle-list", "solidVertex", "cutSolidFragment", perVertex(12)],
  rawPoint: ["point-list", "thinVertex", "thinFragment", perVertex(0)],
};

const all = new WeakMap<GPUDevice, Pipelines>();

/** The render pipelines of a device, each compiled on first use. */
export class Pipelines {
  readonly drawLayout: GPUBindGroupLayout;
  readonly pictureLayout: GPUBindGroupLayout;
  readonly #device: GPUDevice;
  readonly #modules = new Map<string, GPUShaderModule>();
  /** By a user's program, or by this object for the built-in ones; then by their settings. */
  readonly #compiled = new WeakMap<object, Map<string, GPURenderPipeline>>();

  static of(device: GPUDevice): Pipelines {
    if (!all.has(device)) all.set(device, new Pipelines(device));
    return all.get(device)!;
  }

  private constructor(device: GPUDevice) {
    this.#device = device;
    const entry = { binding: 0, visibility: GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT };
    this.drawLayout = device.createBindGroupLayout({ entries: [{ ...entry, buffer: { hasDynamicOffset: true } }] });
    this.pictureLayout = device.createBindGroupLayout({ entries: [{ ...entry, texture: {} }] });
  }

  geometry(technique: Technique, samples: number, treatment: Treatment): GPURenderPipeline {
    const { depthTest = false, translucent = false, program } = treatment;
    return this.#cached(program ?? this, `${technique} ${depthTest} ${translucent} ${samples}`, this.drawLayout, () => {
      const [topology, vertex, fragment, buffers] = TECHNIQUES[technique];
      const targets: GPUColorTargetState[] = [{ format: COLOR_FORMAT, blend: translucent ? BY_CONSTANT : undefined }];
      return {
        vertex: { ...program?.vertex ?? this.#stage(GEOMETRY_WGSL, vertex), buffers },
        fragment: { ...program?.fragment ?? this.#stage(GEOMETRY_WGSL, fragment), targets },
        primitive: { topology, cullMode: vertex === "solidVertex" ? "back" : "none" },
        // Faces are pushed back a little, so that lines which lie on them show.
        depthStencil: {
          ...depthState(depthTest),
          depthWriteEnabled: depthTest && !translucent,
          depthBiasSlopeScale: topology === "triangle-list" ? -1 : 0,
        },
        multisample: { count: samples },
      };
    });
  }

  /** `depth` is whether the pass has a depth buffer. */
  sprite(samples: number, depth: boolean): GPURenderPipeline {
    return this.#cached(this, `sprite ${samples} ${depth}`, this.pictureLayout, () => {
      const attributes = [0, 1, 2].map((at): GPUVertexAttribute => {
        return { shaderLocation: at, offset: 16 * at, format: "float32x4" };
      });
      const blend: GPUBlendState = {
        color: { srcFactor: "src-alpha", dstFactor: "one-minus-src-alpha" },
        alpha: { srcFactor: "zero", dstFactor: "one" },
      };
      return {
        vertex: {
          ...this.#stage(SPRITE_WGSL, "spriteVertex"),
          buffers: [{ arrayStride: 4 * SPRITE_FLOATS, stepMode: "instance", attributes }],
        },
        fragment: { ...this.#stage(SPRITE_WGSL, "spriteFragment"), targets: [{ format: COLOR_FORMAT, blend }] },
        primitive: { topology: "triangle-strip" },
        depthStencil: depth ? depthState(false) : undefined,
        multisample: { count: samples },
      };
    });
  }

  copy(format: GPUTextureFormat): GPURenderPipeline {
    return this.#cached(this, `copy ${format}`, this.pictureLayout, () => ({
      vertex: this.#stage(COPY_WGSL, "copyVertex"),
      fragment: { ...this.#stage(COPY_WGSL, "copyFragment"), targets: [{ format }] },
    }));
  }

  /** Binds a texture for the sprite and copy pipelines. */
  bindPicture(texture: GPUTexture): GPUBindGroup {
    const entries = [{ binding: 0, resource: texture.createView() }];
    return this.#device.createBindGroup({ layout: this.pictureLayout, entries });
  }

  #stage(code: string, entryPoint: string): GPUProgrammableStage {
    if (!this.#modules.has(code)) this.#modules.set(code, this.#device.createShaderModule({ code }));
    return { module: this.#modules.get(code)!, entryPoint };
  }

  #cached(
    owner: object,
    key: string,
    bindings: GPUBindGroupLayout,
    describe: () => Omit<GPURenderPipelineDescriptor, "layout">,
  ): GPURenderPipeline {
    if (!this.#compiled.has(owner)) this.#compiled.set(owner, new Map());
    const compiled = this.#compiled.get(owner)!;
    if (!compiled.has(key)) {
      const layout = this.#device.createPipelineLayout({ bindGroupLayouts: [bindings] });
      compiled.set(key, this.#device.createRenderPipeline({ ...describe(), layout }));
    }
    return compiled.get(key)!;
  }
}

function depthState(test: boolean): GPUDepthStencilState {
  return { format: DEPTH_FORMAT, depthWriteEnabled: test, depthCompare: test ? "greater-equal" : "always" };
}

/** Why displays cannot draw with a program, or undefined if they can. */
export async function linkProgram(device: GPUDevice, program: DisplayProgram): Promise<string | undefined> {
  device.pushErrorScope("validation");
  // The copy keeps a pipeline that failed out of the program's cache.
  Pipelines.of(device).geometry("face", 1, { depthTest: true, program: { ...program } });
  return (await device.popErrorScope())?.message;
}
