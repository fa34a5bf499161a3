/** Names of keys (X11 keysyms, as Tk uses) and of SDL's buttons, hats, focus states and events. */

/** Runs of names with consecutive numbers: the first number, then the names. `-` skips a number. */
type Runs = readonly (readonly [first: number, names: string])[];

const numbered = (prefix: string, first: number, count: number): string =>
  Array.from({ length: count }, (_, index) => `${prefix}${first + index}`).join(" ");

const LETTERS = "a b c d e f g h i j k l m n o p q r s t u v w x y z";

const KEYS: Runs = [
  [0x20, "space exclam quotedbl numbersign dollar percent ampersand apostrophe parenleft parenright asterisk plus"],
  [0x2c, "comma minus period slash 0 1 2 3 4 5 6 7 8 9 colon semicolon less equal greater question at"],
  [0x41, `${LETTERS.toUpperCase()} bracketleft backslash bracketright asciicircum underscore grave`],
  [0x61, `${LETTERS} braceleft bar braceright asciitilde`],
  [0xa0, "nobreakspace exclamdown cent sterling currency yen brokenbar section diaeresis copyright ordfeminine"],
  [0xab, "guillemotleft notsign hyphen registered macron degree plusminus twosuperior threesuperior acute mu"],
  [0xb6, "paragraph periodcentered cedilla onesuperior masculine guillemotright onequarter onehalf threequarters"],
  [0xbf, "questiondown Agrave Aacute Acircumflex Atilde Adiaeresis Aring AE Ccedilla Egrave Eacute Ecircumflex"],
  [0xcb, "Ediaeresis Igrave Iacute Icircumflex Idiaeresis ETH Ntilde Ograve Oacute Ocircumflex Otilde Odiaeresis"],
  [0xd7, "multiply Oslash Ugrave Uacute Ucircumflex Udiaeresis Yacute THORN ssharp agrave aacute acircumflex atilde"],
  [0xe4, "adiaeresis aring ae ccedilla egrave eacute ecircumflex ediaeresis igrave iacute icircumflex idiaeresis"],
  [0xf0, "eth ntilde ograve oacute ocircumflex otilde odiaeresis division oslash ugrave uacute ucircumflex"],
  [0xfc, "udiaeresis yacute thorn ydiaeresis"],
  [0x20ac, "EuroSign"],
  [0xfe03, "ISO_Level3_Shift"],
  [0xfe20, "ISO_Left_Tab"],
  [0xff08, "BackSpace Tab Linefeed Clear - Return - - - - - Pause Scroll_Lock Sys_Req - - - - - Escape"],
  [0xff20, "Multi_key"],
  [0xff50, "Home Left Up Right Down Prior Next End Begin"],
  [0xff60, "Select Print Execute Insert - Undo Redo Menu Find Cancel Help Break"],
  [0xff7e, "Mode_switch Num_Lock KP_Space - - - - - - - - KP_Tab - - - KP_Enter - - - KP_F1 KP_F2 KP_F3 KP_F4"],
  [0xff95, "KP_Home KP_Left KP_Up KP_Right KP_Down KP_Prior KP_Next KP_End KP_Begin KP_Insert KP_Delete"],
  [0xffaa, `KP_Multiply KP_Add KP_Separator KP_Subtract KP_Decimal KP_Divide ${numbered("KP_", 0, 10)}`],
  [0xffbd, `KP_Equal ${numbered("F", 1, 35)}`],
  [0xffe1, "Shift_L Shift_R Control_L Control_R Caps_Lock Shift_Lock Meta_L Meta_R Alt_L Alt_R Super_L Super_R"],
  [0xffed, "Hyper_L Hyper_R"],
  [0xffff, "Delete"],
];

/** Other names of keys. They come after the usual names, which therefore win when a number is looked up. */
const KEY_ALIASES: Runs = [[0x27, "quoteright"], [0x60, "quoteleft"], [0xff55, "Page_Up Page_Down"]];

