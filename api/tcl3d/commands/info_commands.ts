/** Packages, versions, extensions, limits, state and errors. */
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { formatList, parseList, type TclValue } from "../../tcl/list.ts";
import { parseInteger } from "../../tcl/numbers.ts";
import { type GraphicsInfo, graphicsInfo, graphicsState, isStateVariable, takeGraphicsError } from "../graphics.ts";
import { havePackage, isAtLeast, packageInfo } from "../packages.ts";
import { declare, real } from "./declare.ts";
import { displayOf, hasContext } from "./displays.ts";
import { enumName } from "./gl_enums.ts";
import { moded } from "./mode_commands.ts";

/** Loads a package in the version wanted or a later one, and gives whether that worked. */
const REQUIRE = "{name version} {expr {![catch {package require $name $version-}]}}";

export const packageCommands: SessionCommand[] = [
  declare(
    "tcl3dGetPackageInfo = packageInfo",
    "For each sub-package: its name, 0 or 1, its version and its library's.",
    (_, __, session) =>
      Promise.all(
        packageInfo().map(async ({ name, available, version }) => {
          return [name, available, version, await libraryVersion(name, session)];
        }),
      ),
  ),
  declare(
    "tcl3dGetLibraryInfo pkgName = graphicsInfo",
    "WebGPU's version for `tcl3dogl` while a display is open; no other library is wrapped.",
    ([name], _, session) => libraryVersion(name, session),
  ),
  declare(
    "tcl3dHavePackage pkgName version = havePackage",
    "Whether a Tcl3D package, or any other Tcl package, is there in at least that version.",
    ([name, version], context) => {
      if (/^tcl3d/i.test(name)) return havePackage(name, version);
      return context.evaluate(formatList(["::apply", REQUIRE, name, version]));
    },
  ),
  have("Gl2ps", "1: vector export is built in."),
  have("FTGL", "0: fonts measure strings, but FTGL's drawing is not offered."),
  have("Osg", "0: OpenSceneGraph is not used."),
  have("SDL", "0: only the names of SDL's events are offered."),
  have("Tkgl", "0: display managers take its place."),
  ...[
    "tcl3dGl2psGetVersion",
    "tcl3dFTGLGetVersion",
    "tcl3dSDLGetVersion",
    "tcl3dOglGetGlewVersion",
    "tcl3dOsgGetVersion",
  ].map((name) => declare(name, "Empty: that library is not used.", () => "")),
  declare("tcl3dSDLGetInfoString", "The system and Tcl's version.", (_, context) => infoString(context, "no SDL")),
];

