import { Engine } from "../../backends/engine.js";
import { certifyUnder, DEFAULT_WIDTH } from "../../certify/certifier.js";
import type { LayoutReport, Result, Side } from "../../documents/results.js";
import { badInput, oneOf, PatchboundError, positiveNumber, quote, wholeNumber } from "../../errors.js";
import { parseNumber } from "../../expressions/evaluate.js";
import type { Net } from "../../geometry/net.js";
import type { Continuity } from "../../geometry/seams.js";
import { LIMITS } from "../../limits.js";
import { ROUNDOFF, sum, type Interval } from "../../numeric/numbers.js";
import { length } from "../../numeric/vector.js";
import { makeTarget, measureOf, PLACEMENT_KEYS } from "../../targets/registry.js";
import type { Target, TargetFields } from "../../targets/target.js";
import {
  allowOnly,
  controlOf,
  defaultGridFor,
  gridOf,
  placementOf,
  SAMPLING_KEYS,
  sideOf,
  type Quantity,
  type SamplingOptions,
} from "../shared/options.js";
import { measureNets } from "../shared/report.js";
import type { SearchSettings } from "../shared/search-case.js";
import { LayoutSearch } from "./layout-search.js";
import { leanTogether, stylePairs } from "./plan.js";
import type { Brief, Built, Region } from "./region.js";
import { FIT_SHAPES, regionsOf, type FitShape } from "./regions.js";
import { shapeToNetAtLeast, shapeToNetAtMost, type Cover } from "./shape-to-net.js";
import { squareLayouts } from "./square-layouts.js";
import { tooFine } from "./too-fine.js";

/** `[from, to]` or `"from:to"`. */
export type Bounds = string | readonly Quantity[];

export interface FitOptions extends SamplingOptions, TargetFields {
  /** The Euclidean distance allowed, in model units. */
  readonly tolerance: number;
  /** From 2 to 7. Default 3. */
  readonly degree?: number;
  /** Default G1. */
  readonly continuity?: Continuity;
  readonly side?: Side;
  /** Let the ends and joints leave the shape. A closed shape has no ends, so its joints always may. */
  readonly freeEnds?: boolean;
  /** An arc of (a·cos θ, b·sin θ), or of (a·sec θ, b·tan θ). */
  readonly angles?: Bounds;
  /** On a torus, the angle round the tube from its outer equator. */
  readonly latitude?: Bounds;
  readonly longitude?: Bounds;
  /** Along the hyperbola's own y axis, or else along the shape's own z axis. */
  readonly heights?: Bounds;
  /** Both branches of a hyperbola, not only x > 0. */
  readonly bothBranches?: boolean;
}

const EXTENT_KEYS = ["angles", "latitude", "longitude", "heights"] as const;
const CONTINUITIES = ["G0", "G1", "G2"] as const;

/** A layout of up to this many patches, and within this factor of the tolerance, gets its chains refined together. */
const MOST_LEANED = 100;
const NEAR_MISS = 1.2;

type RegionBrief = Brief & { readonly region: Region };

/** The best layout of one region, and the others that were certified. */
interface Winner extends Cover {
  readonly report: LayoutReport;
  readonly others: readonly LayoutReport[];
}

export async function fitShape(kind: FitShape, options: FitOptions): Promise<Result<Target>> {
  allowOnly(
    options,
    [
      ...SAMPLING_KEYS,
      ...EXTENT_KEYS,
      ...PLACEMENT_KEYS,
      "tolerance",
      "degree",
      "continuity",
      "side",
      "freeEnds",
      "bothBranches",
    ],
    "fit",
  );
  const target = makeTarget({ ...placementOf(options), kind: oneOf("shape", kind, FIT_SHAPES) });
  const metric = oneOf("metric for fit", options.metric ?? "distance", ["distance"] as const);
  const tolerance = positiveNumber("tolerance", options.tolerance);
  const degree = wholeNumber("degree", options.degree ?? 3, 2, 7);
  const continuity = oneOf("continuity", options.continuity ?? "G1", CONTINUITIES);
  const [side, engine] = [sideOf(options, target), new Engine(options.backend)];
  gridOf(options);
  const measure = measureOf(target, metric);

  const extent = Object.fromEntries(EXTENT_KEYS.map((key) => [key, parseBounds(key, options[key])]));
  const briefs = regionsOf(target as Target & { kind: FitShape }, {
    ...extent,
    bothBranches: options.bothBranches,
  }).map((region): RegionBrief => ({
    region,
    degree,
    order: CONTINUITIES.indexOf(continuity),
    errorSign: side === undefined ? 0 : side === "outside" ? 1 : -1,
    scalable: region.closed || options.freeEnds === true,
  }));
  if (briefs.some((brief) => stylePairs(brief).length === 0))
    throw new PatchboundError(
      "infeasible",
      `no ${continuity} net of degree ${degree} with its ends on the shape stays ${side}; free the ends or raise the degree`,
      "side",
    );

  const settings = {
    ...controlOf(options),
    engine,
    grid: 17,
    metric: "radial",
    side,
    seed: 1,
    scatterCount: 2,
  } as const;
  // A net is moved to one side by changing the tube's radius, which must stay well above zero.
  const goal = side && target.kind === "torus" ? Math.min(tolerance, target.minorRadius / 4) : tolerance;
  const winners: Winner[] = [];
  for (const brief of briefs)
    winners.push(
      await bestLayout(brief, target, goal, Math.floor(LIMITS.fitPatches / briefs.length), settings),
    );
  const nets = winners.flatMap((winner) => winner.nets);

  const grid = gridOf(options, defaultGridFor(nets.length));
  const { notes, regular, ...result } = await measureNets(nets, target, {
    ...controlOf(options),
    tolerance,
    metric,
    grid,
    engine,
    withCurvature: continuity === "G2",
    withRegularity: true,
  });
  const upper = Math.max(...winners.map((winner) => shapeToNetAtMost(winner, result.error.upper, measure)));
  const lower = await shapeToNetAtLeast(winners, result.error, measure, settings);

  const crosses = side !== undefined && ![side, "exact", "undecided"].includes(result.error.side);
  const reports = winners.map(({ report }) => report);
  const runnersUp = winners.flatMap(({ others }, k) =>
    others.map((other) => combine(reports.with(k, other))),
  );
  return {
    ...result,
    tolerance: { limit: tolerance, met: upper <= tolerance && !crosses },
    regular,
    fit: {
      ...combine(reports),
      upper,
      degree,
      continuity,
      ...(side && { side }),
      shapeToNet: { lower, upper },
      runnersUp: runnersUp.sort(bySize),
    },
    notes: [
      ...notes,
      ...(regular ? [] : ["The net is not certified as regular: it may fold over, or come to a cusp."]),
      ...(crosses
        ? [`Warning: the request is not met, as this net does not stay ${side}. Try a smaller tolerance.`]
        : []),
    ],
  };
}

