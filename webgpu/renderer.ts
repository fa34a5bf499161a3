import { BilletError, messageOf } from "../ffi/billet_error.ts";
import { fontOf, glyphsOf } from "./font.ts";
import type { DisplayColor, DisplayImage, Frame, GeometryItem, OverlayItem } from "./frame.ts";
import { COLOR_FORMAT, DEPTH_FORMAT, Pipelines, SPRITE_FLOATS, type Technique, UNIFORM_BYTES } from "./pipelines.ts";
import { evaluate, projectFrame, type Projection, type Row } from "./projection.ts";
import { meshOf, pictureTexture, vertexBuffer } from "./upload.ts";

/** The textures that a frame of one size is drawn into. */
interface Targets {
  color: GPUTexture;
  depth: GPUTexture;
  /** With antialiasing, what is drawn into and then resolved into `color`. */
  multisampled?: GPUTexture;
}

/** What the items of one frame share while they are encoded. */
interface Encoding {
  frame: Frame;
  samples: number;
  pass: GPURenderPassEncoder;
  /** Destroyed once the frame is submitted. */
  garbage: (GPUBuffer | GPUTexture)[];
}

const ERROR_FILTERS = ["out-of-memory", "validation"] as const;
const WHITE: DisplayImage = { width: 1, height: 1, pixels: new Uint8Array([255, 255, 255, 255]) };
/** The pictures that never change: fonts, and the white of fills. */
const lastingPictures = new WeakMap<DisplayImage, GPUBindGroup>();

