/** The WGSL of the display managers. */
import { AMBIENT } from "./projection.ts";

/**
 * The WGSL declarations that a `DisplayProgram` starts with: `Vertex`, which its vertex stage takes, and the uniform
 * `draw`. `draw.matrix * vec4f(vertex.position, 1)` is the clip position.
 */
export const DRAW_WGSL: string = `
struct Vertex {
  @location(0) position: vec3f, // model coordinates, less draw.origin
  @location(1) color: vec4f,    // the drawable's colour; alpha is 1 on dashed lines
  @location(2) normal: vec3f,   // of unit length on triangles, else zero
}
struct Draw {
  matrix: mat4x4f,
  color: vec4f,                 // the foreground; alpha is 1 if it replaces the drawable's colours
  viewport: vec2f,              // in pixels
  lineWidth: f32,
  dashed: f32,
  light: vec3f,                 // toward the light, in model coordinates
  lit: f32,
  origin: vec3f,                // zero, unless the drawable is too far out for 32-bit floats
  planeCount: f32,
  planes: array<vec4f, 7>,      // keep what is on the positive side of the first planeCount
}
@group(0) @binding(0) var<uniform> draw: Draw;

fn baseColor(color: vec4f) -> vec3f {
  return mix(color.rgb, draw.color.rgb, draw.color.a);
}
`;

/** Points, lines and triangles. */
export const GEOMETRY_WGSL = `${DRAW_WGSL}
const DASH_PERIOD = 8.0;
const DASH_LENGTH = 4.0;

struct Stroke {
  @builtin(position) clip: vec4f,
  @location(0) model: vec3f,
  @location(1) color: vec4f,
  @location(2) @interpolate(flat) start: vec2f, // a pixel on the line through this fragment
}

struct Face {
  @builtin(position) clip: vec4f,
  @location(0) model: vec3f,
  @location(1) color: vec3f,
  @location(2) normal: vec3f,
}

fn pixelOf(clip: vec4f) -> vec2f {
  return (clip.xy / clip.w * vec2f(0.5, -0.5) + 0.5) * draw.viewport;
}

fn strokeColor(color: vec4f) -> vec4f {
  return vec4f(baseColor(color), max(color.a, draw.dashed));
}

fn clipped(model: vec3f) -> bool {
  var least = 0.0;
  for (var index = 0; index < i32(draw.planeCount); index++) {
    least = min(least, dot(draw.planes[index], vec4f(model, 1)));
  }
  return least < 0;
}

@vertex fn thinVertex(vertex: Vertex) -> Stroke {
  let clip = draw.matrix * vec4f(vertex.position, 1);
  return Stroke(clip, vertex.position, strokeColor(vertex.color), pixelOf(clip));
}

// The dashes follow the screen's x or y, so that they carry on through the short segments of a curve.
@fragment fn thinFragment(stroke: Stroke) -> @location(0) vec4f {
  let run = abs(stroke.clip.xy - stroke.start);
  let along = select(stroke.clip.y, stroke.clip.x, run.x >= run.y);
  if (stroke.color.a > 0.5 && along % DASH_PERIOD >= DASH_LENGTH) || clipped(stroke.model) { discard; }
  return vec4f(stroke.color.rgb, 1);
}

// Moves an end that is behind the near plane onto it.
fn inFront(end: vec3f, other: vec3f) -> vec3f {
  let here = draw.matrix * vec4f(end, 1);
  let there = draw.matrix * vec4f(other, 1);
  let gap = vec2f(here.w - 64 * here.z, there.w - 64 * there.z);
  if here.z > here.w && gap.y > 0 { return mix(end, other, gap.x / (gap.x - gap.y)); }
  return end;
}

// A line becomes a rectangle with square caps. A point is a line of no length.
fn widen(corner: u32, first: vec3f, second: vec3f, color: vec4f) -> Stroke {
  let ends = array(inFront(first, second), inFront(second, first));
  let run = pixelOf(draw.matrix * vec4f(ends[1], 1)) - pixelOf(draw.matrix * vec4f(ends[0], 1));
  let along = select(vec2f(1, 0), normalize(run), length(run) > 1e-4);
  let side = vec2f(f32(corner / 2), f32(corner % 2)) - 0.5;
  let shift = (side.x * along + side.y * vec2f(-along.y, along.x)) * draw.lineWidth;
  let model = select(ends[0], ends[1], corner >= 2);
  let clip = draw.matrix * vec4f(model, 1);
  return Stroke(clip + vec4f(shift * vec2f(2, -2) / draw.viewport * clip.w, 0, 0), model, color, along);
}

@vertex fn wideVertex(
  @builtin(vertex_index) corner: u32,
  @location(0) first: vec3f, @location(1) firstColor: vec4f,
  @location(2) second: vec3f, @location(3) secondColor: vec4f,
) -> Stroke {
  return widen(corner, first, second, strokeColor(select(firstColor, secondColor, corner >= 2)));
}

@vertex fn pointVertex(
  @builtin(vertex_index) corner: u32, @location(0) position: vec3f, @location(1) color: vec4f,
) -> Stroke {
  return widen(corner, position, position, vec4f(baseColor(color), 0));
}

// Here stroke.start is the line's direction, which lets the dashes end square.
@fragment fn wideFragment(stroke: Stroke) -> @location(0) vec4f {
  let forward = stroke.start * select(sign(stroke.start.y), sign(stroke.start.x), abs(stroke.start.x) > 0.7);
  let phase = fract(dot(stroke.clip.xy, forward) / (DASH_PERIOD * max(1, draw.lineWidth / 2)));
  if (stroke.color.a > 0.5 && phase >= DASH_LENGTH / DASH_PERIOD) || clipped(stroke.model) { discard; }
  return vec4f(stroke.color.rgb, 1);
}

@vertex fn faceVertex(vertex: Vertex) -> Face {
  return Face(draw.matrix * vec4f(vertex.position, 1), vertex.position, baseColor(vertex.color), vertex.normal);
}

@fragment fn faceFragment(face: Face) -> @location(0) vec4f {
  if clipped(face.model) { discard; }
  let facing = abs(dot(face.normal, draw.light)) / max(length(face.normal), 1e-6);
  return vec4f(face.color * mix(1, mix(${AMBIENT}, 1, facing), draw.lit), 1);
}

// Here the normal is in view coordinates, where the lights stand still.
@vertex fn solidVertex(vertex: Vertex) -> Face {
  let rows = transpose(draw.matrix);
  let right = normalize(rows[0].xyz);
  let up = normalize(rows[1].xyz);
  let normal = vertex.normal * mat3x3f(right, up, cross(right, up));
  return Face(draw.matrix * vec4f(vertex.position, 1), vertex.position, baseColor(vertex.color), normal);
}

// A key light at the upper left with its sheen, a fill from the right, a sky, and a lamp at the eye.
fn studio(face: Face) -> vec4f {
  let normal = face.normal * inverseSqrt(max(dot(face.normal, face.normal), 1e-12));
  let key = max(dot(normal, vec3f(-0.42, 0.62, 0.66)), 0);
  let fill = max(dot(normal, vec3f(0.8, -0.1, 0.59)), 0);
  var sheen = max(dot(normal, vec3f(-0.23, 0.34, 0.912)), 0);
  for (var step = 0; step < 5; step++) { sheen *= sheen; }
  let light = 0.36 + 0.1 * normal.y + 0.47 * key + 0.12 * fill + 0.27 * max(normal.z, 0);
  return vec4f(face.color * light + 0.16 * sheen, 1);
}

// With no discard, a device tests the depth before it shades.
@fragment fn solidFragment(face: Face) -> @location(0) vec4f {
  return studio(face);
}

@fragment fn cutSolidFragment(face: Face) -> @location(0) vec4f {
  if clipped(face.model) { discard; }
  return studio(face);
}
`;

