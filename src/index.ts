// The public API. Whatever is exported here is kept in every later release.
export { BACKENDS, type BackendChoice } from "./backends/engine.js";
export { formatBound } from "./bound-text.js";
export { analyze, certify, type AnalyzeOptions, type TargetChoice } from "./commands/analyze/analyze.js";
export {
  bench,
  type BenchOptions,
  type BenchResult,
  type BenchRow,
  type BenchTiming,
} from "./commands/bench/bench.js";
export {
  EXPORT_FORMATS,
  exportFormatOf,
  exportFormatsFor,
  exportResult,
  type Exportable,
  type ExportFormat,
  type ExportOptions,
} from "./commands/export.js";
export { describeFamily, families, type FamilyInfo } from "./commands/families.js";

export type { FitOptions } from "./commands/fit/fit-shape.js";
export { fit } from "./commands/fit/fit.js";
export type { FitPathOptions } from "./commands/fit/path/fit-path.js";
export type { FitSvgOptions } from "./commands/fit/path/fit-svg.js";
export { FIT_SHAPES, type FitShape } from "./commands/fit/regions.js";
export { inspect, type InspectOptions } from "./commands/inspect/inspect.js";
export { optimize, type OptimizeOptions } from "./commands/optimize/optimize.js";
export { scan, type ScanOptions } from "./commands/optimize/scan.js";
export { INPUT_FORMATS, readFile, type InputFormat, type ReadOptions } from "./commands/read-file.js";
export { reproduce, type Reproduction } from "./commands/reproduce/reproduce.js";
export type { PaperCase, PaperRow, PaperTable } from "./commands/reproduce/rows.js";
export {
  errorField,
  errorFields,
  offsetsFrom,
  sampleSurface,
  sampleSurfaces,
  type ErrorField,
  type Surface,
} from "./commands/sample.js";
export type { FamilySource } from "./commands/shared/case.js";
export type { FamilyOptions, Quantity, Range, SamplingOptions } from "./commands/shared/options.js";
export { sweep, type SweepOptions } from "./commands/sweep/sweep.js";
export {
  tessellate,
  type PartMesh,
  type TessellateOptions,
  type Tessellation,
} from "./commands/tessellate.js";
export type { Control, Progress } from "./control.js";
export type { FamilyDefinition } from "./documents/family-definition.js";
export type { Inspection, Part } from "./documents/inspection.js";
export type * from "./documents/patch-set.js";
export type * from "./documents/results.js";
export { PatchboundError, type ErrorCode } from "./errors.js";
export { parseNumber } from "./expressions/evaluate.js";
export { UNITS, type Unit } from "./formats/cad.js";
export type { FileContents } from "./formats/json.js";
export { svgBytes } from "./formats/svg/encoding.js";
export type { CurvePatch, Patch, SurfacePatch } from "./geometry/net.js";
export type { Continuity, EdgeName, Seam, SeamReport } from "./geometry/seams.js";
export { LIMITS } from "./limits.js";
export type { Interval } from "./numeric/numbers.js";
export { METRICS, type Metric } from "./targets/gauge.js";
export { TARGET_KINDS } from "./targets/registry.js";
export {
  QUADRIC_KINDS,
  type Quadric,
  type QuadricKind,
  type QuadricOptions,
  sizesOf,
  type Cone,
  type Cylinder,
  type Line,
  type TargetFields,
  type Plane,
  type Target,
  type TargetOptions,
  type Torus,
} from "./targets/target.js";
