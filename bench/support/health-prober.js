// A thread that keeps asking for /healthz. It answers each message with the longest wait since the one before: by the
// clock, and in CPU time of the server's main thread, which a busy machine disturbs less. Only Linux tells the second.
import { existsSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";

const PAUSE_MS = 10;
const { url, pid } = workerData;
const statistics = `/proc/${pid}/task/${pid}/schedstat`;
const cpuTime = existsSync(statistics) ? () => Number.parseInt(readFileSync(statistics, "utf8"), 10) / 1e6 : () => NaN;

let longest = { wait: 0, cpu: 0 };
let isAsked = false;
parentPort.on("message", () => {
  isAsked = true;
});

for (;;) {
  const [start, cpuAtStart] = [performance.now(), cpuTime()];
  await (await fetch(`${url}/healthz`)).text();
  longest = {
    wait: Math.max(longest.wait, performance.now() - start),
    cpu: Math.max(longest.cpu, cpuTime() - cpuAtStart),
  };
  if (isAsked) {
    parentPort.postMessage(longest);
    [longest, isAsked] = [{ wait: 0, cpu: 0 }, false];
  }
  await setTimeout(PAUSE_MS);
}
