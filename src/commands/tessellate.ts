/** A file's parts as triangles and lines, for pictures. */
import type { Control } from "../control.js";
import type { PatchSet } from "../documents/patch-set.js";
import { badInput, orCause } from "../errors.js";
import type { Unit } from "../formats/cad.js";
import { segmentsOf, triangulate, type Triangles } from "../geometry/mesh/mesh.js";
import { isCurve, mapPoints, type Net } from "../geometry/net.js";
import { edgePoints, EDGES, edgeWeights } from "../geometry/normals.js";
import { placePoint } from "../geometry/placement.js";
import type { Boundary } from "../geometry/trim/boundary.js";
import { clamp, sum } from "../numeric/numbers.js";
import type { Target } from "../targets/target.js";
import { partsOf, type SetPart } from "./recognize/parts.js";
import { faceNotes, splineFace, statedFace } from "./shared/faces.js";
import { inUnits } from "./shared/in-units.js";
import { allowOnly, controlOf } from "./shared/options.js";
import { isPatchSet } from "./shared/patch-sets.js";
import { checkedLimits } from "./shared/report.js";
import { shareOut, type Task } from "./threads/share.js";

export interface TessellateOptions extends Control {
  /** As for `inspect`, so that curves fall into the same runs. */
  readonly tolerance?: number;
  readonly units?: Unit;
}

/** A part, named as `inspect` names it. A run of curves has no triangles. */
export interface PartMesh extends Triangles {
  readonly id: string;
  readonly instance?: number;
  /** Its curves, or a face's edges, as segments of six numbers. */
  readonly lines: Float64Array;
}

export interface Tessellation {
  readonly parts: readonly PartMesh[];
  readonly notes: readonly string[];
}

type UndrawnPart = SetPart & { readonly nets: readonly Net[] };

interface Batch {
  readonly parts: readonly UndrawnPart[];
  /** Of all the parts. The more there are, the coarser each is drawn. */
  readonly netCount: number;
}

const BATCH_PARTS = 16;
/** About what a stated face is covered with. */
const STATED_NETS = 3;

/** Each placed face within its boundary, and each run of curves. The flat pieces are near them, and not certified. */
export async function tessellate(
  input: PatchSet<Target>,
  options: TessellateOptions = {},
): Promise<Tessellation> {
  allowOnly(options, ["tolerance", "units", "signal", "onProgress"], "tessellate");
  if (!isPatchSet(input)) throw badInput("tessellate takes patches, such as those that readFile gives");
  const control = controlOf(options);
  const { set, nets } = inUnits(input, options.units);
  const parts = await partsOf(set, nets, checkedLimits(options).tolerance, control);
  const netCount = sum(parts.map(({ indices }) => indices.length || STATED_NETS));
  const batchAt = (k: number): Batch => ({
    netCount,
    parts: parts
      .slice(k * BATCH_PARTS, (k + 1) * BATCH_PARTS)
      .map((part) => ({ ...part, nets: part.indices.map((index) => nets[index]) })),
  });
  const drawn: (PartMesh | string)[] = [];
  for await (const found of shareOut(meshBatch, Math.ceil(parts.length / BATCH_PARTS), batchAt, control)) {
    drawn.push(...found);
    control.onProgress?.({ stage: "tessellate", fraction: drawn.length / parts.length });
  }
  const failures = drawn.flatMap((own, k) => (typeof own === "string" ? [[parts[k].id, own] as const] : []));
  return { parts: drawn.filter((own) => typeof own !== "string"), notes: faceNotes(failures, "not drawn") };
}

/** The face's loops, or else the edges of its patches. */
function edgesOf(nets: readonly Net[], boundary: Boundary | undefined): Net[] {
  const loops = boundary?.outline.loops.flatMap(({ inSpace = [] }) => inSpace) ?? [];
  if (boundary && loops.length > 0)
    return loops.map((curve) => mapPoints(curve, (point) => placePoint(boundary.placement, point)));
  return nets.flatMap((net) =>
    (net.trim ? [] : EDGES).map((edge): Net => {
      const points = edgePoints(net, edge);
      return { degreeS: points.length - 1, degreeT: 0, points, weights: edgeWeights(net, edge) };
    }),
  );
}

function meshOf({ id, instance, nets, stated, boundary }: UndrawnPart, netCount: number): PartMesh | string {
  const name = { id, ...(instance && { instance }) };
  const angle = clamp(Math.sqrt(netCount) / 140, Math.PI / 32, Math.PI / 4);
  // A curve's error ripples, which takes more samples to show than its shape does.
  if (nets.length > 0 && nets.every(isCurve))
    return {
      ...name,
      ...triangulate([], angle),
      lines: segmentsOf(nets, angle, clamp(Math.floor(2e5 / netCount), 2, 24)),
    };
  const face = stated ? statedFace(stated, boundary) : splineFace(nets, boundary);
  if (typeof face === "string") return face;
  return {
    ...name,
    ...triangulate(face.nets, angle),
    lines: segmentsOf(edgesOf(face.nets, boundary), angle),
  };
}

/** A part that cannot be drawn gives the cause. */
export const meshBatch: Task<Batch, (PartMesh | string)[]> = {
  name: "mesh parts",
  worthWorkers: 6000,
  run: ({ parts, netCount }) => Promise.all(parts.map((part) => orCause(() => meshOf(part, netCount)))),
};
