/** Views of a model, and the maths between model and view coordinates. */
export type { Quaternion } from "../geometry/math/quaternion.ts";
export { View } from "./view.ts";
