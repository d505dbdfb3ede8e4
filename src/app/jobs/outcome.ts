import { PatchboundError } from "../../index.js";

export interface Failure {
  readonly message: string;
  readonly field?: string;
}

export interface Outcome<Value> {
  readonly value?: Value;
  readonly failure?: Failure;
  readonly cancelled?: boolean;
}

export const failureOf = (error: unknown): Failure =>
  error instanceof PatchboundError
    ? { message: error.message, field: error.field }
    : { message: String(error) };

export function attempt<Value>(work: () => Value): Outcome<Value> {
  try {
    return { value: work() };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}
