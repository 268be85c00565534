// Back-tests of the recommended forecast against the methods that lost: the mean absolute error of life expectancy in
// years, its mean error (forecast less observed), and the share of outcomes inside the 95% intervals.
// METHODS=recommended|Miller runs only those that match.
import { attempt, Problem } from "../dist/common/problem.js";
import { runTrial } from "../dist/demography/forecast/backtest.js";
import { DEFAULT_CONVENTIONS } from "../dist/demography/life-table/conventions.js";
import { ObservedMortality } from "../dist/demography/observed/observed.js";
import { mean, sequence } from "../dist/numerics/arrays.js";
import { dataPath } from "../test/support/reference-folder.js";
import { DENMARK, datasetsIn, hasData } from "./support/data.js";

const HORIZON = 15;
const AGES = [0, 65];
const PANDEMIC = [2020, 2021, 2022];

const hmd = (country, ...names) => datasetsIn(names.map((name) => dataPath(`files/hmd/${country}/${name}.txt`)));
const series = (...names) => names.flatMap((name) => datasetsIn([dataPath(`series/${name}.csv`)]));
const three = () => series("france", "spain", "sweden");
const provinces = () =>
  datasetsIn([
    dataPath("files/tuik-tidy/deaths.csv.gz"),
    {
      path: dataPath("files/tuik-tidy/population-age1.csv.gz"),
      countDate: "YEAR_END",
    },
  ]);
const denmark = () => datasetsIn([DENMARK]);

const DATA_SETS = [
  ["France, Spain, Sweden", three, sequence(1976, 1991, 5)],
  ["France, Spain, Sweden", three, sequence(1996, 2006, 5)],
  ["Australia", () => hmd("australia", "Deaths_1x1", "Exposures_1x1"), sequence(1971, 2011, 5)],
  ["Denmark", denmark, sequence(1986, 2006, 5)],
  ["England and Wales, males", () => series("england-wales-male"), sequence(1976, 2006, 5)],
  ["Canada, rates alone in five-year groups", () => hmd("canada", "Mx_5x1"), sequence(1971, 2006, 5)],
  ["Türkiye and its provinces, shock years not scored", provinces, [2015, 2019], [...PANDEMIC, 2023]],
];

const leeCarter = { family: "LEE_CARTER", estimator: "SVD", secondStage: "TOTAL_DEATHS" };
const weighted = { family: "HYNDMAN_ULLAH", functional: { decay: 0.1 } };
const METHODS = {
  recommended: null,
  "Improvement rates": (origin) => ({ models: [{ family: "IMPROVEMENT_RATES", years: { from: origin - 49 } }] }),
  "Lee-Carter": () => ({ models: [leeCarter] }),
  "Lee-Miller": () => ({ models: [{ family: "LEE_MILLER" }] }),
  "Lee-Miller, last 20 years": (origin) => ({ models: [{ family: "LEE_MILLER", years: { from: origin - 19 } }] }),
  "Poisson Lee-Carter, observed start": () => ({ models: [{ family: "LEE_CARTER" }], jumpOff: "OBSERVED" }),
  "Booth-Maindonald-Smith": () => ({ models: [{ family: "BOOTH_MAINDONALD_SMITH" }] }),
  "Hyndman-Ullah, weighted": () => ({ models: [weighted] }),
  "Li-Lee": () => ({ models: [{ family: "LI_LEE" }] }),
  "Lee-Carter, Hyndman-Ullah and Li-Lee": () => ({
    models: [{ family: "LEE_CARTER" }, weighted, { family: "LI_LEE" }],
    jumpOff: "OBSERVED",
  }),
};

/** The other methods are fitted from 1950, with the ages from 95 pooled where counts allow it. */
function requestOf(method, observed, origin) {
  if (!method) return {};
  const { ages, counts } = observed.period(origin).schedule;
  const cells = { years: { from: 1950 }, ...(counts && ages.includes(95) && { openAge: 95 }) };
  const request = method(origin);
  return { ...request, models: request.models.map((model) => ({ ...cells, ...model })) };
}

/** For each age, each forecast year's error and whether its interval held. */
function outcomesOf(method, observed, origin, unscored) {
  const request = requestOf(method, observed, origin);
  return AGES.map((age) => {
    const design = { horizon: HORIZON, age, level: 0.95, paths: 1000 };
    const { outcomes } = runTrial(observed, request, origin, design, DEFAULT_CONVENTIONS);
    return outcomes
      .filter(({ year }) => !unscored.includes(year))
      .map(({ observed: actual, forecast, interval }) => ({
        error: forecast - actual,
        isInside: interval !== null && actual >= interval.lower && actual <= interval.upper,
      }));
  });
}

function printTable([title, datasets, origins, unscored = PANDEMIC]) {
  console.log(`\n  ${title}; origins ${origins.join(", ")}`);
  console.log(
    `  ${"".padEnd(38)}${AGES.map((age) => `e${age} error   bias  inside`.padStart(26)).join("")}  forecasts`,
  );
  const populations = datasets()
    .flatMap((data) => ["FEMALE", "MALE"].map((sex) => new ObservedMortality(data, sex)))
    .filter(({ years }) => years.length > 0);
  for (const [name, method] of Object.entries(METHODS)) {
    if (!new RegExp(process.env.METHODS ?? "").test(name)) continue;
    const runs = populations.flatMap((observed) =>
      origins
        .filter((origin) => origin < observed.years.at(-1))
        .map((origin) => attempt(() => outcomesOf(method, observed, origin, unscored))),
    );
    const made = runs.filter((run) => !(run instanceof Problem));
    const byAge = AGES.map((_, i) => made.flatMap((run) => run[i]));
    const refused = made.length < runs.length ? ` (${runs.length - made.length} of ${runs.length} fits refused)` : "";
    console.log(`  ${name.padEnd(38)}${byAge.map(summary).join("")}${`${byAge[0].length}`.padStart(11)}${refused}`);
  }
}

function summary(outcomes) {
  if (outcomes.length === 0) return "".padStart(26);
  const errors = outcomes.map(({ error }) => error);
  const inside = `${(100 * mean(outcomes.map(({ isInside }) => Number(isInside)))).toFixed(1)}%`;
  return mean(errors.map(Math.abs)).toFixed(3).padStart(11) + mean(errors).toFixed(2).padStart(7) + inside.padStart(8);
}

const hasAll = hasData("only Denmark is back-tested");
DATA_SETS.filter(([, datasets]) => hasAll || datasets === denmark).forEach(printTable);
