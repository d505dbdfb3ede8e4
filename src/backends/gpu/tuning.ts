/** Hardware hides latency behind many threads. A software adapter has a few cores, and pays for each thread and batch. */
export const TUNINGS = {
  hardware: {
    software: false,
    workgroupSize: 128,
    leastWorkgroup: 32,
    threads: 2 ** 17,
    fieldRun: 8,
    batchMs: 30,
  },
  software: {
    software: true,
    workgroupSize: 64,
    leastWorkgroup: 4,
    threads: 2 ** 8,
    fieldRun: 64,
    batchMs: 120,
  },
} as const;

export type Tuning = (typeof TUNINGS)[keyof typeof TUNINGS];

/** The most floats in one buffer, and threads in one dispatch. It keeps within the default device limits. */
export const BATCH_FLOATS = 2 ** 21;

/** The most workgroups in one direction, by default. */
export const MOST_WORKGROUPS = 65_535;
