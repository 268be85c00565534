import { spawnSync } from "node:child_process";
import { fitModel } from "../dist/demography/models/fit.js";
import { resolveModel } from "../dist/demography/models/spec.js";
import { importFile, largeCountry, malesToModel, observedIn } from "./support/data.js";
import { median, report, timeCall, timeJob } from "./support/measure.js";
import { withServer } from "./support/server.js";

const { path, options } = malesToModel();
// gnm is given the start that StMoMo recommends, a Lee-Carter fit, and the time for that is not counted.
const GNM = `
suppressMessages(library(gnm))
cells <- read.csv(commandArgs(TRUE))
cells <- transform(subset(cells, sex == "male" & age %in% 55:89), age = as.integer(age))
cells <- subset(cells, year - age >= min(year - age) + 3 & year - age <= max(year - age) - 3)
cells <- transform(cells, cohort = factor(year - age), age = factor(age), year = factor(year))
fit <- function(formula, ...) gnm(formula, eliminate = age, offset = log(exposure), family = poisson, data = cells, verbose = FALSE, ...)
set.seed(1)
start <- c(rep(0, nlevels(cells$cohort) - 1), coef(fit(deaths ~ Mult(age, year))))
for (round in 1:3) {
  time <- system.time(model <- fit(deaths ~ cohort + Mult(age, year), start = start))
  cat(1000 * time[["elapsed"]], format(deviance(model), digits = 12), as.integer(model$converged), "\\n")
}`;

const males = observedIn([path], "MALE", options);
const fitOf = (request) => {
  const spec = resolveModel(males, { ages: { from: 55, to: 89 }, ...request });
  return () => fitModel(spec, males);
};
const time = (fit) => timeCall(fit, { calls: 15, rounds: 9 });

console.log(`  Males aged 55-89, ${males.years.length} years:`);
const renshawHaberman = fitOf({ family: "RENSHAW_HABERMAN", minCohortCells: 4 });
const first = timeCall(renshawHaberman, { calls: 2, rounds: 9 });
const ours = time(renshawHaberman);
report("RENSHAW_HABERMAN without starting values, in a process's first two dozen fits", first, "ms");
report("The same later", ours, "ms");
const { status, stdout } = spawnSync("Rscript", ["-e", GNM, path], { encoding: "utf8" });
if (status === 0) {
  const rounds = stdout
    .trim()
    .split("\n")
    .map((line) => line.trim().split(" ").map(Number));
  const theirs = median(rounds.map(([milliseconds]) => milliseconds));
  report("The same in R's gnm, from a Lee-Carter fit", theirs, "ms");
  report("Speed against gnm, in the first fits", theirs / first, "times", { atLeast: 60 });
  report("The same later", theirs / ours, "times", { atLeast: 60 });
  const [, deviance, converged] = rounds[0];
  if (converged)
    report("Gap between the deviances", Math.abs(renshawHaberman().deviance - deviance), "", { under: 0.01 });
  else report("gnm did not converge; its deviance is above ours by", deviance - renshawHaberman().deviance, "");
} else {
  console.log("  R with gnm (Debian: r-cran-gnm) was not found, so there is nothing to compare with.");
}
for (const family of ["APC", "CBD", "M7", "PLAT", "LEE_CARTER_TWO_TERM", "HYNDMAN_ULLAH"]) {
  report(family, time(fitOf({ family })), "ms");
}

await withServer(async ({ query, importFiles }) => {
  const files = largeCountry().map((file) => importFile(file));
  await importFiles(files, { population: "FR" });
  const { years } = (await query('{ population(code: "FR") { mortality(sex: FEMALE) { years } } }')).population
    .mortality;
  const lastYear = Math.min(2019, years.at(-1));
  // Each round has an origin and a seed of its own, so nothing is cached.
  const recommended = (latest, selection) => (round) =>
    query(`{ population(code: "FR") { mortality(sex: FEMALE) {
      forecast(spec: { origin: ${latest - round}, to: ${latest - round + 50}, seed: ${round} }) { lifeExpectancy { ${selection} } } } } }`);
  console.log("  The recommended forecast of women for 50 years, uncached, through the API:");
  report("e0", await timeJob(recommended(lastYear - 10, "value"), { rounds: 7, warmUp: 2 }), "ms");
  const withIntervals = recommended(lastYear, "value interval { lower upper }");
  report("e0 with intervals", await timeJob(withIntervals, { rounds: 7, warmUp: 2 }), "ms", { under: 500 });
});
