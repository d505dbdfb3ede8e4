import { parentPort } from "../../backends/host.js";
import { measureBatch } from "../inspect/measure-part.js";
import { exploreCells } from "../optimize/proof-task.js";
import { examineBatch } from "../shared/examine-batch.js";
import { packSweep } from "../sweep/candidates.js";
import { meshBatch } from "../tessellate.js";
import type { Answer, Request, Task } from "./share.js";

const TASKS: readonly Task<never, unknown>[] = [
  measureBatch,
  examineBatch,
  packSweep,
  exploreCells,
  meshBatch,
];

const port = parentPort();
let previous = Promise.resolve();

// Answers must not overtake each other. A task that fails is run again by the caller, who then gets its error.
port.addEventListener("message", ({ data: { name, input } }: MessageEvent<Request>) => {
  previous = previous.then(async () => {
    const task = TASKS.find((known) => known.name === name) as Task<unknown, unknown>;
    port.postMessage(
      await task.run(input, {}).then(
        (output): Answer => ({ output }),
        () => undefined,
      ),
    );
  });
});
