/** The grid that a batch covers. Line k of it has `lengths[k >> 2]` points. */
export interface BatchNodes {
  readonly nodesS: Float64Array;
  readonly nodesT: Float64Array;
  readonly lengths: Int32Array;
}

/** Finds the least and greatest measure of whatever `record` holds, and leaves them in `range`. */
export interface Scanner {
  readonly record: Float64Array;
  readonly range: Float64Array;
  scan(): void;
}
