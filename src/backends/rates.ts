import { BeyondPrecision, type Backend } from "./backend.js";
import type { Work } from "./work.js";

/** A job with less time or cost than this says little of the rate: it may have been mostly warming up. */
const TELLING_SECONDS = 0.08;
const TELLING_COST = 2e8;
/** Trials start at this cost and grow by this factor, up to this share of the whole. */
const FIRST_TRIAL = 4e6;
const GROWTH = 4;
const LARGEST_SHARE = 1 / 8;

/** How fast one back end has been found to run each kernel. */
export class Rates {
  /** The seconds that the least job takes. */
  private overhead: number | undefined;
  /** Those of the quickest job so far, which only bound that. */
  private quickest = Infinity;
  /** Cost a second. */
  private readonly rates = new Map<string, number>();

  constructor(private readonly backend: Backend) {}

  /** For all the repeats, if a job of this kernel has been timed. */
  seconds({ kernel, cost, repeats = 1 }: Work): number | undefined {
    const rate = this.rates.get(kernel);
    if (rate === undefined) return undefined;
    // A round trip to the GPU may take long, so until a quick one is seen none is counted on.
    const least = this.backend.kind === "gpu" ? (this.overhead ?? this.quickest) : 0;
    return repeats * Math.max(least, (this.overhead ?? 0) + cost / rate);
  }

  /** Takes in a real job. One slow run, as when a kernel is first compiled, at most halves a known rate. */
  record({ kernel, cost }: Work, seconds: number): void {
    this.quickest = Math.min(this.quickest, seconds);
    const net = seconds - (this.overhead ?? 0);
    if (net > TELLING_SECONDS && cost > TELLING_COST)
      this.rates.set(kernel, Math.max(cost / net, (this.rates.get(kernel) ?? 0) / 2));
  }

  /** Times growing pieces of the job, and returns the seconds for all of it. */
  async measure(work: Work): Promise<number> {
    const time = async (share: number): Promise<[cost: number, seconds: number]> => {
      const started = performance.now();
      return [await work.trial(this.backend, share, work.signal), (performance.now() - started) / 1000];
    };
    const largest = Math.min(1, LARGEST_SHARE * (work.repeats ?? 1));
    try {
      // The first run builds the kernel, and the next are all overhead.
      await time(1e-9);
      const empty = [await time(1e-9), await time(1e-9)].map(([, seconds]) => seconds);
      const overhead = (this.overhead = Math.min(this.overhead ?? Infinity, ...empty));
      // Other load and warming up only ever slow a trial, so the best counts. The overhead is too noisy to take much of it off.
      const isTelling = async (share: number): Promise<boolean> => {
        const [cost, seconds] = await time(Math.min(share, largest));
        const rate = cost / Math.max(seconds - overhead, 0.75 * seconds);
        this.rates.set(work.kernel, Math.max(rate, this.rates.get(work.kernel) ?? 0));
        return share >= largest || seconds > 4 * overhead + TELLING_SECONDS;
      };
      for (let share = FIRST_TRIAL / work.cost; !((await isTelling(share)) && (await isTelling(share)));)
        share *= GROWTH;
    } catch (error) {
      if (!(error instanceof BeyondPrecision)) throw error;
      return Infinity;
    }
    return this.seconds(work) as number;
  }
}
