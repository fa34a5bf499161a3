/** What OpenGL's registry says of the `gl` commands and the enumerations that exist here. The facts are Khronos's. */
import type { SessionCommand } from "../../host/session.ts";
import { matchingFiles } from "../glob.ts";
import { declare } from "./declare.ts";
import { GL_ENUMS } from "./gl_enums.ts";

const POINTER = "GLenum type, GLsizei stride, const void *pointer";

/** The version that brought each function, its C declaration, and the version that dropped it. */
const DECLARATIONS: [since: string, declaration: string, dropped?: string][] = [
  ["1_1", `void glVertexPointer (GLint size, ${POINTER})`, "3.1"],
  ["1_1", `void glColorPointer (GLint size, ${POINTER})`, "3.1"],
  ["1_1", `void glNormalPointer (${POINTER})`, "3.1"],
  ["1_1", "void glEnableClientState (GLenum array)", "3.1"],
  ["1_1", "void glDisableClientState (GLenum array)", "3.1"],
  ["1_1", "void glDrawArrays (GLenum mode, GLint first, GLsizei count)"],
  ["1_1", "void glDrawElements (GLenum mode, GLsizei count, GLenum type, const void *indices)"],
  [
    "1_4",
    "void glMultiDrawElements (GLenum mode, const GLsizei *count, GLenum type, const void *const *indices, GLsizei primcount)",
  ],
  ["2_0", "GLuint glCreateShader (GLenum type)"],
  ["2_0", "void glCompileShader (GLuint shader)"],
  ["2_0", "void glDeleteShader (GLuint shader)"],
  ["2_0", "GLuint glCreateProgram (void)"],
  ["2_0", "void glAttachShader (GLuint program, GLuint shader)"],
  ["2_0", "void glLinkProgram (GLuint program)"],
  ["2_0", "void glUseProgram (GLuint program)"],
  ["2_0", "void glDeleteProgram (GLuint program)"],
];

/** The enumerations that came after version 1.0. */
const LATER_ENUMS: [since: string, names: RegExp][] = [
  ["1_1", /^GL_(DOUBLE|(VERTEX|NORMAL|COLOR)_ARRAY)$/],
  ["1_2", /^GL_MAX_3D_TEXTURE_SIZE$/],
  ["1_3", /^GL_(MAX_TEXTURE_UNITS|MULTISAMPLE|SAMPLES|TRANSPOSE_MODELVIEW_MATRIX)$/],
  ["2_0", /SHADER|_STATUS$|^GL_(ACTIVE_|INFO_LOG_LENGTH|MAX_TEXTURE_IMAGE_UNITS|MAX_VERTEX_ATTRIBS)/],
  ["3_0", /^GL_MAX_(ARRAY_TEXTURE_LAYERS|COLOR_ATTACHMENTS)$/],
  ["3_1", /^GL_MAX_UNIFORM_BLOCK_SIZE$/],
];

const FUNCTIONS = new Map(DECLARATIONS.map(([since, c, dropped = "0.0"]) => {
  const name = /gl\w+/.exec(c)![0];
  const tcl = [name, ...c.match(/\w+(?=[,)])(?<!void)/g) ?? []].join(" ");
  return [name, { version: `GL_VERSION_${since}`, c, tcl, dropped }];
}));

const ENUMS = new Map(
  Object.keys(GL_ENUMS).map((name) => {
    return [name, { version: `GL_VERSION_${LATER_ENUMS.find(([, names]) => names.test(name))?.[0] ?? "1_0"}` }];
  }),
);

const SUFFIXES = "ARB EXT NV ATI SGI SGIX SGIS SUN WIN MESA INTEL IBM HP".split(" ");
const REGISTRY = "https://registry.khronos.org";

function namesOf(table: Map<string, { version: string }>, wanted: string): string[] {
  return [...table].filter(([, { version }]) => version === wanted).map(([name]) => name).sort();
}

function urlOf(item: string): string {
  const vendor = /^GL_([A-Z\d]+)_[a-z]\w*$/.exec(item)?.[1];
  if (vendor && SUFFIXES.includes(vendor)) return `${REGISTRY}/OpenGL/extensions/${vendor}/${item.slice(3)}.txt`;
  // One page describes the pair.
  const page = item.replace("DisableClient", "EnableClient");
  return FUNCTIONS.has(item)
    ? `${REGISTRY}/OpenGL-Refpages/gl2.1/xhtml/${page}.xml`
    : `https://www.google.com/search?q=${encodeURIComponent(item)}`;
}

export const registryCommands: SessionCommand[] = [
  declare(
    "tcl3dOglGetFuncList [what:gl|glu|all]",
    "The `gl` commands on this page. There are none of GLU.",
    ([what]) => {
      return what === "glu" ? [] : [...FUNCTIONS.keys()].sort();
    },
  ),
  declare("tcl3dOglIsFuncWrapped func", "Whether it is among those.", ([name]) => FUNCTIONS.has(name)),
  declare(
    "tcl3dOglHaveFunc glFuncName",
    "The same, since each of them works on every adapter.",
    ([name]) => FUNCTIONS.has(name),
  ),
  declare(
    "tcl3dOglFindFunc glFunc",
    "Its name if it is among those, or else nothing.",
    ([name]) => FUNCTIONS.has(name) ? name : "",
  ),
  declare(
    "tcl3dOglGetFuncSignature func [what:c|tcl]",
    "Its C declaration, or its Tcl usage.",
    ([name, what = "c"]) => {
      return FUNCTIONS.get(name)?.[what];
    },
  ),
  declare(
    "tcl3dOglGetFuncVersion func",
    "The version of OpenGL that brought it, such as `GL_VERSION_2_0`.",
    ([name]) => {
      return FUNCTIONS.get(name)?.version;
    },
  ),
  declare(
    "tcl3dOglGetFuncDeprecated func",
    "The version of OpenGL that dropped it, or `0.0`.",
    ([name]) => FUNCTIONS.get(name)?.dropped,
  ),
  declare(
    "tcl3dOglGetEnumVersion enum",
    "The version of OpenGL that brought an enumeration that is defined here.",
    ([name]) => {
      return ENUMS.get(name)?.version;
    },
  ),
  declare("tcl3dOglGetVersionList", "The versions that those commands and enumerations come from.", () => {
    return [...new Set([...FUNCTIONS.values(), ...ENUMS.values()].map(({ version }) => version))].sort();
  }),
  declare(
    "tcl3dOglGetVersionFuncs version",
    "Those of the commands that a version brought.",
    ([version]) => namesOf(FUNCTIONS, version),
  ),
  declare(
    "tcl3dOglGetVersionEnums version",
    "Those of the enumerations that a version brought.",
    ([version]) => namesOf(ENUMS, version),
  ),
  declare("tcl3dOglGetExtSuffixes", "The suffixes of OpenGL's extensions. No command here has one.", () => SUFFIXES),
  declare("tcl3dOglGetFormatList [patt]", "The formats of pixels that the commands here take.", ([pattern = "*"]) => {
    return [...matchingFiles([pattern], ["GL_RGB", "GL_RGBA"])].sort();
  }),
  declare(
    "tcl3dOglGetUrl item",
    "The address of Khronos's page on a command or an extension, or else of a search.",
    ([item]) => urlOf(item),
  ),
];
