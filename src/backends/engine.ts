import type { BackendReport } from "../documents/results.js";
import { oneOf, PatchboundError } from "../errors.js";
import { BeyondPrecision, type Backend } from "./backend.js";
import { CpuBackend } from "./cpu/cpu-backend.js";
import { GpuBackend } from "./gpu/gpu-backend.js";
import { Rates } from "./rates.js";
import type { Work } from "./work.js";

/**
 * `auto` takes whichever is measured to be faster for the job. `gpu` fails if there is no GPU. `prefer-gpu` takes the GPU
 * for a job of any size, and the CPU when there is none. Under any choice, the CPU takes a job that needs f64.
 */
export const BACKENDS = ["auto", "gpu", "cpu", "prefer-gpu"] as const;

export type BackendChoice = (typeof BACKENDS)[number];

/** On an unmeasured CPU, a job below this cost is its own trial. */
const WORTH_A_TRIAL = 1e9;
/**
 * The seconds that the CPU must need before an unmeasured GPU is opened and timed, which takes a good part of one.
 * A software adapter shares the CPU's cores, and has less to gain.
 */
const PATIENCE = { hardware: 1, software: 10 };
/** The GPU has fewer digits and trials are noisy, so it must be this many times as fast. */
const LEAD = 1.5;

let cpu: CpuBackend | undefined;
let gpu: Promise<GpuBackend> | undefined;
let openGpu: GpuBackend | undefined;

const rates = new WeakMap<Backend, Rates>();

export function ratesOf(backend: Backend): Rates {
  if (!rates.has(backend)) rates.set(backend, new Rates(backend));
  return rates.get(backend) as Rates;
}

export const sharedCpu = (): CpuBackend => (cpu ??= new CpuBackend());

/** One device serves the process. A lost one is replaced on the next request; a missing adapter is not sought twice. */
export async function sharedGpu(): Promise<GpuBackend> {
  const current = (gpu ??= GpuBackend.open());
  if ((await current).dispatcher.lost && gpu === current) gpu = GpuBackend.open();
  return (openGpu = await gpu);
}

interface Choice {
  readonly backend: Backend;
  readonly reason: string;
  readonly fallback?: boolean;
}

const onCpu = (reason: string): Choice => ({ backend: sharedCpu(), reason });

export type Runner = Pick<Engine, "run">;

/** Runs one command's jobs on the back ends that its choice allows, and remembers what ran. */
export class Engine {
  private readonly choice: BackendChoice;
  private gpu: GpuBackend | undefined;
  private gpuFailure: string | undefined;
  private largest: (Choice & { cost: number }) | undefined;

  constructor(choice: BackendChoice = "auto") {
    this.choice = oneOf("backend", choice, BACKENDS);
  }

  /** `job` may be called a second time, on the CPU, if the device is lost or the job needs f64. */
  async run<T>(work: Work, job: (backend: Backend) => Promise<T>): Promise<T> {
    try {
      return await this.runOn(await this.choose(work), work, job);
    } catch (error) {
      if (error instanceof BeyondPrecision)
        return this.runOn(
          { ...onCpu(`the GPU's f32 cannot resolve ${error.message}`), fallback: true },
          work,
          job,
        );
      const unavailable = error instanceof PatchboundError && error.code === "backend-unavailable";
      if (!unavailable || this.choice === "gpu" || this.gpuFailure) throw error;
      this.gpuFailure = error.message;
      this.largest = undefined;
      return this.run(work, job);
    }
  }

  private async runOn<T>(choice: Choice, work: Work, job: (backend: Backend) => Promise<T>): Promise<T> {
    const started = performance.now();
    const result = await job(choice.backend);
    ratesOf(choice.backend).record(work, (performance.now() - started) / 1000);
    const cost = work.cost * (work.repeats ?? 1);
    if (!this.largest || cost >= this.largest.cost) this.largest = { ...choice, cost };
    return result;
  }

  /** The back end of the largest job. */
  report(): BackendReport {
    if (!this.largest) throw new Error("no job has run");
    const { backend, reason, fallback = false } = this.largest;
    return {
      backend: backend.kind,
      device: {
        name: backend.name,
        software: backend.software,
        reason,
        fallback: fallback || this.gpuFailure !== undefined,
      },
    };
  }

  private async choose(work: Work): Promise<Choice> {
    if (this.choice === "cpu") return onCpu("asked for");
    if (this.gpuFailure) return onCpu(`fell back: ${this.gpuFailure}`);
    if (this.choice === "auto") return this.faster(work);
    return { backend: (this.gpu ??= await sharedGpu()), reason: "asked for" };
  }

  private async faster(work: Work): Promise<Choice> {
    const small = onCpu("faster for a job this small");
    let onProcessor = ratesOf(small.backend).seconds(work);
    if (onProcessor === undefined) {
      if (work.cost * (work.repeats ?? 1) < WORTH_A_TRIAL) return small;
      sharedCpu().warmUp();
      onProcessor = await ratesOf(small.backend).measure(work);
    }
    const known = openGpu && !openGpu.dispatcher.lost ? ratesOf(openGpu).seconds(work) : undefined;
    if (known === undefined && onProcessor < PATIENCE.hardware) return small;
    const backend = (this.gpu ??= await sharedGpu());
    if (known === undefined && backend.software && onProcessor < PATIENCE.software)
      return onCpu(
        `the job is too short to repay a trial of the only WebGPU adapter, which is software (${backend.name})`,
      );
    const onDevice = known ?? (await ratesOf(backend).measure(work));
    // The CPU's code has had time to be compiled by now.
    if (known === undefined && LEAD * onDevice < onProcessor)
      onProcessor = await ratesOf(small.backend).measure(work);
    if (LEAD * onDevice < onProcessor)
      return {
        backend,
        reason: `measured as ${(onProcessor / onDevice).toPrecision(2)} times as fast as the CPU for this job`,
      };
    return onCpu(
      `the WebGPU adapter${backend.software ? ", which is software," : ""} was measured, and would gain little or nothing on this job (${backend.name})`,
    );
  }
}
