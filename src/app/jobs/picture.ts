/** The samples that the pictures of a result are drawn from. */
import {
  errorField,
  errorFields,
  sampleSurfaces,
  type BackendChoice,
  type Control,
  type ErrorField,
  type Patch,
  type Place,
  type Result,
  type SamplingOptions,
  type Target,
} from "../../index.js";

type Errors = ErrorField["values"];

export interface Sheet {
  readonly patch: Patch;
  readonly positions: Float64Array;
  readonly errors: Errors;
  /** From the target to each sample, three numbers a sample. */
  readonly offsets: Float64Array;
}

export interface Pictured {
  readonly result: Result<Target>;
  /** The length that the offsets are judged against. */
  readonly size: number;
  readonly grid: number;
  /** The first patches of the result. */
  readonly sheets: readonly Sheet[];
  /** Of the patch with the largest error. */
  readonly field: ErrorField;
  readonly extrema: readonly Place[];
}

const MAX_SHEETS = 600;
const FIELD_GRID = 129;

export async function pictured(
  result: Result<Target>,
  { signal }: Control,
  backend?: BackendChoice,
): Promise<Pictured> {
  const { patches, target, metric } = result;
  const grid = patches.length > 100 ? 9 : patches.length > 8 ? 25 : 49;
  const options = { grid, signal, backend };
  const size = sizeOf(result);
  const shown = patches.slice(0, MAX_SHEETS);
  const errorsOn = async (own: Target, more?: SamplingOptions): Promise<Errors[]> =>
    (await errorFields(shown, own, { ...options, ...more })).map(({ values }) => values);
  const [surfaces, errors] = await Promise.all([
    sampleSurfaces(shown, options),
    errorsOn(target, { metric }),
  ]);
  const radial = hasCentre(target) && (metric === "radial" ? errors : await errorsOn(target));
  const offsets = radial
    ? surfaces.map(({ positions }, k) => radialOffsets(positions, radial[k], target))
    : // Differences of nearly equal errors need f64.
      await normalOffsets((moved) => errorsOn(moved, { backend: "cpu" }), errors, target, size);
  const sheets = shown.map((patch, k) => ({
    patch,
    positions: surfaces[k].positions,
    errors: errors[k],
    offsets: offsets[k],
  }));
  const field = await errorField(patches[result.error.at.patch], target, {
    ...options,
    metric,
    grid: FIELD_GRID,
  });
  // The optimizer's extrema are on the first patch, which in a whole shape may not be the one shown.
  const { at, min, max } = result.error;
  const extrema = (at.patch === 0 && result.optimizer?.extrema) || [at, min.at, max.at];
  return { result, size, grid, sheets, field, extrema };
}

/** Such a target has the radial metric. */
const hasCentre = (target: Target): boolean =>
  "semiAxes" in target && target.semiAxes.length === target.center.length;

/** A radius of the target, or else the extent of the first patch. */
function sizeOf({ target, patches }: Result<Target>): number {
  if ("semiAxes" in target) return Math.max(...target.semiAxes);
  if (target.kind === "torus") return target.minorRadius;
  const points = (
    patches[0].degree.length === 2 ? patches[0].points.flat() : patches[0].points
  ) as number[][];
  return Math.max(...points.map((point) => Math.hypot(...point.map((x, k) => x - points[0][k])))) || 1;
}

/** Dividing a sample's offset from the centre by 1 + its radial error puts it on the quadric. */
const radialOffsets = (positions: Float64Array, radial: Errors, { center }: Target): Float64Array =>
  positions.map((x, k) => {
    const error = radial[Math.floor(k / 3)];
    return error > -1 ? ((x - (center[k % 3] ?? 0)) * error) / (1 + error) : 0;
  });

/** Half the gradient of the squared distance, by moving the target a little each way. */
async function normalOffsets(
  errorsOn: (moved: Target) => Promise<Errors[]>,
  errors: readonly Errors[],
  target: Target,
  size: number,
): Promise<Float64Array[]> {
  const offsets = errors.map(({ length }) => new Float64Array(3 * length));
  const step = 1e-6 * size;
  for (const axis of [0, 1, 2]) {
    const moved = (by: number): Target => ({
      ...target,
      center: target.center.with(axis, target.center[axis] + by),
    });
    const [ahead, behind] = [await errorsOn(moved(-step)), await errorsOn(moved(step))];
    offsets.forEach((own, patch) =>
      ahead[patch].forEach(
        (error, k) => (own[3 * k + axis] = (error ** 2 - behind[patch][k] ** 2) / (4 * step)),
      ),
    );
  }
  // The differences give the direction. Where the error is tiny they are mostly rounding, so the error gives the length.
  offsets.forEach((own, patch) =>
    errors[patch].forEach((error, k) => {
      const offset = own.subarray(3 * k, 3 * k + 3);
      const length = Math.hypot(...offset) || 1;
      offset.set(offset.map((x) => (x * Math.abs(error)) / length));
    }),
  );
  return offsets;
}
