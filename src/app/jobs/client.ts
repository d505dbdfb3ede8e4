/** The page's side of the worker. A worker that does not answer an abort is replaced. */
import type { JobInput, JobName, JobOutput } from "./jobs.js";
import type { Reply, Request, Update } from "./messages.js";
import type { Outcome } from "./outcome.js";

/** How long an aborted job has to answer, in milliseconds. */
const PATIENCE = {
  cancelled: 400,
  /** Nobody waits for the answer, and a new worker must set up its device again. */
  superseded: 2000,
  /** It goes on to certify and draw its result, with the bound so far. A second Cancel gives that up. */
  proof: 30_000,
};

export interface StartedJob<Value> {
  readonly outcome: Promise<Outcome<Value>>;
  readonly cancel: () => void;
  /** Ends a job whose outcome is no longer wanted. */
  readonly supersede: () => void;
}

interface Pending {
  readonly request: Request;
  readonly onUpdate?: (update: Update) => void;
  readonly settle: (outcome: Outcome<unknown>) => void;
  hasProof?: boolean;
  /** Set once the job is aborted. */
  deadline?: ReturnType<typeof setTimeout>;
}

const pending = new Map<number, Pending>();
let worker = startWorker();
let lastId = 0;

function startWorker(): Worker {
  const started = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  started.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
    const job = pending.get(data.id);
    if (!job || started !== worker) return;
    if ("outcome" in data) return finish(data.id, data.outcome);
    job.hasProof ||= data.update.progress?.stage === "prove";
    job.onUpdate?.(data.update);
  });
  started.addEventListener("error", () => {
    if (started !== worker) return;
    for (const id of pending.keys())
      finish(id, { failure: { message: "the worker stopped; reload the page" } });
  });
  return started;
}

function finish(id: number, outcome: Outcome<unknown>): void {
  const job = pending.get(id);
  pending.delete(id);
  clearTimeout(job?.deadline);
  job?.settle(outcome);
}

/** The aborted jobs end with the old worker. The others start again in the new one. */
function replaceWorker(): void {
  worker.terminate();
  worker = startWorker();
  for (const [id, job] of pending) {
    job.hasProof = false;
    if (job.deadline === undefined) worker.postMessage(job.request);
    else finish(id, { cancelled: true });
  }
}

function abort(id: number, patience: (job: Pending) => number): void {
  const job = pending.get(id);
  if (!job) return;
  worker.postMessage({ id } satisfies Request);
  clearTimeout(job.deadline);
  job.deadline = setTimeout(replaceWorker, patience(job));
}

export function startJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  onUpdate?: Pending["onUpdate"],
): StartedJob<JobOutput<Name>> {
  const id = ++lastId;
  const request: Request = { id, job: { name, input } };
  const outcome = new Promise<Outcome<JobOutput<Name>>>((settle) =>
    pending.set(id, { request, onUpdate, settle: settle as Pending["settle"] }),
  );
  worker.postMessage(request);
  return {
    outcome,
    cancel: () =>
      abort(id, ({ hasProof, deadline }) =>
        deadline !== undefined ? 0 : hasProof ? PATIENCE.proof : PATIENCE.cancelled,
      ),
    supersede: () => abort(id, () => PATIENCE.superseded),
  };
}
