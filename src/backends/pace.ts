/** Milliseconds of one batch. */
export interface Timing {
  /** Spent on its own work, and from its start to its answer. */
  readonly busy: number;
  readonly elapsed: number;
  /** How long an answer takes with no work at all, if that was seen. */
  readonly latency?: number;
}

const LEAST_BUDGET = 1e5;
const GROWTH = 4;
/** However `busy` reads, a batch is not to take longer than this, beyond the quickest round trips. */
const LONGEST_MS = 600;

/** Finds the cost of a batch that takes a given time. A back end keeps it from job to job. */
export class Pace {
  private latency = 0;
  private quickest = Infinity;

  constructor(
    public budget: number,
    private readonly batchMs: number,
  ) {}

  /** The time of a small batch is mostly overhead. */
  learnsFrom(cost: number): boolean {
    return cost > this.budget / GROWTH;
  }

  /** A batch is made longer by the latency, so that two in flight keep the device busy. */
  learn(cost: number, { busy, elapsed, latency = this.latency }: Timing): void {
    this.latency = latency;
    this.quickest = Math.min(this.quickest, elapsed);
    const factor = Math.min(
      (this.batchMs + latency) / (busy + 0.1),
      (LONGEST_MS + 3 * this.quickest) / (elapsed + 0.1),
    );
    this.budget = Math.max(LEAST_BUDGET, Math.min(cost * factor, GROWTH * Math.max(cost, this.budget)));
  }
}
