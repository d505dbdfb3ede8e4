export type ErrorCode =
  /** A name, value or file that cannot be used as given. */
  | "bad-input"
  /** Input past a stated limit. */
  | "limit"
  /** A well-formed request that has no solution. */
  | "infeasible"
  /** An automatic target was asked for, and the patches lie near no one shape. */
  | "no-quadric"
  /** The back end asked for cannot be had, or was lost. */
  | "backend-unavailable";

/** Every failure that a caller can cause. The message is one line and names the cause. */
export class PatchboundError extends Error {
  override readonly name = "PatchboundError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** The option, input or parameter at fault, where there is one. */
    readonly field?: string,
  ) {
    super(message);
  }
}

export function badInput(message: string, field?: string): PatchboundError {
  return new PatchboundError("bad-input", message, field);
}

/** A user's text, shortened and escaped so that it cannot break a one-line message. */
export function quote(value: unknown): string {
  const text = String(value);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

export function oneOf<T extends string>(field: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw badInput(`unknown ${field} ${quote(value)}; choose from ${choices.join(", ")}`, field);
}

export function wholeNumber(field: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  const code = typeof value === "number" && value > max ? "limit" : "bad-input";
  const shown = typeof value === "number" ? value : quote(value);
  throw new PatchboundError(
    code,
    `${field} must be a whole number from ${min} to ${max}, not ${shown}`,
    field,
  );
}

export function positiveNumber(field: string, value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value) && value > 0) return value;
  throw badInput(
    `${field} must be a positive number, not ${typeof value === "number" ? value : quote(value)}`,
    field,
  );
}

/** The value, or undefined if a refusal came instead. */
export function unlessRefused<T>(job: () => T): T | undefined {
  try {
    return job();
  } catch (error) {
    if (error instanceof PatchboundError) return undefined;
    throw error;
  }
}

/** The value, or the message of the refusal that came instead. */
export async function orCause<T>(work: () => T | Promise<T>): Promise<T | string> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof PatchboundError) return error.message;
    throw error;
  }
}
