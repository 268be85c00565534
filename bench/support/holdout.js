// The methods and scores of forecast-holdout.bench.js. A method gives the outcomes of one forecast.
import { Forecast } from "../../dist/demography/forecast/forecast.js";
import { makeForecast } from "../../dist/demography/forecast/make.js";
import { DEFAULT_CONVENTIONS } from "../../dist/demography/life-table/conventions.js";
import { detailsFrom } from "../../dist/demography/models/families/convergence/details.js";
import { measureOf } from "../../dist/demography/mortality/quantity.js";
import { answerQuestions } from "../../dist/demography/mortality/uncertainty.js";
import { groupBy, mean, sequence, sum } from "../../dist/numerics/arrays.js";
import { regress } from "../../dist/numerics/least-squares.js";

const HORIZON = 15;
const PATHS = 600;
const SCORED_FOR_INTERVALS = { everyOrigin: 3, yearsAhead: [2, 5, 8, 11, 14] };
const YEARS_OF_LINE = 20;
const AGES = [0, 10, 30, 50, 65, 80, 90];
const expectancy = (table) => table.ex[0];
const expectancyAt = (age) => ({ kind: "LIFE_EXPECTANCY", age, basis: "PERIOD" });
const MEASURES = [
  ["e0 80%", expectancyAt(0), 0.8],
  ["e0 95%", expectancyAt(0), 0.95],
  ["e65", expectancyAt(65), 0.95],
  ...AGES.map((age) => [`m${age}`, { kind: "DEATH_RATE", age }, 0.95]),
];
const SOVIET = ["EST", "LVA", "RUS"];
const EASTERN = [...SOVIET, "BGR", "CZE", "DEUTE", "SVK"];
const GROUPS = {
  "All origins": () => true,
  "Origins 1975-1993": ({ origin }) => origin < 1994,
  "Origins 1994-2009": ({ origin }) => origin >= 1994 && origin < 2010,
  "Origins from 2010": ({ origin }) => origin >= 2010,
  "Former Soviet Union": ({ code }) => SOVIET.includes(code),
  "Outside Eastern Europe": ({ code }) => !EASTERN.includes(code),
};

const tables = new WeakMap();

function tableOf(observed, year) {
  const known = tables.get(observed) ?? new Map();
  if (!known.has(year)) tables.set(observed, known.set(year, observed.lifeTable(year, DEFAULT_CONVENTIONS)));
  return known.get(year);
}

export const byConvergence = (constantsAt) => (observed, state, lastYear) => {
  const { origin, grid, start } = state;
  const details = detailsFrom(state, constantsAt(origin));
  const model = { family: "CONVERGENCE", grid, years: [origin], ax: start, terms: [], warnings: [], details };
  const fitted = {
    ...requestOf(origin, lastYear),
    models: [model],
    jumpOff: "FITTED",
    driftUncertainty: true,
    seed: 1,
  };
  return outcomesOf(observed, new Forecast(observed, fitted));
};

export const byModel =
  (model) =>
  (observed, { origin }, lastYear) =>
    outcomesOf(observed, makeForecast(observed, { ...requestOf(origin, lastYear), models: [model] }));

/** From the origin's life expectancy, at the least-squares slope of the last twenty years. */
export function byStraightLine(observed, { origin }, lastYear) {
  const e0 = (year) => expectancy(tableOf(observed, year));
  const past = observed.years.filter((year) => year <= origin).slice(-YEARS_OF_LINE);
  const [, slope] = regress([past.map(() => 1), past.map((year) => year - origin)], past.map(e0));
  return sequence(1, requestOf(origin, lastYear).to - origin).map((ahead) => ({
    origin,
    ahead,
    error: e0(origin) + slope * ahead - e0(origin + ahead),
  }));
}

const requestOf = (origin, lastYear) => ({ origin, to: Math.min(origin + HORIZON, lastYear), paths: PATHS });

function outcomesOf(observed, forecast) {
  const { origin } = forecast.fitted;
  const { everyOrigin, yearsAhead } = SCORED_FOR_INTERVALS;
  return forecast.years.map((year) => {
    const [actual, ahead] = [tableOf(observed, year), year - origin];
    const holds = ([, quantity, level]) => {
      const sides = [{ mortality: forecast, conventions: DEFAULT_CONVENTIONS }];
      const question = { side: 0, statistic: { kind: "INTERVAL", level } };
      const [[{ figures }]] = answerQuestions(sides, [question], quantity, [year]);
      const value = measureOf(quantity)(actual);
      return Number(figures !== null && figures[0] <= value && value <= figures[1]);
    };
    const error = expectancy(forecast.lifeTable(year, DEFAULT_CONVENTIONS)) - expectancy(actual);
    const isScored = origin % everyOrigin === 0 && yearsAhead.includes(ahead);
    return { origin, ahead, error, inside: isScored ? MEASURES.map(holds) : undefined };
  });
}

export function printScores(outcomes) {
  const line = (name, cells) => console.log(`  ${name.padEnd(32)}${cells.map((cell) => cell.padStart(8)).join("")}`);
  const errorOf = (some) => mean(some.map(({ error }) => Math.abs(error))).toFixed(3);
  for (const [title, isIn] of Object.entries(GROUPS)) {
    console.log();
    line(title, ["count", "error", "bias", "1 year", ...MEASURES.map(([name]) => name)]);
    for (const [method, own] of groupBy(outcomes.filter(isIn), (outcome) => outcome.method)) {
      const scored = own.filter(({ inside }) => inside);
      const share = (i) => `${((100 * sum(scored.map(({ inside }) => inside[i]))) / scored.length).toFixed(1)}%`;
      line(`  ${method}`, [
        `${own.length}`,
        errorOf(own),
        mean(own.map(({ error }) => error)).toFixed(2),
        errorOf(own.filter(({ ahead }) => ahead === 1)),
        ...(scored.length > 0 ? MEASURES.map((_, i) => share(i)) : []),
      ]);
    }
  }
}
