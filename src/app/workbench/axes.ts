/** The axes of the landscape, which the query holds as `range=gamma=0.6:0.9:128,delta=1.5:2:128`. */
import {
  parseNumber,
  PatchboundError,
  type FamilyInfo,
  type Interval,
  type SweepResult,
} from "../../index.js";
import { namedRange } from "./case.js";

export interface Axis {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** The landscape that appears unasked is coarse, so that it follows the controls. */
export const PREVIEW = { count: 64, grid: 33 };
export const FULL_COUNT = 128;
const LINE_COUNT = 257;

/** Over `ranges`, or the family's box where they say nothing. */
export function axesOver(
  { parameters }: FamilyInfo,
  ranges: Readonly<Record<string, Interval>>,
  count: number,
  names = parameters.slice(0, 2).map(({ name }) => name),
): Axis[] {
  return names.flatMap((wanted) =>
    parameters
      .filter(({ name }) => name === wanted)
      .map(({ name, box }) => {
        const [from, to] = ranges[name] ?? box;
        return { name, from, to, count: names.length === 1 ? LINE_COUNT : count };
      }),
  );
}

export const axesOfResult = ({ axes }: SweepResult): Axis[] =>
  axes.map(({ name, values }) => ({
    name,
    from: values[0],
    to: values[values.length - 1],
    count: values.length,
  }));

/** A window with a margin round the two widest ranges of equally good parameters. */
export const flatAxes = (ranges: Readonly<Record<string, Interval>>): Axis[] =>
  Object.entries(ranges)
    .map(([name, [min, max]]) => ({ name, from: 2 * min - max, to: 2 * max - min, count: FULL_COUNT }))
    .sort((a, b) => stepOf(b) - stepOf(a))
    .slice(0, 2)
    .filter(({ from, to }) => from < to);

export const parseAxes = (text: string): Axis[] =>
  text
    .split(",")
    .slice(0, 2)
    .map((part) => {
      const [name, range] = namedRange(part);
      if (!range.includes(":"))
        throw new PatchboundError("bad-input", "an axis is name=from:to:count", "range");
      const [from, to, count = FULL_COUNT] = range.split(":").map((number) => parseNumber(number, "range"));
      return { name, from, to, count };
    });

export const axisText = ({ name, from, to, count }: Axis): string => `${name}=${from}:${to}:${count}`;

export const axesText = (axes: readonly Axis[]): string => axes.map(axisText).join();

export const stepOf = ({ from, to, count }: Axis): number => (to - from) / Math.max(1, count - 1);
