import { CpuBackend } from "../../src/backends/cpu/cpu-backend.ts";
import { GpuBackend } from "../../src/backends/gpu/gpu-backend.ts";

/** How to open a back end that runs each set of kernels. */
export const KERNELS = {
  JavaScript: async () => new CpuBackend({ threads: 1, simd: false }),
  SIMD: async () => new CpuBackend({ threads: 1 }),
  "GPU tuned for software": () => GpuBackend.open({ tuning: "software", subgroups: false }),
  "GPU tuned for hardware": () => GpuBackend.open({ tuning: "hardware" }),
};

/** In place of an engine. */
export const only = (backend) => ({ run: (_, job) => job(backend) });
