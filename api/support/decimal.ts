/** A number as most programs write one. No digit can match in two ways, so a long word is refused at once. */
export const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
