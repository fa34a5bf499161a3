/** OpenGL's enumerations, which Tcl3D scripts write as `GL_VIEWPORT` or as `$::GL_VIEWPORT`. */
import { STATE_VARIABLES } from "../graphics.ts";
import { DRAWING_MODES } from "../vertex_arrays.ts";

export const GL_ENUMS: Readonly<Record<string, number>> = {
  GL_FALSE: 0,
  GL_TRUE: 1,
  ...Object.fromEntries(Object.keys(DRAWING_MODES).map((name, value) => [name, value])),
  GL_BYTE: 0x1400,
  GL_UNSIGNED_BYTE: 0x1401,
  GL_SHORT: 0x1402,
  GL_UNSIGNED_SHORT: 0x1403,
  GL_INT: 0x1404,
  GL_UNSIGNED_INT: 0x1405,
  GL_FLOAT: 0x1406,
  GL_DOUBLE: 0x140a,
  GL_VERTEX_ARRAY: 0x8074,
  GL_NORMAL_ARRAY: 0x8075,
  GL_COLOR_ARRAY: 0x8076,
  GL_RGB: 0x1907,
  GL_RGBA: 0x1908,
  GL_FRAGMENT_SHADER: 0x8b30,
  GL_VERTEX_SHADER: 0x8b31,
  GL_SHADER_TYPE: 0x8b4f,
  GL_DELETE_STATUS: 0x8b80,
  GL_COMPILE_STATUS: 0x8b81,
  GL_LINK_STATUS: 0x8b82,
  GL_VALIDATE_STATUS: 0x8b83,
  GL_INFO_LOG_LENGTH: 0x8b84,
  GL_ATTACHED_SHADERS: 0x8b85,
  GL_ACTIVE_UNIFORMS: 0x8b86,
  GL_ACTIVE_UNIFORM_MAX_LENGTH: 0x8b87,
  GL_SHADER_SOURCE_LENGTH: 0x8b88,
  GL_ACTIVE_ATTRIBUTES: 0x8b89,
  GL_ACTIVE_ATTRIBUTE_MAX_LENGTH: 0x8b8a,
  ...Object.fromEntries(Object.entries(STATE_VARIABLES).map(([name, [value]]) => [name, value])),
};

/** The name of an enumeration that is given by name or by number. Some share a number, and `among` tells which is meant. */
export function enumName(word: string, among: string[] = Object.keys(GL_ENUMS)): string {
  return among.find((name) => word !== "" && GL_ENUMS[name] === Number(word)) ?? word;
}
