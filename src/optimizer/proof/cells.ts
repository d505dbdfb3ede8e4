/** The cells of a proof: boxes in coordinates that follow the valley of good nets. */
import { SingularValueDecomposition } from "ml-matrix";
import { innerProduct, maxAbs, ROUNDOFF, sum, tabulate, type Interval } from "../../numeric/numbers.js";
import { isPolynomial, widths, type Problem } from "../problem.js";
import { jacobianAt, type Site } from "../sites.js";

/** The parameters are the middle of the box plus Σ uᵢ·directionᵢ. */
export type Directions = readonly (readonly number[])[];

/** The u within `half` of `middle`. Both are dyadic, so halving a cell does not round. */
export interface Cell {
  readonly middle: readonly number[];
  readonly half: readonly number[];
}

/**
 * The directions in which the errors at the sites change most and least, and the cell that holds the whole box. A net
 * that is no polynomial keeps the box's own axes.
 */
export function valleyOf(
  problem: Problem,
  x: readonly number[],
  sites: readonly Site[],
): { directions: Directions; root: Cell } {
  const count = x.length;
  let axes = tabulate(count, (i) => tabulate(count, (k) => Number(i === k)));
  const rates = isPolynomial(problem) && count > 1 ? jacobianAt(problem, x, sites) : [];
  if (rates.length > 0 && sites.length >= count && rates.every((column) => column.every(Number.isFinite))) {
    const { rightSingularVectors } = new SingularValueDecomposition(
      sites.map((_, row) => rates.map((column) => column[row])),
    );
    const turned = rightSingularVectors.transpose().to2DArray();
    const skews = turned.flatMap((p, i) => turned.map((q, j) => innerProduct(p, q) - Number(i === j)));
    if (maxAbs(skews) < 1e-12) axes = turned;
  }
  // The margin covers what the axes lack of being orthonormal.
  const directions = axes.map((axis) => {
    const reach = sum(axis.map(Math.abs)) * (rates.length > 0 ? 1 + 1e-9 : 1);
    return widths(problem.box).map((width, k) => (reach * axis[k] * width) / 2);
  });
  return { directions, root: { middle: x.map(() => 0), half: x.map(() => 1) } };
}

/** A cell's parameters are centre + Σ yᵢ·sideᵢ, for y within ±1, to within `rounding`. */
export interface Placed {
  readonly centre: readonly number[];
  readonly sides: Directions;
  readonly rounding: readonly number[];
  /** How far each parameter gets from the centre. */
  readonly reach: readonly number[];
}

export function placed(box: readonly Interval[], directions: Directions, { middle, half }: Cell): Placed {
  const terms = box.map(([min, max], k) => [
    (min + max) / 2,
    ...directions.map((direction, i) => middle[i] * direction[k]),
  ]);
  const sides = directions.map((direction, i) => direction.map((rate) => rate * half[i]));
  return {
    // The small terms are added first.
    centre: terms.map(([first, ...rest]) => first + sum(rest)),
    sides,
    rounding: terms.map(
      ([first, ...rest], k) =>
        ROUNDOFF *
        (2 * Math.abs(first) + (rest.length + 2) * sum(rest.map(Math.abs)) + 2 * (box[k][1] - box[k][0])),
    ),
    reach: box.map((_, k) => sum(sides.map((side) => Math.abs(side[k]))) * (1 + 32 * ROUNDOFF)),
  };
}
