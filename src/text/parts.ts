/** The parts of an inspection as text for a person. */
import { formatBound, type Part, type Target } from "../index.js";

export const kindOf = ({ target }: Part): string => target?.kind ?? "free-form";

export const nameOf = ({ id, instance }: Pick<Part, "id" | "instance">): string =>
  instance ? `${id}@${instance}` : id;

export function distanceText({ source, error }: Part): string {
  return source === "analytic" ? "stated" : error ? formatBound(error.upper, "up", 3) : "";
}

export const nearestText = ({ nearest }: Part): string =>
  nearest
    ? `about ${nearest.sampled.toExponential(1)} (sampled) from a ${nearest.kind}`.replace(" a e", " an e")
    : "degenerate: it has no area or length";

/** A coordinate or a direction's component that is lost in the part's distance reads as 0. */
export function withoutNoise(target: Target, { error, size = 1 }: Pick<Part, "error" | "size">): Target {
  const clean = (values: readonly number[], unit: number): number[] =>
    values.map((x) => (Math.abs(x) * unit <= Math.max(error?.upper ?? 0, 1e-13 * unit) ? 0 : x));
  const turn =
    "axis" in target
      ? { axis: clean(target.axis, size) }
      : target.axes && { axes: target.axes.map((row) => clean(row, size)) };
  return { ...target, ...turn, center: clean(target.center, 1) };
}
