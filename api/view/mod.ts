/** Views of a model, and the maths between model and view coordinates. */
export { type Quaternion, View } from "./view.ts";
