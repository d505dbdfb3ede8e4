// `npm run bench:peers`: the same answers from NumPy, C and SciPy, and how long each takes.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { dawnEnvironment } from "../tests/support/dawn.js";
import { checkSame, cubeFace, median, timeCall } from "./timing.js";

const LIBRARY = "dist/lib/index.js";
const CANDIDATES = 256 ** 2;
const env = { ...process.env, ...dawnEnvironment() };
const pythonWith = (module) =>
  ["/usr/bin/python3", "python3"].find(
    (command) => spawnSync(command, ["-c", `import ${module}`]).status === 0,
  );

/** A peer prints its candidates a second and its least error. Its start-up is not counted. */
function timePeer(command, args) {
  const runs = [0, 1, 2].map(() => execFileSync(command, args, { encoding: "utf8" }).split(" ").map(Number));
  return { seconds: CANDIDATES / median(runs.map(([rate]) => rate)), error: runs[0][1] };
}

function native(grid) {
  mkdirSync("dist/bench", { recursive: true });
  const program = `dist/bench/native-${grid}`;
  const flags = "-O3 -march=native -ffast-math -fopenmp bench/native_sweep.c -lm".split(" ");
  const widest = process.arch === "x64" ? ["-mprefer-vector-width=512"] : [];
  return (
    spawnSync("cc", [...flags, ...widest, `-DGRID=${grid}`, "-o", program]).status === 0 &&
    timePeer(program, [])
  );
}

const numpy = pythonWith("numpy");
for (const grid of [513, 4097]) {
  const peers = Object.entries({
    ...(grid === 513 && { NumPy: numpy && timePeer(numpy, ["bench/numpy_sweep.py"]) }),
    C: native(grid),
  });
  console.log(`The cube face, 256² candidates, grid ${grid}`);
  for (const [name, peer] of peers)
    console.log(
      `  ${name}: ${peer ? `${(1000 * peer.seconds).toFixed(0)} ms` : "not measured; it needs python3-numpy, or cc with OpenMP"}`,
    );
  for (const backend of ["cpu", "gpu"]) {
    for (const dense of grid === 513 ? [false, true] : [false]) {
      const { seconds, error } = timeCall(LIBRARY, cubeFace({ grid, backend, dense }), env);
      const ratios = peers
        .filter(([, peer]) => peer)
        .map(([name, peer]) => {
          checkSame(name, peer.error, error, 1e-5);
          return `, ${(peer.seconds / seconds).toFixed(2)} times as fast as ${name}`;
        });
      console.log(
        `  ${backend}, ${dense ? "dense" : "pruned"}: ${(1000 * seconds).toFixed(0)} ms${ratios.join("")}`,
      );
    }
  }
}

const own = timeCall(LIBRARY, ["optimize", "spherical-square", {}], env);
console.log(
  `The cube face's certified optimum: ${(1000 * own.seconds).toFixed(1)} ms, at most ${own.error.toExponential(6)}`,
);
const python = pythonWith("scipy");
if (python) {
  const scipy = JSON.parse(execFileSync(python, ["bench/scipy_optimum.py"], { encoding: "utf8" }));
  checkSame("SciPy", scipy.error, own.error, 1e-2);
  console.log(
    `  SciPy's differential evolution: ${(1000 * scipy.seconds).toFixed(0)} ms, sampled ${scipy.error.toExponential(6)}`,
  );
} else console.log("  SciPy: not measured; it needs python3-scipy");
