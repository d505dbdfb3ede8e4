/** Numbers and targets as text for a person. */
import { sizesOf, type Target } from "../index.js";

export const short = (x: number): string =>
  x === 0 || (Math.abs(x) >= 1e-3 && Math.abs(x) < 1e6)
    ? String(Number(x.toPrecision(7)))
    : Number(x.toPrecision(7)).toExponential();

const list = (values: readonly number[]): string => `(${values.map(short).join(", ")})`;

/** The sizes of some targets of one kind, each as its value or its range. */
export function sizesText(targets: readonly Target[]): string {
  const all = targets.map(sizesOf);
  const sizes = Object.keys(all[0]).map((name) => {
    const values = all
      .map((own) => (name === "halfAngle" ? (own[name] * 180) / Math.PI : own[name]))
      .sort((a, b) => a - b);
    const range = [...new Set([values[0], values[values.length - 1]].map(short))].join(" to ");
    return { name, text: name === "halfAngle" ? `${range}°` : range };
  });
  if (sizes[0]?.name === "a") return `semi-axes (${sizes.map(({ text }) => text).join(", ")})`;
  const named = sizes.map(
    ({ name, text }) => `${name.replace("Angle", "-angle").replace("Radius", " radius")} ${text}`,
  );
  return [...named, ...("inner" in targets[0] && targets[0].inner ? ["inner part"] : [])].join(", ");
}

export function placeText(target: Target): string {
  const point =
    { cone: "apex", line: "through", plane: "through", cylinder: "through" }[target.kind as string] ??
    "centre";
  const turn =
    "axis" in target
      ? `${target.kind === "plane" ? "normal" : "axis"} ${list(target.axis)}`
      : target.axes && `axes ${target.axes.map(list).join(" ")}`;
  return `${point} ${list(target.center)}${turn ? `, ${turn}` : ""}`;
}

export const targetText = (target: Target): string =>
  [target.kind, sizesText([target]), placeText(target)].filter(Boolean).join(", ");

export const unitText = (units: string): string => ({ in: "inches", ft: "feet" })[units] ?? units;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A curve in space has no sides. */
export const hasSides = (target: Target): boolean =>
  "semiAxes" in target ? target.semiAxes.length === target.center.length : target.kind !== "line";
