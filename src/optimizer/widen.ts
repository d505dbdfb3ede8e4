/** A family's own box is only a guess at where the best net lies. */

import type { Interval } from "../numeric/numbers.js";
import type { Minimum } from "./minimize.js";
import { meritOf } from "./refine.js";

const MOST_WIDENINGS = 6;

/** For each parameter, -1 or 1 if it is on the lower or upper edge of the box, and otherwise 0. */
export const edgesOf = (box: readonly Interval[], x: readonly number[]): number[] =>
  box.map(
    ([min, max], k) => Number(max - x[k] < 1e-9 * (max - min)) - Number(x[k] - min < 1e-9 * (max - min)),
  );

interface Boxed {
  readonly box: readonly Interval[];
  readonly minimum: Minimum;
}

/** While the best net is on an edge that `limits` let move, doubles the box that way and searches again from there. */
export async function widened(
  first: Boxed,
  limits: readonly Interval[],
  search: (box: readonly Interval[], start: readonly number[]) => Promise<Minimum>,
): Promise<Boxed> {
  let best = first;
  for (let round = 0; round < MOST_WIDENINGS; round++) {
    const edges = edgesOf(best.box, best.minimum.x);
    const box = best.box.map(([min, max], k): Interval => [
      edges[k] < 0 ? Math.max(limits[k][0], 2 * min - max) : min,
      edges[k] > 0 ? Math.min(limits[k][1], 2 * max - min) : max,
    ]);
    if (box.join() === best.box.join()) break;
    const minimum = await search(box, best.minimum.x);
    const gains = meritOf(minimum) < meritOf(best.minimum) * (1 - 1e-6) - minimum.roundingLevel;
    if (!(minimum.acceptable === best.minimum.acceptable ? gains : minimum.acceptable)) break;
    best = { box, minimum };
  }
  return best;
}
