/** Everything that the worker can be asked to do. */
import {
  analyze,
  bench,
  exportResult,
  fit,
  optimize,
  PatchboundError,
  readFile,
  reproduce,
  scan,
  sweep,
  type AnalyzeOptions,
  type Control,
  type Exportable,
  type ExportFormat,
  type FamilySource,
  type FileContents,
  type FitOptions,
  type FitPathOptions,
  type OptimizeOptions,
  type PatchSet,
  type FitShape,
  type Result,
  type ScanOptions,
  type SweepOptions,
  type Target,
  type TargetChoice,
} from "../../index.js";
import { pictured, type Pictured } from "./picture.js";

export interface JobControl extends Control {
  /** Passes on a sweep's errors so far. */
  readonly onErrors: NonNullable<SweepOptions["onErrors"]>;
}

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

const plain = ({ signal, onProgress }: JobControl): Control => ({ signal, onProgress });

async function examine(
  { source, options, optimizing, baseline }: Examination,
  control: JobControl,
): Promise<Examined> {
  const result = await (optimizing ? optimize : analyze)(source, { ...options, ...plain(control) });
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
  sweep: ({ source, options }: On<SweepOptions>, control: JobControl) =>
    sweep(source, { ...options, ...control }),
  scan: ({ source, options }: On<ScanOptions>, control: JobControl) =>
    scan(source, { ...options, ...plain(control) }),
  fitShape: async ({ source, options }: On<FitOptions, FitShape>, control: JobControl) =>
    pictured(await fit(source, { ...options, ...plain(control) }), control, options.backend),
  fitPath: (options: FitPathOptions, control: JobControl) => fit("path", { ...options, ...plain(control) }),
  read: async (file: File): Promise<FileContents> =>
    readFile(new Uint8Array(await file.arrayBuffer()), { name: file.name }),
  analyzePatches: async (
    { source, options }: On<AnalyzeOptions<TargetChoice>, PatchSet>,
    control: JobControl,
  ) =>
    pictured(
      await analyze(source, { ...options, target: options.target, ...plain(control) }),
      control,
      options.backend,
    ),
  export: async ({ source, options }: On<ExportFormat, Exportable<Target>>) => exportResult(source, options),
  reproduce: (options: Pick<AnalyzeOptions, "backend">, control: JobControl) =>
    reproduce({ ...options, ...plain(control) }),
  bench: (options: { readonly quick: boolean }, control: JobControl) =>
    bench({ ...options, ...plain(control) }),
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
