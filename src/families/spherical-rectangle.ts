import { badInput } from "../errors.js";
import {
  biquadraticNet,
  cornerHeight,
  deltaForRadius,
  deltaParameter,
  edgeRadius,
  gammaParameter,
  tangentGamma,
  UNIT_SPHERE,
} from "./biquadratic.js";
import type { Family, ShapeInput } from "./family.js";
import { SMALLEST } from "./inputs.js";
import { SOURCES } from "./sources.js";

function halfSide(name: string, axis: string, initial: number, typicalMax: number): ShapeInput {
  const description = `half the side along ${axis} of the rectangle that the corners project to`;
  return { name, description, default: initial, range: [SMALLEST, 0.99], typical: [0.05, typicalMax] };
}

export const sphericalRectangle: Family = {
  id: "spherical-rectangle",
  description: "a biquadratic patch over a rectangle of the unit sphere",
  source: SOURCES.squares,
  inputs: [halfSide("a", "x", 0.75, 0.9), halfSide("b", "y", 0.2, 0.65)],
  model({ a, b }) {
    if (a * a + b * b > 1 + 5e-16)
      throw badInput(`the corners must fit on the sphere: a² + b² is ${a * a + b * b}, over 1`, "b");
    const z = cornerHeight(a, b);
    const longer = Math.max(a, b);
    const radius = edgeRadius(longer, tangentGamma(longer));
    const delta = deltaForRadius(z, tangentGamma(a), tangentGamma(b), radius);
    // A short edge may be as wrong as a long one, so its box is widened by the long edge's error.
    const slack = 2 * (radius - 1);
    const edges = [a, b].map((side, k) => {
      const parameter = gammaParameter(
        `gamma${k + 1}`,
        `the middle control point of an edge along ${"xy"[k]}, over the sum of its corners`,
        side,
      );
      const [min, max] = parameter.box;
      return {
        ...parameter,
        box: [
          Math.max(0, Math.min(min, parameter.start - slack)),
          Math.max(max, parameter.start + slack),
        ] as const,
      };
    });
    return {
      target: UNIT_SPHERE,
      parameters: [...edges, deltaParameter(z, delta)],
      presets: [],
      net: (x) => biquadraticNet(a, b, x),
    };
  },
};
