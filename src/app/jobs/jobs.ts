/** Everything that the worker can be asked to do. */
import {
  analyze,
  bench,
  exportResult,
  fit,
  optimize,
  PatchboundError,
  reproduce,
  scan,
  sweep,
  type AnalyzeOptions,
  type Control,
  type Exportable,
  type ExportFormat,
  type FamilySource,
  type FitOptions,
  type FitPathOptions,
  type OptimizeOptions,
  type FitShape,
  type Result,
  type ScanOptions,
  type SweepOptions,
  type Target,
} from "../../index.js";
import { makeExample } from "./examples.js";
import { analyzeFile, convertFiles, drawFile, inspectFile, read } from "./files.js";
import { pictured, type Pictured } from "./picture.js";
import { findValley } from "./valley.js";

/** Passes on a sweep's errors so far. */
export type OnErrors = NonNullable<SweepOptions["onErrors"]>;

interface On<Options, Source = FamilySource> {
  readonly source: Source;
  readonly options: Options;
}

export interface Examined extends Pictured {
  /** The paper's net at the same shape. */
  readonly baseline?: Result;
}

interface Examination extends On<AnalyzeOptions | OptimizeOptions> {
  readonly optimizing: boolean;
  readonly baseline?: AnalyzeOptions;
}

async function examine(
  { source, options, optimizing, baseline }: Examination,
  control: Control,
): Promise<Examined> {
  const result = await (optimizing ? optimize : analyze)(source, { ...options, ...control });
  // A cancelled proof still gives a result, which must be drawn in spite of the signal.
  const rest = result.optimizer?.proof ? {} : { signal: control.signal };
  const paper = baseline && (await analyze(source, { ...baseline, ...rest }).catch(ignoreRefusal));
  return { ...(await pictured(result, rest, options.backend)), baseline: paper };
}

/** A preset need not exist at every shape, and the result stands without it. */
function ignoreRefusal(error: unknown): undefined {
  if (error instanceof PatchboundError) return undefined;
  throw error;
}

export const JOBS = {
  examine,
  sweep: ({ source, options }: On<SweepOptions>, control: Control, onErrors: OnErrors) =>
    sweep(source, { ...options, ...control, onErrors }),
  scan: ({ source, options }: On<ScanOptions>, control: Control) => scan(source, { ...options, ...control }),
  fitShape: async ({ source, options }: On<FitOptions, FitShape>, control: Control) =>
    pictured(await fit(source, { ...options, ...control }), control, options.backend),
  fitPath: (options: FitPathOptions, control: Control) => fit("path", { ...options, ...control }),
  read,
  makeExample,
  findValley,
  convertFiles,
  inspectFile,
  drawFile,
  analyzeFile,
  export: async ({ source, options }: On<ExportFormat, Exportable<Target>>) => exportResult(source, options),
  reproduce: (options: Pick<AnalyzeOptions, "backend">, control: Control) =>
    reproduce({ ...options, ...control }),
  bench: (options: { readonly quick: boolean }, control: Control) => bench({ ...options, ...control }),
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
