import { readFileSync } from "node:fs";
import { fitModel } from "../dist/demography/models/fit.js";
import { resolveModel } from "../dist/demography/models/spec.js";
import { surfaceOf } from "../dist/demography/models/surface.js";
import { importFile, malesToModel, observedIn } from "./support/data.js";
import { leeCarterByGnm } from "./support/gnm-lee-carter.js";
import { report, timeCall, timeJob } from "./support/measure.js";
import { withServer } from "./support/server.js";

const { path, options: fileOptions } = malesToModel();
const observed = observedIn([path], "MALE", fileOptions);
const spec = resolveModel(observed, { family: "LEE_CARTER" });

const gnm = leeCarterByGnm(surfaceOf(observed, spec));
const fit = timeCall(() => fitModel(spec, observed), { calls: 50 });
report(`One Poisson fit with its diagnostics, ${spec.grid.ages.length} ages and ${spec.years.length} years`, fit, "ms");
if (gnm) {
  report("The same in R's gnm", gnm.milliseconds, "ms");
  report("Speed against gnm", gnm.milliseconds / fit, "times", { atLeast: 300 });
  report("Gap between the deviances", Math.abs(fitModel(spec, observed).deviance - gnm.deviance), "", { under: 0.001 });
} else {
  console.log("  R with gnm (Debian: r-cran-gnm) was not found, so there is nothing to compare with.");
}

await withServer(async ({ query, importFiles }) => {
  await importFiles([importFile(path, fileOptions)], { population: "EW" });
  // Leaving out other years each time makes every fit a new one.
  const pairs = spec.years.flatMap((year, t) => spec.years.slice(t + 1).map((later) => [year, later]));
  const fitWithout = () =>
    query(`{ population(code: "EW") { mortality(sex: MALE) {
    model(spec: { family: LEE_CARTER, excludeYears: [${pairs.pop()}] }) { deviance ax terms { bx kt } } } } }`);
  const first = await timeJob(fitWithout, { rounds: 25, warmUp: 20 });
  const later = await timeJob(fitWithout, { rounds: 400, warmUp: 100 });
  report("An uncached fit over HTTP, in a server's first 45 requests", first, "ms");
  report("The same later", later, "ms");
  report(
    "An uncached { __typename }, for comparison",
    await timeJob((round) => query(`{ a${round}: __typename }`), { rounds: 25 }),
    "ms",
  );
  if (gnm) {
    report("That fit's speed against gnm, in the first requests", gnm.milliseconds / first, "times", { atLeast: 200 });
    report("The same later", gnm.milliseconds / later, "times", { atLeast: 200 });
  }
});

await withServer(async ({ query, importFiles, pid }) => {
  await importFiles([importFile(path, fileOptions)], { population: "EW" });
  // Each round has a seed of its own, so nothing but the first fit is cached.
  const forecast = (options, series) => (seed) =>
    query(`{ population(code: "EW") { mortality(sex: MALE) {
      forecast(spec: { to: ${spec.years.at(-1) + 50}, seed: ${seed}, models: [{ family: LEE_CARTER }], ${options} }) {
        ${series} { value interval { lower upper } } } } } }`);
  const time = (options, series) => timeJob(forecast(options, series), { rounds: 3, warmUp: 1 });

  const reportMemory = (what, target) => {
    if (process.platform !== "linux") return;
    const [, kilobytes] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"));
    report(what, kilobytes / 1024, "MB", target);
  };

  report("50 years of e0 with intervals, through the API", await time("", "lifeExpectancy"), "ms");
  reportMemory("The whole server's peak memory before any bootstrap");
  await forecast("bootstrap: { replicates: 1000 }", "lifeExpectancy")(100);
  reportMemory("The same after one of 1,000 refits", { under: 300 });
  const limit = gnm ? { under: Math.round(3 * gnm.milliseconds) } : {};
  report(
    "1,000 bootstrap refits and 50 years of e0 with intervals",
    await time("bootstrap: { replicates: 1000 }", "lifeExpectancy"),
    "ms",
    limit,
  );
  report("Cohort e65 with intervals, 20 cohorts", await time("", "cohortLifeExpectancy(age: 65)"), "ms");
});