/** SDL 1.2 numbers its events below 32 and SDL 2 from 256, so one table serves both. */
const EVENTS: Runs = [
  [0, "NOEVENT ACTIVEEVENT KEYDOWN KEYUP MOUSEMOTION MOUSEBUTTONDOWN MOUSEBUTTONUP JOYAXISMOTION JOYBALLMOTION"],
  [9, "JOYHATMOTION JOYBUTTONDOWN JOYBUTTONUP QUIT SYSWMEVENT - - VIDEORESIZE VIDEOEXPOSE - - - - - - USEREVENT"],
  [0x100, "QUIT APP_TERMINATING APP_LOWMEMORY APP_WILLENTERBACKGROUND APP_DIDENTERBACKGROUND"],
  [0x105, "APP_WILLENTERFOREGROUND APP_DIDENTERFOREGROUND LOCALECHANGED"],
  [0x150, "DISPLAYEVENT"],
  [0x200, "WINDOWEVENT SYSWMEVENT"],
  [0x300, "KEYDOWN KEYUP TEXTEDITING TEXTINPUT KEYMAPCHANGED TEXTEDITING_EXT"],
  [0x400, "MOUSEMOTION MOUSEBUTTONDOWN MOUSEBUTTONUP MOUSEWHEEL"],
  [0x600, "JOYAXISMOTION JOYBALLMOTION JOYHATMOTION JOYBUTTONDOWN JOYBUTTONUP JOYDEVICEADDED JOYDEVICEREMOVED"],
  [0x607, "JOYBATTERYUPDATED"],
  [0x650, "CONTROLLERAXISMOTION CONTROLLERBUTTONDOWN CONTROLLERBUTTONUP CONTROLLERDEVICEADDED"],
  [0x654, "CONTROLLERDEVICEREMOVED CONTROLLERDEVICEREMAPPED CONTROLLERTOUCHPADDOWN CONTROLLERTOUCHPADMOTION"],
  [0x658, "CONTROLLERTOUCHPADUP CONTROLLERSENSORUPDATE"],
  [0x700, "FINGERDOWN FINGERUP FINGERMOTION"],
  [0x800, "DOLLARGESTURE DOLLARRECORD MULTIGESTURE"],
  [0x900, "CLIPBOARDUPDATE"],
  [0x1000, "DROPFILE DROPTEXT DROPBEGIN DROPCOMPLETE"],
  [0x1100, "AUDIODEVICEADDED AUDIODEVICEREMOVED"],
  [0x1200, "SENSORUPDATE"],
  [0x2000, "RENDER_TARGETS_RESET RENDER_DEVICE_RESET"],
  [0x8000, "USEREVENT"],
];

const HATS: Runs = [
  [0, "HAT_CENTERED HAT_UP HAT_RIGHT HAT_RIGHTUP HAT_DOWN - HAT_RIGHTDOWN - HAT_LEFT HAT_LEFTUP - - HAT_LEFTDOWN"],
];

/** The number of a keysym: 65 for `A`. */
export function keysymNumber(name: string): number | undefined {
  for (const [first, names] of [...KEYS, ...KEY_ALIASES]) {
    const index = name === "-" ? -1 : names.split(" ").indexOf(name);
    if (index >= 0) return first + index;
  }
  return undefined;
}

/** The keysym with a number: `A` for 65. */
export function keysymName(number: number): string | undefined {
  return nameIn(KEYS, number);
}

/** The name of an SDL 1.2 or SDL 2 event type: `KEYDOWN`. */
export function eventName(type: number): string | undefined {
  return nameIn(EVENTS, type);
}

/** The name of a joystick hat's position: `HAT_RIGHTUP`. */
export function hatName(state: number): string | undefined {
  return nameIn(HATS, state);
}

/** The mouse buttons that are down in an SDL button state. */
export function buttonNames(state: number): string[] {
  return ["Left", "Middle", "Right", "WheelUp", "WheelDown"].filter((_, bit) => state & (1 << bit));
}

/** The kinds of focus in an SDL application state. */
export function focusNames(state: number): string[] {
  return ["MouseFocus", "InputFocus", "Active"].filter((_, bit) => state & (1 << bit));
}

function nameIn(runs: Runs, number: number): string | undefined {
  const run = runs.findLast(([first]) => first <= number);
  const name = run?.[1].split(" ")[number - run[0]];
  return name === "-" ? undefined : name;
}
