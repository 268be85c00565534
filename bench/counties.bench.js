// Importing and ranking thousands of areas, in units of a bare parse: splitting the same CSV and converting its numbers.
import { readFileSync } from "node:fs";
import { sequence } from "../dist/numerics/arrays.js";
import { report, timeCall, timeJob } from "./support/measure.js";
import { withServer } from "./support/server.js";

const AGES = [0, 1, ...sequence(5, 85, 5)];
const YEARS = sequence(2000, 2019);

function countiesCsv(count) {
  const lines = ["population,parent,sex,year,age,deaths,exposure"];
  const add = (code, parent, size) => {
    for (const [s, sex] of ["female", "male"].entries()) {
      for (const year of YEARS) {
        for (const age of AGES) {
          const exposure = Math.round(size * (age === 0 ? 0.2 : 1) * Math.exp(-((age / 85) ** 4)));
          const rate = (1 + s / 2) * (0.005 / (1 + age) ** 2 + 5e-5 * Math.exp(0.09 * age)) * 0.985 ** (year - 2000);
          const deaths = Math.round(exposure * rate * (1 + 0.2 * Math.sin(lines.length)));
          lines.push(`${code},${parent},${sex},${year},${age === 85 ? "85+" : age},${deaths},${exposure}`);
        }
      }
    }
  };
  add("ALL", "", 5000 * count);
  for (let i = 1; i < count; i++) add(`C${i}`, "ALL", 1000 + ((i * 7919) % 8000));
  return lines.join("\n");
}

function bareParse(text) {
  return text.split("\n").map((line) => line.split(",").map((cell, i) => (i < 3 ? cell : Number.parseFloat(cell))));
}

function measure(count) {
  const text = countiesCsv(count);
  const parse = count <= 1000 ? timeCall(() => bareParse(text), { calls: 1, rounds: 3 }) : NaN;
  return withServer(async ({ url, key, pid, query }) => {
    const body = new FormData();
    body.set("file", new Blob([text]), "counties.csv");
    let [isDone, longestWait] = [false, 0];
    const watch = async () => {
      while (!isDone) {
        longestWait = Math.max(longestWait, await timeJob(() => fetch(`${url}/healthz`), { rounds: 1 }));
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
    };
    const watching = watch();
    const imported = await timeJob(
      async () => {
        const response = await fetch(`${url}/imports`, {
          method: "POST",
          body,
          headers: { authorization: `Bearer ${key}` },
        });
        if (!response.ok) throw new Error(await response.text());
        await response.arrayBuffer();
      },
      { rounds: 1 },
    ).finally(() => {
      isDone = true;
    });
    await watching;
    const status = process.platform === "linux" ? readFileSync(`/proc/${pid}/status`, "utf8") : "";
    const rank = (year, options = "") =>
      timeJob(
        () =>
          query(
            `{ ranking(parent: "ALL", sex: MALE, year: ${year} ${options}) { rows { population { name } value } } }`,
          ),
        { rounds: 1 },
      );
    return {
      parse,
      imported,
      longestWait,
      megabytes: /VmHWM:\s*(\d+)/.exec(status)?.[1] / 1000,
      ranked: await rank(2019),
      rankedAgain: await rank(2018),
      shrunk: await rank(2017, "options: { smoothing: { method: SHRINKAGE } }"),
    };
  });
}

const usual = await measure(1000);
report("a bare parse of 1,000 counties' 760,000 rows", usual.parse, "ms");
report("importing them", usual.imported / usual.parse, "bare parses", { under: 15 });
report("ranking them, the first time", usual.ranked / usual.parse, "bare parses", { under: 2 });
report("the same with shrinkage", usual.shrunk, "ms");
const [few, many] = [await measure(300), await measure(3000)];
report("peak memory in importing 3,000", many.megabytes, "MB", { under: 500 });
report("the longest wait for /healthz meanwhile", many.longestWait, "ms", { under: 300 });
report("ranking 3,000 over ranking 300", many.ranked / few.ranked, "times", { under: 12 });
report("ranking 3,000 in a second year", many.rankedAgain, "ms");
