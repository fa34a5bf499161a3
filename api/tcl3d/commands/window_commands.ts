/** A display's window, and pictures of it. */
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { parseList } from "../../tcl/list.ts";
import { capture, copyToClipboard, exportVector, pasteFromClipboard, type VectorFormat } from "../capture.ts";
import { extensionOf } from "../files.ts";
import { imageFormat, type Photo } from "../photo.ts";
import { declare, type Given } from "./declare.ts";
import { displayOf } from "./displays.ts";
import { nativePath } from "./file_commands.ts";
import { Photos, savePhoto } from "./photo_commands.ts";

const DRAWING =
  "tcl3dGl2psCreateFile toglwin filename:file format [title] [drawBackground:boolean] [producer] = exportVector";

export const windowCommands: SessionCommand[] = [
  declare("tcl3dSetFullScreenMode wid", "Makes a display's window fill the screen.", ([name], _, session) => {
    displayOf(session, name).setFullScreen(true);
  }),
  declare(
    "tcl3dSetWindowMode wid w:1.. h:1..",
    "Leaves full screen, and sets the size.",
    ([name, width, height], _, session) => {
      const display = displayOf(session, name);
      if (display.visible) display.setFullScreen(false);
      display.resize(width, height);
    },
  ),
  declare("tcl3dWinRaise wid", "Brings a display's window to the front.", ([name], _, session) => {
    displayOf(session, name).raise();
  }),
  declare("tcl3dWinIsTop wid", "Whether a display has a window on the screen.", ([name], _, session) => {
    return displayOf(session, name).visible;
  }),
  declare("tcl3dHaveAqua", "1 on macOS.", () => Deno.build.os === "darwin"),
  declare("tcl3dShowIndicator", "1 on macOS.", () => Deno.build.os === "darwin"),
];

export const captureCommands: SessionCommand[] = [
  declare(
    "tcl3dWidget2Img win [ign] = capture",
    "A display's last frame as a photo. It has no parts for `ign` to skip.",
    toPhoto,
  ),
  declare(
    "tcl3dCanvas2Img canv = capture",
    "A display's last frame as a photo. A panel's canvas cannot be captured.",
    toPhoto,
  ),
  declare("tcl3dWindow2Img = capture", "The current display as a photo.", toPhoto),
  declare(
    "tcl3dWidget2File win fileName:file [ign] [fmt] [opts] = writePhoto",
    "A display as an image file. Without `fmt`, a known extension decides, else JPEG. `opts` takes `-quality`.",
    async ([name, path, , ...rest], context, session) => {
      await toFile(await capture(displayOf(session, name)), [path, ...rest], context);
    },
  ),
  declare(
    "tcl3dCanvas2File canv fileName:file [fmt] [opts] = writePhoto",
    "A display as an image file.",
    async ([name, ...rest], context, session) => await toFile(await capture(displayOf(session, name)), rest, context),
  ),
  declare(
    "tcl3dWindow2File fileName:file [fmt] [opts] = writePhoto",
    "The current display as an image file.",
    async (args, context, session) => await toFile(await capture(displayOf(session)), args, context),
  ),
  declare(
    "tcl3dWindow2Clipboard = copyToClipboard",
    "Puts the current display on the clipboard.",
    async (_, __, session) => await copyToClipboard(await capture(displayOf(session))),
  ),
  declare("tcl3dImg2Clipboard phImg = copyToClipboard", "Puts a photo on the clipboard.", ([name], _, session) => {
    return copyToClipboard(session.state(Photos).get(name));
  }),
  declare("tcl3dClipboard2Img = pasteFromClipboard", "The clipboard's image as a photo.", async (_, __, session) => {
    return session.state(Photos).add(await pasteFromClipboard());
  }),
  declare(
    "tcl3dClipboard2File fileName:file [fmt] [opts] = pasteFromClipboard",
    "The clipboard's image as a file.",
    async (args, context) => await toFile(await pasteFromClipboard(), args, context),
  ),
  declare(
    DRAWING,
    "A display's last frame as PS, EPS, PDF, SVG, TEX or PGF.",
    toDrawing,
  ),
  declare(
    "tcl3dGl2psCreatePdf toglwin filename:file [title] [drawBackground:boolean] [producer] = exportVector",
    "A display's last frame as PDF.",
    ([name, path, ...rest], context, session) => toDrawing([name, path, "pdf", ...rest], context, session),
  ),
];

async function toPhoto([name]: (string | undefined)[], _: CommandContext, session: Session): Promise<string> {
  return session.state(Photos).add(await capture(displayOf(session, name)));
}

function toFile(
  photo: Photo,
  [path, format, options = ""]: [string, ...(string | undefined)[]],
  context: CommandContext,
): Promise<void> {
  return savePhoto(photo, path, format || formatFor(path), parseList(options), context);
}

/** The manual's default is JPEG, but a JPEG named `.png` would be of no use to anyone. */
function formatFor(path: string): string {
  try {
    return imageFormat(extensionOf(path));
  } catch {
    return "jpeg";
  }
}

async function toDrawing(args: Given<typeof DRAWING>, context: CommandContext, session: Session): Promise<void> {
  const [name, path, format, title, drawBackground = false, producer] = args;
  const options = { format: format as VectorFormat, title, drawBackground };
  await exportVector(displayOf(session, name), await nativePath(path, context), { ...options, producer });
}