/** Draws frames into a texture, and reads them back. */
export class Renderer {
  readonly #device: GPUDevice;
  readonly #pipelines: Pipelines;
  #targets: Targets | undefined;
  /** Why the last frame was not drawn. WebGPU reports that late, and leaves the texture as it was. */
  #failure: Promise<GPUError | undefined> | undefined;
  #uniforms: { buffer: GPUBuffer; binding: GPUBindGroup } | undefined;

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#pipelines = Pipelines.of(device);
  }

  /** The last frame. */
  get texture(): GPUTexture | undefined {
    return this.#targets?.color;
  }

  render(frame: Frame, antialias: boolean): void {
    const device = this.#device;
    for (const filter of ERROR_FILTERS) device.pushErrorScope(filter);
    try {
      this.#submit(frame, antialias ? 4 : 1);
    } finally {
      this.#failure = Promise.all(ERROR_FILTERS.map(() => device.popErrorScope())).then((errors) => {
        const error = errors.find((error) => error !== null);
        // Those who watch the device hear of it too.
        if (error) device.dispatchEvent(new GPUUncapturedErrorEvent("uncapturederror", { error }));
        return error;
      });
    }
  }

  #submit(frame: Frame, samples: number): void {
    const projections = projectFrame(frame);
    const binding = this.#writeUniforms(frame, projections);
    const encoder = this.#device.createCommandEncoder();
    const pass = beginPass(encoder, this.#targetsFor(frame, samples), frame.background);
    const encoding: Encoding = { frame, samples, pass, garbage: [] };
    const sprites = frame.items.map((item) => item.type === "geometry" ? [] : spritesOf(item, frame));
    const spriteBuffer = vertexBuffer(this.#device, new Float32Array(sprites.flat()));
    let [slot, firstSprite] = [0, 0];
    frame.items.forEach((item, index) => {
      if (item.type === "geometry") {
        pass.setBindGroup(0, binding, [UNIFORM_BYTES * slot++]);
        this.#drawGeometry(encoding, item);
      } else if (sprites[index].length > 0) {
        const count = sprites[index].length / SPRITE_FLOATS;
        pass.setPipeline(this.#pipelines.sprite(samples));
        pass.setBindGroup(0, this.#pictureOf(encoding, item));
        pass.setVertexBuffer(0, spriteBuffer);
        pass.draw(4, count, 0, firstSprite);
        firstSprite += count;
      }
    });
    pass.end();
    this.#device.queue.submit([encoder.finish()]);
    for (const resource of [spriteBuffer, ...encoding.garbage]) resource.destroy();
  }

  /** Reads back the last frame; frames rendered after this call do not affect it. */
  async read(): Promise<DisplayImage> {
    const texture = this.#targets!.color;
    const { width, height } = texture;
    const bytesPerRow = Math.ceil(4 * width / 256) * 256;
    const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
    const buffer = this.#device.createBuffer({ size: bytesPerRow * height, usage });
    const encoder = this.#device.createCommandEncoder();
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
    this.#device.queue.submit([encoder.finish()]);
    try {
      const failure = await this.#failure;
      if (failure) throw new Error(failure.message);
      await buffer.mapAsync(GPUMapMode.READ);
      const padded = new Uint8Array(buffer.getMappedRange());
      const pixels = new Uint8Array(4 * width * height);
      for (let y = 0; y < height; y++) {
        pixels.set(padded.subarray(y * bytesPerRow, y * bytesPerRow + 4 * width), 4 * width * y);
      }
      buffer.unmap();
      return { width, height, pixels };
    } catch (cause) {
      throw new BilletError("device", `the graphics device could not draw the frame: ${messageOf(cause)}`, {
        cause,
      });
    } finally {
      buffer.destroy();
    }
  }

  close(): void {
    this.#dropTargets();
    this.#uniforms?.buffer.destroy();
  }

  #dropTargets(): void {
    for (const texture of Object.values(this.#targets ?? {})) texture?.destroy();
    this.#targets = undefined;
  }

  #targetsFor({ width, height }: Frame, sampleCount: number): Targets {
    const old = this.#targets?.depth;
    if (old?.width !== width || old.height !== height || old.sampleCount !== sampleCount) this.#dropTargets();
    const { RENDER_ATTACHMENT, COPY_SRC, TEXTURE_BINDING } = GPUTextureUsage;
    const make = (format: GPUTextureFormat, sampleCount: number, usage = 0): GPUTexture =>
      this.#device.createTexture({ size: [width, height], format, sampleCount, usage: usage | RENDER_ATTACHMENT });
    return this.#targets ??= {
      color: make(COLOR_FORMAT, 1, COPY_SRC | TEXTURE_BINDING),
      depth: make(DEPTH_FORMAT, sampleCount),
      multisampled: sampleCount > 1 ? make(COLOR_FORMAT, sampleCount) : undefined,
    };
  }

  #writeUniforms(frame: Frame, projections: Map<GeometryItem, Projection>): GPUBindGroup {
    const values = new Float32Array(Math.max(1, projections.size) * UNIFORM_BYTES / 4);
    [...projections].forEach(([item, projection], slot) => {
      if (item.drawable.vertexCount === 0) return;
      const { origin } = meshOf(this.#device, item.drawable);
      values.set(uniformsOf(item, projection, origin, frame), slot * UNIFORM_BYTES / 4);
    });
    if (!this.#uniforms || this.#uniforms.buffer.size < values.byteLength) {
      this.#uniforms?.buffer.destroy();
      const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
      const buffer = this.#device.createBuffer({ size: 2 * values.byteLength, usage });
      const entries = [{ binding: 0, resource: { buffer, size: UNIFORM_BYTES } }];
      this.#uniforms = {
        buffer,
        binding: this.#device.createBindGroup({ layout: this.#pipelines.drawLayout, entries }),
      };
    }
    this.#device.queue.writeBuffer(this.#uniforms.buffer, 0, values);
    return this.#uniforms.binding;
  }

  #drawGeometry({ pass, samples }: Encoding, item: GeometryItem): void {
    const { vertexCount, corners } = item.drawable;
    if (vertexCount === 0) return;
    const { vertices, normals } = meshOf(this.#device, item.drawable);
    const technique = techniqueOf(item);
    pass.setPipeline(this.#pipelines.geometry(technique, item.depthTest ?? false, samples, item.program));
    pass.setVertexBuffer(0, vertices);
    pass.setVertexBuffer(1, normals);
    if (technique === "wide" || technique === "point") pass.draw(4, vertexCount / corners);
    else pass.draw(vertexCount);
  }

  #pictureOf({ garbage }: Encoding, item: OverlayItem): GPUBindGroup {
    if (item.type === "image") {
      const texture = pictureTexture(this.#device, item.image);
      garbage.push(texture);
      return this.#pipelines.bindPicture(texture);
    }
    const image = item.type === "text" ? fontOf(item.size).atlas : WHITE;
    if (!lastingPictures.has(image)) {
      lastingPictures.set(image, this.#pipelines.bindPicture(pictureTexture(this.#device, image)));
    }
    return lastingPictures.get(image)!;
  }
}

function beginPass(encoder: GPUCommandEncoder, targets: Targets, background: DisplayColor): GPURenderPassEncoder {
  const { color, depth, multisampled } = targets;
  return encoder.beginRenderPass({
    colorAttachments: [{
      view: (multisampled ?? color).createView(),
      resolveTarget: multisampled && color.createView(),
      clearValue: tint(background, 1),
      loadOp: "clear",
      storeOp: "store",
    }],
    depthStencilAttachment: {
      view: depth.createView(),
      depthClearValue: 0,
      depthLoadOp: "clear",
      depthStoreOp: "store",
    },
  });
}

function techniqueOf({ drawable: { data: { kind } }, lineWidth, program }: GeometryItem): Technique {
  if (kind === "triangles") return "face";
  if (kind === "points") return program ? "rawPoint" : "point";
  return lineWidth > 1 && !program ? "wide" : "thin";
}

/** The fields of `Draw` in the WGSL. */
function uniformsOf(item: GeometryItem, { rows, planes, light }: Projection, origin: number[], frame: Frame): number[] {
  const shifted = (row: Row): Row => [row[0], row[1], row[2], evaluate(row, origin[0], origin[1], origin[2])];
  const matrix = rows.map(shifted);
  return [
    [0, 1, 2, 3].flatMap((column) => matrix.map((row) => row[column])),
    tint(item.color, Number(item.recolored)),
    [frame.width, frame.height, item.lineWidth, Number(item.dashed)],
    [...light, item.light ? 1 : 0],
    [...origin, planes.length],
    planes.flatMap(shifted),
  ].flat();
}

function spritesOf(item: OverlayItem, frame: Frame): number[] {
  const area = (x: number, y: number, width: number, height: number): number[] => {
    return [x / frame.width, y / frame.height, width / frame.width, height / frame.height];
  };
  if (item.type === "text") {
    const { width, height, ascent } = fontOf(item.size);
    return glyphsOf(item.text).flatMap((glyph, index) => [
      ...area(item.x + index * width, item.y - ascent, width, height),
      ...[glyph % 16 * width, (glyph >> 4) * height, width, height],
      ...tint(item.color, 1),
    ]);
  }
  const { width, height } = item.type === "image" ? item.image : WHITE;
  const color = item.type === "image" ? [1, 1, 1, 1] : tint(item.color, item.opacity);
  return [...area(item.x, item.y, item.width, item.height), 0, 0, width, height, ...color];
}

function tint([red, green, blue]: DisplayColor, alpha: number): number[] {
  return [red / 255, green / 255, blue / 255, alpha];
}
