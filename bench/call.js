// Times one library call, warm: `node bench/call.js LIBRARY COMMAND FAMILY OPTIONS`. Prints the seconds and the answer.
import { pathToFileURL } from "node:url";
import { median } from "./timing.js";

const [path, command, family, options] = process.argv.slice(2);
const library = await import(pathToFileURL(path));

/** At least 2 runs to warm up and 3 to time, and more of each for as long as 2 s allow. */
async function repeat(least) {
  const runs = [];
  for (const end = performance.now() + 2000; runs.length < least || performance.now() < end;) {
    const started = performance.now();
    const result = await library[command](family, JSON.parse(options));
    runs.push({
      seconds: (performance.now() - started) / 1000,
      error: result.best?.error ?? result.error.upper,
    });
  }
  return runs;
}

await repeat(2);
const runs = await repeat(3);
console.log(JSON.stringify({ seconds: median(runs.map(({ seconds }) => seconds)), error: runs[0].error }));