function parseBounds(field: string, bounds: Bounds | undefined): Interval | undefined {
  if (bounds === undefined) return undefined;
  const parts = typeof bounds === "string" ? bounds.split(/[:,]/) : bounds;
  if (parts.length !== 2) throw badInput(`${field} must be from:to, not ${quote(bounds)}`, field);
  const [from, to] = parts.map((part) => parseNumber(part, field));
  if (!(from < to)) throw badInput(`${field} must run upward, not from ${from} to ${to}`, field);
  return [from, to];
}

const bySize = (a: LayoutReport, b: LayoutReport): number => a.patches - b.patches || a.upper - b.upper;

function combine(pieces: readonly LayoutReport[]): LayoutReport {
  return {
    layout: pieces.map(({ layout }) => layout).join(", and "),
    patches: sum(pieces.map(({ patches }) => patches)),
    upper: Math.max(...pieces.map(({ upper }) => upper)),
  };
}

/** The fewest patches that are certified to be within the tolerance of a region, in both directions. */
async function bestLayout(
  brief: RegionBrief,
  target: Target,
  tolerance: number,
  maxPatches: number,
  settings: SearchSettings,
): Promise<Winner> {
  const { region } = brief;
  const measure = measureOf(target, "distance");
  const search = new LayoutSearch(brief, maxPatches);
  // The finest tolerance that stands clear of the rounding of the control points.
  const rounding = 512 * ROUNDOFF * (region.reach + length(measure.frame.center));
  const refuse = (): PatchboundError => tooFine(tolerance, rounding, search.finestEstimate(), maxPatches);
  if (tolerance < rounding) throw refuse();

  const tried = new Map<string, LayoutReport>();
  let best = undefined as (Built & { report: LayoutReport }) | undefined;
  const certify = async (layout: string, built: Built): Promise<number> => {
    // A pointed shape is slow to certify, and a layout that its edges rule out needs no fine figure.
    const { edges } = built.coverage;
    const resolution = region.pointed && edges > 2 * tolerance ? edges / 100 : 0;
    const upperOf = async (nets: readonly Net[], spread = 0): Promise<number> => {
      const error = await certifyUnder(settings, nets, measure, {
        width: 1e-4,
        maximumOnly: true,
        resolution,
      });
      // The margin keeps the final certificate, which is narrower but separate, within the tolerance too.
      const netToShape = (error.upper + spread) * (1 + DEFAULT_WIDTH) + error.roundingLevel / 32;
      return shapeToNetAtMost({ ...built, region }, netToShape, measure);
    };
    const { nets, turned } = built;
    let upper = await upperOf(nets, turned?.spread);
    // Where the other columns might decide it, they are certified too.
    if (turned && upper > tolerance && upper <= tolerance * (1 + 2e-4) + 2 * turned.spread)
      upper = await upperOf(await turned.all());
    const report = { layout, patches: nets.length * (turned?.columns ?? 1), upper };
    if (!(upper >= (tried.get(layout)?.upper ?? NaN))) tried.set(layout, report);
    if (upper <= tolerance && (!best || bySize(report, best.report) < 0)) best = { ...built, report };
    return upper;
  };
  await search.run({
    ...controlOf(settings),
    tolerance,
    runnersUp: 3,
    async certify({ rows, columns, plan }) {
      const name = region.name(rows, columns);
      const upper = await certify(name, await region.build(plan, brief, settings));
      const isNearMiss = upper > tolerance && upper < NEAR_MISS * tolerance && rows * columns <= MOST_LEANED;
      const leaned =
        isNearMiss && !(best && best.report.patches <= rows * columns) && leanTogether(brief, plan);
      return leaned
        ? Math.min(upper, await certify(name, await region.build(leaned, brief, settings)))
        : upper;
    },
  });
  const isBall = region.closed && (target.kind === "sphere" || target.kind === "ellipsoid");
  for (const { name, patches, mayLeadTies, floor, build } of isBall
    ? squareLayouts(brief, measure.frame)
    : []) {
    const isBeaten = best && best.report.patches < patches + (mayLeadTies ? 0 : 1);
    const built = floor > tolerance || isBeaten ? undefined : await build(settings);
    if (built) await certify(name, built);
  }
  if (!best) throw refuse();
  const { report, coverage, turned } = best;
  const nets = (await turned?.all()) ?? best.nets;
  return { nets, coverage, report, region, others: [...tried.values()].filter((other) => other !== report) };
}