export const graphicsCommands: SessionCommand[] = [
  ...["Ogl", "Osg"].map((module) =>
    declare(
      `tcl3d${module}GetInfoString = graphicsInfo`,
      "The system, the adapter and Tcl's version.",
      async (_, context, session) => {
        const info = await currentInfo(session);
        return await infoString(context, info ? `${info.renderer}, ${info.version}` : "no display open");
      },
    )
  ),
  declare(
    "tcl3dOglGetVersion = graphicsInfo",
    "`1.0 WebGPU (Deno …)`, or nothing with no display open.",
    (_, __, session) => libraryVersion("tcl3dogl", session),
  ),
  declare("tcl3dOglGetVersionNumber", "A dictionary of `major`, `minor` and `patch`.", async (_, __, session) => {
    const info = await currentInfo(session);
    return info && Object.entries(versionNumber(info)).flat();
  }),
  declare(
    "tcl3dOglHaveVersion major:integer [minor:integer] [patch:integer]",
    "Compares with WebGPU's 1.0.",
    async (args, _, session) => {
      const wanted = args.map((part) => Math.max(0, part!)).join(".");
      const info = await currentInfo(session);
      return info !== undefined && isAtLeast(info.version.split(" ")[0], wanted);
    },
  ),
  onAdapter("tcl3dOglGetVersions toglwin", "Vendor, renderer and versions. GLU's and GLEW's are empty.", (info) => [
    ["GL_VENDOR", info.vendor],
    ["GL_RENDERER", info.renderer],
    ["GL_VERSION", info.version],
    ["GLU_VERSION", ""],
    ["GL_SHADING_LANGUAGE_VERSION", info.shadingLanguage],
    ["GLEW_VERSION", ""],
  ]),
  onAdapter("tcl3dOglGetProfile toglwin", "A core profile, with WebGPU's version.", (info) => {
    const { major, minor } = versionNumber(info);
    return ["coreprofile", "true", "major", major, "minor", minor];
  }),
  onAdapter(
    "tcl3dOglGetExtensions toglwin [what:all|gl|glu|platform]",
    "WebGPU's and WGSL's features, such as `shader-f16`. `glu` and `platform` have none.",
    (info, what) => what === "glu" || what === "platform" ? [] : info.extensions,
  ),
  onAdapter(
    "tcl3dOglGetExtensionList toglwin [what:all|driver|glew]",
    "The features for `all` and `driver`; none for `glew`.",
    (info, what) => what === "glew" ? [] : info.extensions,
  ),
  onAdapter("tcl3dOglHaveExtension toglwin name", "Whether a feature is there.", ({ extensions }, name) => {
    return extensions.includes(name!);
  }),
  declare("tcl3dOglIsStateVar enumName = isStateVariable", "Whether it is a state variable here.", ([name]) => {
    return isStateVariable(enumName(name));
  }),
  stateReader("Boolean", (value) => value !== 0),
  stateReader("Integer", Math.round),
  stateReader("Float", (value) => real(Math.fround(value))),
  stateReader("Double", real),
  namedState("Viewport", "GL_VIEWPORT", "`0 0 width height` of the current display."),
  namedState("MaxTextureSize", "GL_MAX_TEXTURE_SIZE", "The device's `maxTextureDimension2D`."),
  namedState("MaxTextureUnits", "GL_MAX_TEXTURE_UNITS", "The device's `maxSampledTexturesPerShaderStage`."),
  declare(
    "tcl3dOglGetError = takeGraphicsError",
    "The oldest device error as `number: message`, or nothing.",
    async () => {
      const error = await takeGraphicsError();
      return error && `${error.code}: ${error.message}`;
    },
  ),
];

function have(name: string, summary: string): SessionCommand {
  return declare(`tcl3dHave${name} = havePackage`, summary, () => havePackage(`tcl3d${name}`));
}

async function currentInfo(session: Session): Promise<GraphicsInfo | undefined> {
  return hasContext(session) ? await graphicsInfo() : undefined;
}

async function libraryVersion(name: string, session: Session): Promise<string> {
  return name.toLowerCase() === "tcl3dogl" ? (await currentInfo(session))?.version ?? "" : "";
}

function versionNumber({ version }: GraphicsInfo): { major: number; minor: number; patch: number } {
  const [major, minor, patch = -1] = version.split(" ")[0].split(".").map(Number);
  return { major, minor, patch };
}

async function infoString(context: CommandContext, graphics: string): Promise<string> {
  const script =
    "::list $::tcl_platform(os) $::tcl_platform(osVersion) [::info patchlevel] $::tcl_platform(pointerSize)";
  const [system, release, tcl, bytes] = parseList(await context.evaluate(script));
  return `Using Billet on ${system} ${release} with ${graphics} (Tcl ${tcl} ${8 * Number(bytes)}-bit)`;
}

function onAdapter(
  synopsis: string,
  summary: string,
  read: (info: GraphicsInfo, argument: string | undefined) => TclValue,
): SessionCommand {
  return declare(`${synopsis} = graphicsInfo`, summary, async (args, _, session) => {
    const [name, argument] = args as string[];
    displayOf(session, name);
    return read(await graphicsInfo(), argument);
  });
}

function stateReader(
  kind: "Boolean" | "Integer" | "Float" | "Double",
  convert: (value: number) => TclValue,
): SessionCommand {
  return moded(declare(
    `tcl3dOglGet${kind}State state [numVals] = graphicsState`,
    `A state variable of the current display, or a WebGPU limit, as ${kind.toLowerCase()}s.`,
    ([state, count = "1"], _, session) => {
      const values = graphicsState(displayOf(session), enumName(state));
      return values.slice(0, parseInteger(count, "numVals", 1, values.length)).map(convert);
    },
  ));
}

function namedState(name: string, state: string, summary: string): SessionCommand {
  return moded(declare(`tcl3dOglGet${name} = graphicsState`, summary, (_, __, session) => {
    return graphicsState(displayOf(session), state);
  }));
}
