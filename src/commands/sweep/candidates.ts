/** A sweep's candidates, from a description that can be sent to a worker. */
import type { Pack, Packing } from "../../backends/packs.js";
import { latticeIndices, packsOf, type PolynomialAt } from "../../backends/sampling.js";
import type { Values } from "../../documents/results.js";
import type { Family } from "../../families/family.js";
import { spacedValue } from "../../numeric/numbers.js";
import type { Metric } from "../../targets/gauge.js";
import type { Measure } from "../../targets/kind.js";
import { measureOf } from "../../targets/registry.js";
import { caseOf, findFamily, type Case, type FamilySource } from "../shared/case.js";
import type { FamilyOptions, Span } from "../shared/options.js";
import type { Task } from "../threads/share.js";

export type Axis = Span & { readonly name: string };

export type Choices = FamilyOptions & { readonly metric: Metric };

/** Each choice along the outer axes is a block, whose candidates are blended along the inner ones. */
export interface Split {
  readonly outer: readonly Axis[];
  readonly inner: readonly Axis[];
}

const MOST_CASES = 4096;

export const valuesAt = (axes: readonly Axis[], index: number): Values =>
  Object.fromEntries(
    latticeIndices(
      index,
      axes.map(({ count }) => count),
    ).map((k, axis) => [axes[axis].name, spacedValue(axes[axis].from, axes[axis].to, axes[axis].count, k)]),
  );

/** `x` runs from -1 to 1 along each inner axis. */
export const valuesIn = ({ outer, inner }: Split, block: number, x: readonly number[]): Values => ({
  ...valuesAt(outer, block),
  ...Object.fromEntries(
    inner.map(({ name, from, to }, k) => [name, ((1 - x[k]) * from + (1 + x[k]) * to) / 2]),
  ),
});

/** The case at some swept values. Parameters that are neither set nor swept follow the preset as the shape changes. */
export function casesOf(family: Family, choices: Choices): (values: Values) => Case & { measure: Measure } {
  const known = new Map<string, Case & { measure: Measure }>();
  return (values) => {
    const shape = family.inputs.flatMap(({ name }) =>
      Object.hasOwn(values, name) ? [[name, values[name]]] : [],
    );
    const key = shape.join();
    let subject = known.get(key);
    if (!subject) {
      if (known.size > MOST_CASES) known.clear();
      const own = caseOf(family, { ...choices, set: { ...choices.set, ...Object.fromEntries(shape) } });
      known.set(key, (subject = { ...own, measure: measureOf(own.model.target, choices.metric) }));
    }
    const { model, x } = subject;
    return {
      ...subject,
      x: model.parameters.map(({ name }, k) => (Object.hasOwn(values, name) ? values[name] : x[k])),
    };
  };
}

export const polynomialsOf =
  (caseAt: ReturnType<typeof casesOf>, split: Split): PolynomialAt =>
  (block, place) => {
    const { model, x, measure } = caseAt(valuesIn(split, block, place));
    return measure.polynomial(model.net(x));
  };

interface BlockRange {
  readonly source: FamilySource;
  readonly choices: Choices;
  readonly split: Split;
  readonly packing: Packing;
  readonly range: readonly [number, number];
}

/** A thread keeps the cases of the sweep that it last worked on. */
let latest: { key: string; caseAt: ReturnType<typeof casesOf> } | undefined;

export const packSweep: Task<BlockRange, Pack[]> = {
  name: "pack sweep",
  async run({ source, choices, split, packing, range }, control) {
    const key = JSON.stringify([source, choices, split]);
    if (latest?.key !== key) latest = { key, caseAt: casesOf(findFamily(source), choices) };
    const packs: Pack[] = [];
    for await (const some of packsOf(range, polynomialsOf(latest.caseAt, split), packing, control))
      packs.push(...some);
    return packs;
  },
};
