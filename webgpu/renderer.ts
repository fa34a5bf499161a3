import { BilletError, messageOf } from "../ffi/billet_error.ts";
import { samePicture, spritesOf, techniqueOf, tint, uniformsOf, WHITE } from "./encoding.ts";
import { fontOf } from "./font.ts";
import type { DisplayColor, DisplayImage, Frame, GeometryItem, OverlayItem } from "./frame.ts";
import { COLOR_FORMAT, DEPTH_FORMAT, Pipelines, SPRITE_FLOATS, UNIFORM_BYTES } from "./pipelines.ts";
import { projectFrame, type Projection } from "./projection.ts";
import { meshOf, pictureTexture, vertexBuffer } from "./upload.ts";

/** The textures that a frame of one size is drawn into. */
interface Targets {
  color: GPUTexture;
  depth: GPUTexture;
  /** With antialiasing, what is drawn into and then resolved into `backdrop`. */
  multisampled?: GPUTexture;
  /** The frame up to its last geometry. */
  backdrop?: GPUTexture;
}

/** What the items of one pass share while they are encoded. */
interface Encoding {
  frame: Frame;
  samples: number;
  /** Whether the pass has a depth buffer, without which it draws no geometry. */
  depth: boolean;
  pass: GPURenderPassEncoder;
  /** The pictures that it has uploaded. */
  pictures: Map<DisplayImage, GPUBindGroup>;
  /** Destroyed once the frame is submitted. */
  garbage: (GPUBuffer | GPUTexture)[];
}

const ERROR_FILTERS = ["out-of-memory", "validation"] as const;
/** The pictures that never change: fonts, and the white of fills. */
const lastingPictures = new WeakMap<DisplayImage, GPUBindGroup>();

/** Draws frames into a texture, and reads them back. */
export class Renderer {
  readonly #device: GPUDevice;
  readonly #pipelines: Pipelines;
  #targets: Targets | undefined;
  #inBackdrop: Frame | undefined;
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
        if (error) this.#inBackdrop = undefined;
        return error;
      });
    }
  }

  /** A smoothed frame is slow, so its geometry is kept as a backdrop, and drawn again only when it changes. */
  #submit(frame: Frame, samples: number): void {
    const { color, backdrop } = this.#targetsFor(frame, samples), { items } = frame;
    const encoder = this.#device.createCommandEncoder(), garbage: Encoding["garbage"] = [];
    const pictures: Encoding["pictures"] = new Map();
    const split = backdrop ? items.findLastIndex(({ type }) => type === "geometry") + 1 : items.length;
    const [scene, kept] = [{ ...frame, items: items.slice(0, split) }, this.#inBackdrop];
    this.#inBackdrop = undefined;
    if (!kept || !samePicture(scene, kept)) {
      const pass = beginPass(encoder, this.#targets!, frame.background);
      this.#encode({ frame: scene, samples, depth: true, pass, garbage, pictures });
    }
    if (backdrop) {
      encoder.copyTextureToTexture({ texture: backdrop }, { texture: color }, [frame.width, frame.height]);
      const view = color.createView();
      const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: "load", storeOp: "store" }] });
      this.#encode({
        frame: { ...frame, items: items.slice(split) },
        samples: 1,
        depth: false,
        pass,
        garbage,
        pictures,
      });
      this.#inBackdrop = scene;
    }
    this.#device.queue.submit([encoder.finish()]);
    for (const resource of garbage) resource.destroy();
  }

  /** Draws all the items of a pass, and ends it. */
  #encode(encoding: Encoding): void {
    const { frame, samples, depth, pass, garbage } = encoding;
    const projections = projectFrame(frame);
    const binding = depth ? this.#writeUniforms(frame, projections) : null;
    const sprites = frame.items.map((item) => item.type === "geometry" ? [] : spritesOf(item, frame));
    const spriteBuffer = vertexBuffer(this.#device, new Float32Array(sprites.flat()));
    garbage.push(spriteBuffer);
    let [slot, firstSprite] = [0, 0];
    frame.items.forEach((item, index) => {
      if (item.type === "geometry") {
        pass.setBindGroup(0, binding, [UNIFORM_BYTES * slot++]);
        this.#drawGeometry(encoding, item);
      } else if (sprites[index].length > 0) {
        const count = sprites[index].length / SPRITE_FLOATS;
        pass.setPipeline(this.#pipelines.sprite(samples, depth));
        pass.setBindGroup(0, this.#pictureOf(encoding, item));
        pass.setVertexBuffer(0, spriteBuffer);
        pass.draw(4, count, 0, firstSprite);
        firstSprite += count;
      }
    });
    pass.end();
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
    this.#targets = this.#inBackdrop = undefined;
  }

  #targetsFor({ width, height }: Frame, sampleCount: number): Targets {
    const old = this.#targets?.depth;
    if (old?.width !== width || old.height !== height || old.sampleCount !== sampleCount) this.#dropTargets();
    const { RENDER_ATTACHMENT, COPY_SRC, COPY_DST, TEXTURE_BINDING } = GPUTextureUsage;
    const make = (format: GPUTextureFormat, sampleCount: number, usage = 0): GPUTexture =>
      this.#device.createTexture({ size: [width, height], format, sampleCount, usage: usage | RENDER_ATTACHMENT });
    return this.#targets ??= {
      color: make(COLOR_FORMAT, 1, COPY_SRC | COPY_DST | TEXTURE_BINDING),
      depth: make(DEPTH_FORMAT, sampleCount),
      multisampled: sampleCount > 1 ? make(COLOR_FORMAT, sampleCount) : undefined,
      backdrop: sampleCount > 1 ? make(COLOR_FORMAT, 1, COPY_SRC) : undefined,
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
    const { vertices, normals, indices } = meshOf(this.#device, item.drawable);
    const technique = techniqueOf(item), { depthTest, program, opacity = 1 } = item;
    pass.setPipeline(this.#pipelines.geometry(technique, samples, { depthTest, program, translucent: opacity < 1 }));
    if (opacity < 1) pass.setBlendConstant([opacity, opacity, opacity, opacity]);
    pass.setVertexBuffer(0, vertices);
    pass.setVertexBuffer(1, normals);
    if (technique === "wide" || technique === "point") pass.draw(4, vertexCount / corners);
    else if (!indices) pass.draw(vertexCount);
    else if (indices.size > 0) {
      pass.setIndexBuffer(indices, "uint32");
      pass.drawIndexed(indices.size / 4);
    }
  }

  #pictureOf({ garbage, pictures }: Encoding, item: OverlayItem): GPUBindGroup {
    if (item.type === "image") {
      if (pictures.has(item.image)) return pictures.get(item.image)!;
      const texture = pictureTexture(this.#device, item.image);
      garbage.push(texture);
      return pictures.set(item.image, this.#pipelines.bindPicture(texture)).get(item.image)!;
    }
    const image = item.type === "text" ? fontOf(item.size).atlas : WHITE;
    if (!lastingPictures.has(image)) {
      lastingPictures.set(image, this.#pipelines.bindPicture(pictureTexture(this.#device, image)));
    }
    return lastingPictures.get(image)!;
  }
}

function beginPass(encoder: GPUCommandEncoder, targets: Targets, background: DisplayColor): GPURenderPassEncoder {
  const { color, depth, multisampled, backdrop } = targets;
  return encoder.beginRenderPass({
    colorAttachments: [{
      view: (multisampled ?? color).createView(),
      resolveTarget: backdrop?.createView(),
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
