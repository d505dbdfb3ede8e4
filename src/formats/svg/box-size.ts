/** The size of an element's bounding box, to which a resource may be scaled. */
import { boxOf } from "../../geometry/net.js";
import { compose, placePoint } from "../../geometry/placement.js";
import { subtract, type Vec3 } from "../../numeric/vector.js";
import { instanceOf, placeOf, type Instance } from "./instance.js";
import { Unresolved, unresolved, ZERO } from "./lengths.js";
import type { References } from "./references.js";
import { outlineOf } from "./shapes.js";
import type { Styles } from "./styles.js";
import { transformOf, translation } from "./transforms.js";
import { mayDraw } from "./unread.js";

/** No smaller than the width and height of its bounding box. */
export function boxSizeOf(instance: Instance, styles: Styles, references: References): number[] {
  const points = hullOf(instance, styles, references);
  if (points.length === 0) return [0, 0];
  const { low, high } = boxOf(points);
  return subtract(high, low)
    .slice(0, 2)
    .map((size) => size * (1 + 1e-6));
}

/** Points, in its own coordinates, whose convex hull holds it. */
function hullOf(instance: Instance, styles: Styles, references: References): Vec3[] {
  const { element, style, copied } = instance;
  const { name } = element;
  if (!["g", "a", "switch", "use"].includes(name)) {
    const outline = outlineOf(name === "image" ? { ...element, name: "rect" } : element, style, instance);
    if (!outline || (name === "image" && outline.pieces.length === 0))
      throw new Unresolved(`it is scaled to the box of a <${name.slice(0, 40)}>, which is not known`);
    return outline.pieces.flatMap(({ points }) => points);
  }
  if (name === "use" && !copied) references.admit(element);
  const members =
    name === "use" ? [references.byHref(element.attributes.href) ?? []].flat() : element.children;
  return members
    .filter((member) => mayDraw(member))
    .flatMap((member) => {
      const inner = instanceOf(styles, member, instance);
      const own = transformOf(member, inner.style, inner.fontSize, () => {
        const box = inner.style["transform-box"];
        if (box) throw unresolved("transform-box", box);
        return { corner: [ZERO, ZERO], size: inner.viewport };
      });
      const map = name === "use" ? compose(translation(placeOf(instance)), own) : own;
      return hullOf(inner, styles, references).map((point) => placePoint(map, point));
    });
}
