import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { startJob, type StartedJob } from "./client.js";
import type { JobInput, JobName, JobOutput } from "./jobs.js";
import type { Update } from "./messages.js";
import { attempt, type Outcome } from "./outcome.js";

export interface JobState<Value> extends Outcome<Value>, Update {
  readonly running: boolean;
  readonly cancel: () => void;
}

export interface Job<Value> extends JobState<Value> {
  /** Its input has only just changed, so the rest of its state is still that of the last one. */
  readonly waiting: boolean;
  /** The command that gives `value`, which may be from an earlier input. */
  readonly command: string;
  readonly rerun: () => void;
}

/** Requests that follow each other faster than this, as keystrokes do, never reach the worker. */
const SETTLE_MS = 12;

/**
 * Runs a job whenever its input changes. A newer request supersedes an older one, and a failure keeps the last value.
 * `key` stands for an input that is too large, or unfit, to be compared as JSON.
 */
export function useJob<Name extends JobName>(
  name: Name,
  makeInput: () => JobInput<Name> | undefined,
  { key, command = "" }: { key?: string; command?: string } = {},
): Job<JobOutput<Name>> {
  const [state, setState] = useState<Omit<JobState<JobOutput<Name>>, "cancel">>({ running: false });
  const commands = useRef({ asked: command, shown: command }).current;
  commands.asked = command;
  const [round, setRound] = useState(0);
  const started = useRef<StartedJob<unknown>>(undefined);
  const made = attempt(makeInput);
  const request = `${round} ${key ?? JSON.stringify(made)}`;
  const taken = useRef("");
  const waiting = taken.current !== request;

  useLayoutEffect(() => {
    const input = made.value;
    taken.current = request;
    setState(({ value }) => ({ value, failure: made.failure, running: input !== undefined }));
    if (input === undefined) return undefined;
    let current = true;
    const timer = setTimeout(async () => {
      const job = startJob(name, input, (update) => current && setState((old) => ({ ...old, ...update })));
      started.current = job;
      const outcome = await job.outcome;
      if (current && outcome.value !== undefined) commands.shown = commands.asked;
      if (current) setState(({ value }) => ({ value, ...outcome, running: false }));
    }, SETTLE_MS);
    return () => {
      current = false;
      clearTimeout(timer);
      started.current?.supersede();
    };
  }, [request]);

  return {
    ...state,
    waiting,
    command: commands.shown,
    cancel: () => started.current?.cancel(),
    rerun: () => setRound(round + 1),
  };
}

/** A job that an action starts, such as opening a file. The caller takes its value and its failure. */
export function useTask<Name extends JobName>(
  name: Name,
): [JobState<never>, (input: JobInput<Name>) => Promise<Outcome<JobOutput<Name>>>] {
  const [state, setState] = useState<Omit<JobState<never>, "cancel">>({ running: false });
  const started = useRef<StartedJob<unknown>>(undefined);
  const run = async (input: JobInput<Name>): Promise<Outcome<JobOutput<Name>>> => {
    started.current?.supersede();
    const job = startJob(name, input);
    started.current = job;
    setState({ running: true });
    const outcome = await job.outcome;
    if (started.current === job) setState({ running: false, cancelled: outcome.cancelled });
    return outcome;
  };
  return [{ ...state, cancel: () => started.current?.cancel() }, run];
}
