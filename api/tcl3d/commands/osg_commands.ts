/** Tcl3D's helpers for OpenSceneGraph. A display stands for its window, and a vector or a list for its containers. */
import { invalid } from "../../../ffi/billet_error.ts";
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { DisplayInput } from "../../../webgpu/input.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { parseList } from "../../tcl/list.ts";
import { keyOf } from "../event_bindings.ts";
import { keysymName, keysymNumber } from "../input_names.ts";
import { declare, declareOn } from "./declare.ts";
import { displayOf } from "./displays.ts";
import { Events } from "./event_commands.ts";
import { formatEach, Vectors, wordsOf } from "./vector_commands.ts";

const BUTTONS = ["left", "middle", "right"] as const;
const SENT = "to a display's view or trackball, but not to its bindings";

/** Scripts call these from a display's own bindings, which would otherwise run again and again. */
const onWindow = declareOn((name, session) => {
  const display = displayOf(session, name);
  const change = (work: (display: DisplayManager) => void): void =>
    session.state(Events).on(display).mute(() => work(display));
  return { change, send: (input: DisplayInput): void => change(() => display.inject(input)) };
});

function keyNamed(word: string): string {
  const keysym = keysymName(/^\d+$/.test(word) ? Number(word) : keysymNumber(word) ?? -1);
  if (keysym === undefined) throw invalid(`unknown keysym "${word}"`);
  return keyOf(keysym);
}

function valuesOf(word: string, session: Session): string[] {
  const vectors = session.state(Vectors);
  return vectors.names.includes(word) ? wordsOf(vectors.get(word)) : parseList(word);
}

/** `layOut` gets a function that gives a stretch of the values, each formatted and followed by a blank. */
function printer(
  name: string,
  summary: string,
  layOut: (cells: (start?: number, end?: number) => string) => string,
  { count, format = "%6.3f" }: { count?: number; format?: string } = {},
): SessionCommand {
  return declare(`tcl3dOsg${name}Print values [format]`, summary, async (args, context, session) => {
    const [word, pattern = format] = args as string[], values = valuesOf(word, session);
    if (count && values.length !== count) throw invalid(`expected ${count} values, not ${values.length}`);
    const cells = await formatEach(pattern, values, context);
    context.print(layOut((start, end) => cells.slice(start, end).map((cell) => `${cell} `).join("")));
  });
}

export const osgCommands: SessionCommand[] = [
  ...(["Press", "Release"] as const).flatMap((name) => [
    onWindow(
      `tcl3dOsgSendButton${name} osgwin x:number y:number buttonNum:1..3`,
      `Sends a button's ${name.toLowerCase()} ${SENT}.`,
      ({ send }, [x, y, button]) => {
        send({ type: name === "Press" ? "press" : "release", button: BUTTONS[button - 1], x, y });
      },
    ),
    onWindow(
      `tcl3dOsgSendKey${name} osgwin key`,
      `Sends a key's ${name.toLowerCase()} ${SENT}. The key is a keysym's number or name.`,
      ({ send }, [key]) => {
        send({ type: name === "Press" ? "keydown" : "keyup", key: keyNamed(key) });
      },
    ),
  ]),
  onWindow("tcl3dOsgSendMouseMotion osgwin x:number y:number", `Sends a motion ${SENT}.`, ({ send }, [x, y]) => {
    send({ type: "move", x, y });
  }),
  onWindow(
    "tcl3dOsgSendWindowResize osgwin w:1.. h:1..",
    "Resizes a display, and runs none of its bindings.",
    ({ change }, size) => {
      change((display) => display.resize(...size));
    },
  ),
  printer("Vec", "Prints a vector or a list on a line.", (cells) => cells()),
  printer("ScalarArray", "Prints a vector or a list on a line.", (cells) => cells()),
  printer("ObjectArray", "Prints a list of names on a line.", (cells) => cells(), { format: "%s" }),
  printer(
    "Mat",
    "Prints 16 values, stored row by row, as four rows.",
    (cells) => [0, 4, 8, 12].map((at) => cells(at, at + 4)).join("\n"),
    { count: 16 },
  ),
  printer(
    "BBox",
    "Prints six values as the lowest and the highest corner.",
    (cells) => `( ${cells(0, 3)}) ( ${cells(3)})`,
    { count: 6 },
  ),
  printer("BSphere", "Prints four values as a centre and a radius.", (cells) => `( ${cells(0, 3)}) ${cells(3)}`, {
    count: 4,
  }),
  declare(
    "tcl3dOsgVecArrayPrint list [format]",
    "Prints a list of vectors or lists on a line, each in braces.",
    async ([list, pattern = "%6.3f"], context, session) => {
      let line = "";
      for (const word of parseList(list)) {
        line += `{${(await formatEach(pattern, valuesOf(word, session), context)).join(" ")} } `;
      }
      context.print(line);
    },
  ),
];
