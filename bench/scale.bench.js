// Query times with 100 and with 1,000 populations, then memory over five minutes of uncached requests.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { median, report, timeJob } from "./support/measure.js";
import { withServer } from "./support/server.js";

const MINUTES = Number(process.env.BENCH_MINUTES ?? 5);
const DENMARK = readFileSync(new URL("../examples/data/denmark/denmark.csv", import.meta.url), "utf8");
const megabytes = (pid) => Number(execFileSync("ps", ["-o", "rss=", "-p", `${pid}`], { encoding: "utf8" })) / 1024;
const ofMen = (code, selection) => `{ population(code: "P${code}") { mortality(sex: MALE) { ${selection} } } }`;

// Each round asks something new, so that no cache has the answer.
const QUERIES = {
  "a first table of a population": (n) => ofMen(n, "lifeTable(year: 2000) { columns { ex } }"),
  "a Lee-Carter fit": (n) => ofMen(n, "model(spec: { family: LEE_CARTER }) { deviance }"),
  "a page of 50 populations": (n) => `{ page${n}: populations(first: 50) { nodes { code name } } }`,
};

await withServer(async ({ query, importFiles, pid }) => {
  async function store(from, to) {
    for (let first = from; first < to; first += 10) {
      const codes = Array.from({ length: 10 }, (_, i) => `P${first + i}`);
      await importFiles(codes.map((code) => ({ name: `${code}.csv`, text: DENMARK.replaceAll("DK,", `${code},`) })));
    }
  }
  async function timeQueries(firstCode) {
    const times = {};
    for (const [name, write] of Object.entries(QUERIES)) {
      times[name] = await timeJob((round) => query(write(firstCode + round)), { warmUp: 50, rounds: 49 });
    }
    return times;
  }

  await store(0, 100);
  const few = await timeQueries(0);
  await store(100, 1000);
  const many = await timeQueries(500);
  for (const name of Object.keys(QUERIES)) {
    report(`${name}, among 100`, few[name], "ms");
    report("  among 1,000", many[name] / few[name], "times that");
  }

  let sent = 0;
  const memory = [];
  const end = Date.now() + MINUTES * 60_000;
  const sampler = setInterval(() => memory.push(megabytes(pid)), 1000);
  async function client() {
    while (Date.now() < end) {
      const n = sent++;
      const selection = [
        `lifeTable(year: ${1974 + (n % 39)}, options: { radix: ${n + 1} }) { rows { age qx lx ex } }`,
        `lifeExpectancy(age: ${n % 97}) { value }`,
        `forecast(spec: { to: 2030, seed: ${n} }) { lifeExpectancy { value } }`,
      ][n % 3];
      await query(ofMen((n * 7919) % 1000, selection));
    }
  }
  await Promise.all([client(), client(), client(), client()]);
  clearInterval(sampler);

  const fifth = Math.floor(memory.length / 5);
  report(`peak memory over ${MINUTES} minutes and ${sent} requests`, Math.max(...memory), "MB", { under: 500 });
  report(
    "memory in the last fifth",
    median(memory.slice(-fifth)) / median(memory.slice(fifth, 2 * fifth)),
    "times the second fifth's",
  );
});
