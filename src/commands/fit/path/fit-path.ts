import { checkpoint, type Control } from "../../../control.js";
import { FORMAT, type PathResult } from "../../../documents/results.js";
import { arcOf, parsePathData, type PathCommand } from "../../../formats/svg/path-data.js";
import { strokeOf, type Stroke } from "../../../formats/svg/strokes.js";
import type { ResolvedArc } from "../../../geometry/endpoint-arc.js";
import type { Guide } from "../../../geometry/guide.js";
import { PLAIN } from "../../../geometry/lens.js";
import { toPatch } from "../../../geometry/net.js";
import { planeCurve } from "../../../geometry/revolution.js";
import { maxAbs, ROUNDOFF } from "../../../numeric/numbers.js";
import { minMaxCubics } from "./min-max-cubics.js";
import { checkedPathOptions, type PathOptions } from "./options.js";
import { replace, type Goal, type Replacement } from "./replace.js";
import {
  checkCurveCount,
  checkTolerance,
  guideToReplace,
  rewrite,
  withDecimals,
  type Rewritten,
} from "./rewrite.js";

export interface FitPathOptions extends PathOptions {
  /** SVG path data. */
  readonly data: string;
}

const UNCHANGED: Replacement = { curves: [], lower: 0, upper: 0 };

/** Replaces each elliptical arc of some path data, and for degree 2 each cubic. */
export async function fitPath(options: FitPathOptions): Promise<PathResult> {
  const { tolerance, degree, decimals } = checkedPathOptions(options, "data");
  const commands = [...parsePathData(options.data)];
  const strokes = commands.map(strokeOf);
  const goal = { tolerance, degree, lens: PLAIN };
  if (degree === 2 || decimals !== undefined) checkTolerance(tolerance, [{ strokes, lens: PLAIN }]);
  const { data, replaced, lower, upper } = await withDecimals(decimals, tolerance, (own) =>
    own === undefined ? inFull(commands, strokes, goal, options) : rewrite(strokes, goal, own, options),
  );

  const listed = commands.flatMap(({ letter }, command) =>
    letter === "A" || replaced.has(command) ? [{ command, ...(replaced.get(command) ?? UNCHANGED) }] : [],
  );
  const [delicate, ...others] = strokes.flatMap(({ arc }, index) =>
    arc?.resolved && swayOfLastDigits(arc.resolved, arc.ends) > tolerance ? [index + 1] : [],
  );
  return {
    format: FORMAT,
    path: data,
    metric: "distance",
    ...(degree !== 3 && { degree }),
    ...(decimals !== undefined && { decimals }),
    tolerance: { limit: tolerance, met: upper <= tolerance },
    error: { lower, upper },
    patches: listed.flatMap(({ curves }) => curves.map((curve) => toPatch(planeCurve(curve, [1, 1])))),
    arcs: listed.map((own) => ({ command: own.command, cubics: own.curves.length, upper: own.upper })),
    notes: [
      ...(listed.length === 0 ? ["The path has no arcs."] : []),
      ...(delicate
        ? [
            `The arc of command ${delicate}${others.length > 0 ? `, like ${others.length} more,` : ""} is within rounding of a half turn, so the last digits of its numbers move it by more than the tolerance. The bound is for those numbers read as doubles.`,
          ]
        : []),
    ],
  };
}

/** In absolute commands, with every digit. */
async function inFull(
  commands: readonly PathCommand[],
  strokes: readonly Stroke[],
  goal: Goal,
  control: Control,
): Promise<Rewritten | undefined> {
  const parts: string[] = [];
  const replaced = new Map<number, Replacement>();
  for (const [index, command] of commands.entries()) {
    const { letter, numbers } = command;
    const arc = letter === "A" && arcOf(command);
    const guide = guideToReplace(strokes[index], goal.degree);
    if (!guide) {
      if (arc !== "nothing") parts.push(arc ? `L${numbers.slice(5).join(" ")}` : letter + numbers.join(" "));
      continue;
    }
    await checkpoint(control, { stage: "arcs", fraction: index / commands.length });
    const replacement =
      goal.degree === 3 && guide.resolved
        ? await minMaxCubics(guide, guide.resolved, goal.tolerance, control)
        : replace(guide, goal);
    if (!replacement) return undefined;
    replaced.set(index, replacement);
    for (const [, ...points] of replacement.curves)
      parts.push("QC"[goal.degree - 2] + points.flat().join(" "));
    if (goal.degree === 2) checkCurveCount(parts.length - commands.length);
  }
  const [lower, upper] = (["lower", "upper"] as const).map((end) =>
    maxAbs([...replaced.values()].map((own) => own[end])),
  );
  return { data: parts.join(" "), replaced, lower, upper };
}

/** About how far an arc is from a half turn, when one rounding of its numbers could make it one. Otherwise 0. */
function swayOfLastDigits({ halfAngle, ellipse }: ResolvedArc, ends: Guide["ends"]): number {
  const [radius, rise] = [maxAbs(ellipse.semiAxes), Math.abs(halfAngle - Math.PI / 2)];
  return radius * rise ** 2 < 4 * ROUNDOFF * maxAbs([radius, ...ends.flat()]) ? radius * rise : 0;
}
