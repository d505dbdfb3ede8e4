/** The parts of an inspection as text for a person. */
import { formatBound, type Part } from "../index.js";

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
