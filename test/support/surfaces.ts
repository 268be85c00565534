import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { makeForecast } from "../../src/demography/forecast/make.js";
import { Dataset } from "../../src/demography/observed/dataset.js";
import { ObservedMortality } from "../../src/demography/observed/observed.js";
import { groupBy, sequence } from "../../src/numerics/arrays.js";
import { poissonSampler, seededNormal, seededUniform } from "../../src/numerics/random.js";
import { dataRows } from "./reference-data.js";
import { modelOf } from "./simulated.js";

export const studyRows = (path) =>
  parse(readFileSync(new URL(`../fixtures/${path}.csv`, import.meta.url), "utf8"), { columns: true, cast: true });

/** Mortality from `{ DEATHS: (x, t) => count, ... }`, where x and t are positions. The last age is open. */
export function observedOf(ages, years, measures, sex = "FEMALE") {
  const common = { sex, ages, end: null, countDate: null, unknownAge: 0, modelled: false };
  const series = Object.entries(measures).flatMap(([measure, cell]) =>
    years.map((year, t) => ({ ...common, year, measure, values: ages.map((_, x) => cell(x, t)) })),
  );
  return new ObservedMortality(new Dataset("TEST", series), sex);
}

const loaded = new Map();

/** One of the reference series, from 1950. */
export function referenceSeries(name, sex) {
  if (!loaded.has(name))
    loaded.set(
      name,
      dataRows(`series/${name}.csv`).filter((row) => row.year >= 1950),
    );
  const own = loaded.get(name).filter((row) => row.sex === sex.toLowerCase());
  const byYear = [...groupBy(own, (row) => row.year).values()];
  const column = (key) => (x, t) => Number.parseFloat(byYear[t][x][key]);
  const ages = byYear[0].map((row) => Number.parseInt(row.age, 10));
  const years = byYear.map(([row]) => row.year);
  return observedOf(ages, years, { DEATHS: column("deaths"), EXPOSURE: column("exposure") }, sex);
}

export const fitted = (observed, request) => modelOf(observed, { family: "LEE_CARTER", ...request });

export const projected = (observed, request) =>
  makeForecast(observed, { models: [{ family: "LEE_CARTER" }], ...request });

export const fittedForecast = (observed, request) => projected(observed, request).fitted;

const AGES = sequence(40, 95, 5);

/** A Lee-Carter world: the index is a random walk with a drift of -0.25, and deaths are Poisson counts. */
export function simulatedWorld(seed, { years = sequence(1970, 2019), exposure = 1e6, noise = seed } = {}) {
  const normal = seededNormal(seed, 1);
  const poisson = poissonSampler(seededUniform(noise, 2));
  const ax = AGES.map((age) => -10 + 0.095 * age);
  const bx = AGES.map((_, x) => (17.5 - x) / 144);
  let index = 0;
  const kt = years.map(() => (index += -0.25 + 0.3 * normal()));
  const rate = (x, t) => Math.exp(ax[x] + bx[x] * kt[t]);
  const observed = observedOf(AGES, years, {
    DEATHS: (x, t) => poisson(exposure * rate(x, t)),
    EXPOSURE: () => exposure,
  });
  return { observed, ages: AGES, years, ax, bx, kt, rate };
}
