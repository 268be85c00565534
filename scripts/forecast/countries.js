// The populations that the recommended forecast learns from, and the forecasts that could have been made of them.
import { readFileSync } from "node:fs";
import { originStateOf } from "../../dist/demography/models/families/convergence/state.js";
import { experienceOf } from "../../dist/demography/models/families/improvement-rates/experience.js";
import { surfaceOf } from "../../dist/demography/models/surface.js";
import { Dataset } from "../../dist/demography/observed/dataset.js";
import { ObservedMortality } from "../../dist/demography/observed/observed.js";
import { readSources } from "../../dist/ingest/read-files.js";
import { sequence } from "../../dist/numerics/arrays.js";
import { dataPath } from "../../test/support/reference-folder.js";

export const SEXES = ["FEMALE", "MALE"];
export const GRID = { ages: sequence(0, 99), end: 100 };
const FIRST_ORIGIN = 1965;
const YEARS_FITTED = { fewest: 10, most: 50 };
/** From every fifth origin a short series is forecast too, since many users have no more. */
const SHORT = { years: 6, every: 5 };

/** Each has its deaths and exposure by sex, age and year. They end where its population was last counted. */
export function readCountries() {
  const [, ...rows] = readFileSync(dataPath("series/countries/index.csv"), "utf8").trim().split("\n");
  return rows.map((row) => {
    const [code, first, lastCounted] = row.split(",");
    const data = datasetOf(code);
    const years = sequence(Number(first), Number(lastCounted));
    const sexes = SEXES.map((sex) => experienceOf(surfaceOf(new ObservedMortality(data, sex), { grid: GRID, years })));
    return { code, data, years, sexes };
  });
}

function datasetOf(code) {
  const source = { name: `${code}.csv.gz`, bytes: readFileSync(dataPath(`series/countries/${code}.csv.gz`)) };
  const [{ slots }] = readSources([source], { population: code }, (slot) => slot).populations;
  return new Dataset(
    code,
    slots.flatMap((slot) => slot.series),
  );
}

/** For each sex and origin: what was known then, and the deaths and exposure that followed, by age and years ahead. */
export function casesOf({ code, years, sexes }) {
  return years.slice(0, -1).flatMap((origin, t) => {
    if (origin < FIRST_ORIGIN || t + 1 < YEARS_FITTED.fewest) return [];
    const lengths = [Math.min(t + 1, YEARS_FITTED.most), ...(origin % SHORT.every === 0 ? [SHORT.years] : [])];
    return lengths.flatMap((length) => {
      const fitted = years.slice(t + 1 - length, t + 1);
      const lags = fitted.map((year) => origin - year);
      const known = sexes.map((sex) => ({ grid: GRID, lags, ...between(sex, t + 1 - length, t + 1) }));
      return SEXES.map((sex, s) => ({
        code,
        state: originStateOf(known[s], known[1 - s], sex, { years: fitted }),
        ...between(sexes[s], t + 1, years.length),
      }));
    });
  });
}

function between({ deaths, exposure }, from, before) {
  const cut = (rows) => rows.map((row) => row.subarray(from, before));
  return { deaths: cut(deaths), exposure: cut(exposure) };
}
