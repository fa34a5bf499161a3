/** The paths on display, for the areas that cannot import MGED's: `session.state(ShownPaths).get()`. */
export class ShownPaths {
  /** The view commands replace this when they load. */
  get: () => string[] = () => [];
}
