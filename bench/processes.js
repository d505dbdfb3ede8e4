// Figures that need whole Node processes: memory, and cancelling.
import { dawnEnvironment } from "../tests/support/dawn.js";
import { PEAK_MEMORY, timeProcess } from "./timing.js";

export function wholeProcessFigures() {
  const env = { ...process.env, ...dawnEnvironment() };
  const sweep = (backend, grid) => {
    const line = `dist/lib/cli.js sweep spherical-square --range gamma=0.6:0.9:1000 --range delta=1.5:2:1000 --grid ${grid} --backend ${backend} --json`;
    return timeProcess(process.execPath, ["--import", PEAK_MEMORY, ...line.split(" ")], env);
  };
  for (const backend of ["cpu", "gpu"]) {
    for (const grid of [129, 2049]) {
      const { output, megabytes, seconds } = sweep(backend, grid);
      console.log(
        `${backend}${output.device.software ? " (software)" : ""}: 1e6 candidates at grid ${grid}, ${output.method}, take ${seconds.toFixed(2)} s and ${megabytes.toFixed(0)} MB as a whole process`,
      );
    }
    console.log(
      `  cancelling takes ${timeProcess(process.execPath, ["bench/cancel.js", backend], env).output.toFixed(0)} ms`,
    );
  }
}
