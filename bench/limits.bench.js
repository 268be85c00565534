// The heaviest queries that we know of, one at a time, against a server with a 512 MB heap and a time limit of 2 s.
// Each must be answered or refused within 3.5 s, while /healthz never waits 300 ms.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { QUERIES, store } from "./support/heavy-queries.js";
import { report } from "./support/measure.js";
import { withServer } from "./support/server.js";

const SETTINGS = { NODE_OPTIONS: "--max-old-space-size=512", GRAUNT_TIME_LIMIT: process.env.BENCH_TIME_LIMIT ?? "2" };
const ONLY = new RegExp(process.env.BENCH_ONLY ?? "");
const GIVE_UP_MS = 60_000;

/** The answer's first error code, and the milliseconds until its last byte. */
async function ask(url, request) {
  const body = JSON.stringify(typeof request === "string" ? { query: request } : request);
  const start = performance.now();
  const response = await fetch(`${url}/graphql`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body,
    signal: AbortSignal.timeout(GIVE_UP_MS),
  });
  const text = await response.text();
  const milliseconds = performance.now() - start;
  const code = JSON.parse(text).errors?.[0].extensions.code;
  if (code === "INTERNAL_SERVER_ERROR") throw new Error("The server failed.");
  return { milliseconds, outcome: code ?? `answered, ${(text.length / 1e6).toFixed(1)} MB` };
}

async function measure({ url, pid, query }) {
  const prober = new Worker(new URL("support/health-prober.js", import.meta.url), { workerData: { url, pid } });
  prober.unref();
  const longestWait = async () => {
    prober.postMessage(null);
    return (await once(prober, "message"))[0];
  };
  const rows = [];
  for (const [name, request] of Object.entries(QUERIES).filter(([name]) => ONLY.test(name))) {
    await longestWait();
    const { milliseconds, outcome } = await ask(url, request);
    // What a query leaves running counts against it too.
    await query(`{ a${rows.length}: populations { totalCount } }`);
    const { wait, cpu } = await longestWait();
    rows.push({ milliseconds, wait, cpu });
    const [took, waited, computed] = [milliseconds, wait, cpu].map(Math.round);
    console.log(`  ${name}: ${outcome} in ${took} ms; /healthz waited ${waited} ms (${computed} of CPU)`);
  }
  await prober.terminate();
  const most = (figure) => Math.max(...rows.map((row) => row[figure]));
  report(`the slowest of ${rows.length} answers or refusals`, most("milliseconds"), "ms", { under: 3500 });
  report("the longest wait for /healthz", most("wait"), "ms", { under: 300 });
  report("the same in CPU time of the main thread", most("cpu"), "ms", { under: 300 });
}

// The data is stored through another server, since so short a time limit might stop an import.
await withServer(async (importer) => {
  await store(importer);
  await withServer(measure, { ...SETTINGS, GRAUNT_DATA_DIR: importer.directory });
});
