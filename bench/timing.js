import { spawnSync } from "node:child_process";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const PEAK_MEMORY =
  "data:text/javascript,process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))";

/** The median wall time of some runs, with the last one's output. */
export function timeProcess(command, args, env, runs = 3) {
  let last;
  const times = Array.from({ length: runs }, () => {
    const started = performance.now();
    last = spawnSync(command, args, { env, encoding: "utf8", maxBuffer: 2 ** 30 });
    if (last.status !== 0) throw new Error(last.stderr);
    return (performance.now() - started) / 1000;
  });
  return {
    seconds: median(times),
    output: JSON.parse(last.stdout),
    megabytes: Number(/peak (\d+)/.exec(last.stderr)?.[1]) / 1024,
  };
}

/** One library call, warm, in a process of its own. */
export const timeCall = (library, [command, family, options], env) =>
  timeProcess(process.execPath, ["bench/call.js", library, command, family, JSON.stringify(options)], env, 1)
    .output;

export function checkSame(what, error, expected, tolerance) {
  if (!(Math.abs(error / expected - 1) <= tolerance))
    throw new Error(`${what} gave ${error}, not ${expected}`);
}

/** The sweep that the peers run. */
export const cubeFace = (options) => [
  "sweep",
  "spherical-square",
  { ranges: { gamma: "0.6:0.9:256", delta: "1.5:2:256" }, ...options },
];
