/** All that needs three.js, which is half of the page's size, so that it can be loaded when a view wants it. */
export { PartsModel } from "./parts-model.js";
export { Stage } from "./stage.js";
export { surfaceModel } from "./surface-model.js";