/** Rectangles of a texture, tinted: glyphs, pictures and fills. */
export const SPRITE_WGSL = `
@group(0) @binding(0) var picture: texture_2d<f32>;

struct Sprite {
  @builtin(position) clip: vec4f,
  @location(0) texel: vec2f,
  @location(1) @interpolate(flat) tint: vec4f,
}

@vertex fn spriteVertex(
  @builtin(vertex_index) corner: u32, @location(0) area: vec4f, @location(1) source: vec4f, @location(2) tint: vec4f,
) -> Sprite {
  let side = vec2f(f32(corner / 2), f32(corner % 2));
  let clip = (area.xy + side * area.zw) * vec2f(2, -2) + vec2f(-1, 1);
  return Sprite(vec4f(clip, 0, 1), source.xy + side * source.zw, tint);
}

@fragment fn spriteFragment(sprite: Sprite) -> @location(0) vec4f {
  return textureLoad(picture, min(vec2u(sprite.texel), textureDimensions(picture) - 1), 0) * sprite.tint;
}
`;

/** Copies a frame to a window. */
export const COPY_WGSL = `
@group(0) @binding(0) var picture: texture_2d<f32>;

@vertex fn copyVertex(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return vec4f(vec2f(f32(corner / 2), f32(corner % 2)) * 4 - 1, 0, 1);
}

@fragment fn copyFragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  return textureLoad(picture, min(vec2u(pixel.xy), textureDimensions(picture) - 1), 0);
}
`;
