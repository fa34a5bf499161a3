/** Moves geometry and pictures to the graphics device. */
import { BilletError } from "../ffi/billet_error.ts";
import { colorOffset, type Drawable, normalAt, releases } from "./drawable.ts";
import type { DisplayImage } from "./frame.ts";
import { COLOR_FORMAT, VERTEX_BYTES } from "./pipelines.ts";

/** A drawable on the device. */
export interface Mesh {
  vertices: GPUBuffer;
  /** For lines and points, a single zero. */
  normals: GPUBuffer;
  indices?: GPUBuffer;
  /** What was subtracted from the positions. */
  origin: number[];
}

/** A drawable this many times its size from the origin is stored about its own centre, to keep its precision. */
const FAR = 16;

const meshes = new WeakMap<Drawable, Mesh>();

/** The mesh of a drawable, uploaded on first use. */
export function meshOf(device: GPUDevice, drawable: Drawable): Mesh {
  const known = meshes.get(drawable);
  if (known) return known;
  if (drawable.vertexCount * VERTEX_BYTES > device.limits.maxBufferSize) {
    throw new BilletError("limit", `${drawable.vertexCount} vertices are too many for one drawable on this device`);
  }
  const origin = originOf(drawable);
  const vertices = vertexBuffer(device, packVertices(drawable, origin));
  const normals = vertexBuffer(device, packNormals(drawable));
  const indices = drawable.data.indices && filledBuffer(device, drawable.data.indices, GPUBufferUsage.INDEX);
  const mesh = { vertices, normals, indices, origin };
  meshes.set(drawable, mesh);
  releases.set(drawable, () => {
    meshes.delete(drawable);
    vertices.destroy();
    normals.destroy();
    indices?.destroy();
  });
  return mesh;
}

export function vertexBuffer(device: GPUDevice, data: Float32Array<ArrayBuffer>): GPUBuffer {
  return filledBuffer(device, data, GPUBufferUsage.VERTEX);
}

function filledBuffer(device: GPUDevice, data: Float32Array | Uint32Array, usage: number): GPUBuffer {
  const buffer = device.createBuffer({ size: data.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
  // Deno panics on an empty write.
  if (data.length > 0) device.queue.writeBuffer(buffer, 0, data as Float32Array<ArrayBuffer>);
  return buffer;
}

export function pictureTexture(device: GPUDevice, { width, height, pixels }: DisplayImage): GPUTexture {
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ size: [width, height], format: COLOR_FORMAT, usage });
  device.queue.writeTexture({ texture }, pixels as Uint8Array<ArrayBuffer>, { bytesPerRow: 4 * width }, [
    width,
    height,
  ]);
  return texture;
}

function originOf({ min, max }: Drawable): number[] {
  const center = min.map((low, axis) => (low + max[axis]) / 2);
  const size = Math.hypot(...min.map((low, axis) => max[axis] - low));
  return Math.hypot(...center) > FAR * size ? center : [0, 0, 0];
}

function packVertices(drawable: Drawable, origin: number[]): Float32Array<ArrayBuffer> {
  const { data: { positions, colors, dashed }, vertexCount, corners } = drawable;
  const floats = new Float32Array(vertexCount * VERTEX_BYTES / 4);
  const bytes = new Uint8Array(floats.buffer);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const from = colorOffset(drawable, vertex), to = VERTEX_BYTES * vertex + 12;
    for (let axis = 0; axis < 3; axis++) {
      floats[4 * vertex + axis] = positions[3 * vertex + axis] - origin[axis];
      if (colors) bytes[to + axis] = colors[from + axis];
    }
    if (dashed?.[Math.floor(vertex / corners)]) bytes[to + 3] = 255;
  }
  return floats;
}

function packNormals(drawable: Drawable): Float32Array<ArrayBuffer> {
  if (drawable.data.kind !== "triangles") return new Float32Array(4);
  const normals = new Float32Array(3 * drawable.vertexCount);
  for (let vertex = 0; vertex < drawable.vertexCount; vertex++) {
    const [x, y, z] = normalAt(drawable, vertex);
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    normals[3 * vertex] = x / length;
    normals[3 * vertex + 1] = y / length;
    normals[3 * vertex + 2] = z / length;
  }
  return normals;
}
