/** The errors of nets on a grid. */
import type { FieldSamples } from "../../backends/backend.js";
import type { Engine } from "../../backends/engine.js";
import { joinPacks, packBlocks, type Pack } from "../../backends/packs.js";
import { fieldWork } from "../../backends/work.js";
import { checkpoint, type Control } from "../../control.js";
import type { Net } from "../../geometry/net.js";
import { keptAlong } from "../../geometry/trim/places.js";
import { isKept, type Trim } from "../../geometry/trim/trim.js";
import { clamp, groupBy } from "../../numeric/numbers.js";
import type { ErrorPolynomial } from "../../targets/error-polynomial.js";
import { NO_SYMMETRY } from "../../targets/symmetry.js";

/** The record of the net with this index. */
export const fieldPack = (polynomial: ErrorPolynomial, index: number, grid: number): Pack =>
  packBlocks([{ index, polynomials: [polynomial] }], { grid, method: "dense", symmetry: NO_SYMMETRY })[0];

/** Each pack's field, by the index of its net. Where a face does not keep the net, the values are NaN. */
export async function fieldsOf(
  engine: Engine,
  packs: readonly Pack[],
  nets: readonly Net[],
  control: Control,
): Promise<Map<number, FieldSamples>> {
  const found = new Map<number, FieldSamples>();
  for (const group of groupBy(packs, ({ layout }) => JSON.stringify(layout))) {
    const { layout, grid, records, blocks } = joinPacks(group);
    const job = { layout, grid, records, count: blocks.length };
    const work = { ...fieldWork(job), signal: control.signal };
    const fields = await engine.run(work, (backend) => backend.fields(job, control));
    for (const [k, { index }] of blocks.entries()) {
      await checkpoint(control);
      const { trim } = nets[index];
      found.set(index, trim ? masked(fields[k].values, grid, trim) : fields[k]);
    }
  }
  return found;
}

function masked(values: FieldSamples["values"], grid: number, trim: Trim): FieldSamples {
  const node = (k: number): number => k / (grid - 1);
  let [minIndex, maxIndex] = [0, 0];
  for (let i = 0; i < grid; i++) {
    const stretches = keptAlong(trim, clamp(node(i) + 1e-8, 0, 1 - 1e-8));
    for (let j = 0, index = i; j < grid; j++, index += grid) {
      const t = node(j);
      const stretch = stretches.find(([from, to]) => from <= t && t <= to);
      // The ends of a stretch are approximate.
      const isNearEnd = stretch && Math.min(t - stretch[0], stretch[1] - t) < 1e-3;
      if (!stretch || (isNearEnd && !isKept(trim, node(i), t))) values[index] = NaN;
      else {
        if (!(values[index] >= values[minIndex])) minIndex = index;
        if (!(values[index] <= values[maxIndex])) maxIndex = index;
      }
    }
  }
  return { values, minIndex, maxIndex };
}
