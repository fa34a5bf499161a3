/** A button of the mouse. */
export type DisplayButton = "left" | "middle" | "right";

/** The modifier keys that are held; one that is left out is not. */
export interface DisplayModifiers {
  /** Shift. */
  shift?: boolean;
  /** Control. */
  control?: boolean;
  /** Alt or Option. */
  alt?: boolean;
}

/**
 * What the user does. `x` and `y` are pixels from the top left. `steps` counts notches of the wheel, positive away from
 * the user. `key` is the character typed, or a name as on the web, such as `Escape`, `ArrowLeft` or `F1`.
 */
export type DisplayInput =
  & DisplayModifiers
  & (
    | { type: "press" | "release"; button: DisplayButton; x: number; y: number }
    | { type: "move"; x: number; y: number }
    | { type: "wheel"; steps: number; x: number; y: number }
    | { type: "keydown" | "keyup"; key: string }
  );
