import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import poisson from "@stdlib/random-base-poisson";
import { DEFAULT_CONVENTIONS as conventions } from "../../src/demography/life-table/conventions.js";
import { fitModel } from "../../src/demography/models/fit.js";
import { resolveModel } from "../../src/demography/models/spec.js";
import { centralValues } from "../../src/demography/mortality/quantity.js";
import { answerQuestions } from "../../src/demography/mortality/uncertainty.js";
import { Dataset } from "../../src/demography/observed/dataset.js";
import { ObservedMortality } from "../../src/demography/observed/observed.js";
import { readSources } from "../../src/ingest/read-files.js";
import { last } from "../../src/numerics/arrays.js";
import { dataPath } from "./reference-folder.js";

/**
 * The women of a population with the rates `rateOf(age, year, sex)`. Deaths are their expectations, or with a seed
 * Poisson draws. `exposure` is a number, or a function of age.
 */
export function simulated(rateOf, { ages, years, exposure = 1e6, seed, ratesOnly, isOpen, sexes = ["FEMALE"] }) {
  const draw = seed ? poisson.factory({ seed }) : (mean) => mean;
  const shape = {
    ages,
    end: isOpen ? null : 2 * last(ages) - ages.at(-2),
    countDate: null,
    unknownAge: 0,
    modelled: false,
  };
  const lived = ages.map((age) => (typeof exposure === "function" ? exposure(age) : exposure));
  const series = sexes.flatMap((sex) =>
    years.flatMap((year) => {
      const deaths = ages.map((age, x) => draw(lived[x] * rateOf(age, year, sex)));
      const measures = ratesOnly
        ? { RATE: deaths.map((count, x) => count / lived[x]) }
        : { DEATHS: deaths, EXPOSURE: lived };
      return Object.entries(measures).map(([measure, values]) => ({ ...shape, sex, year, measure, values }));
    }),
  );
  return new ObservedMortality(new Dataset("SIM", series), sexes[0]);
}

const known = new Map();

/** Each set of files is read once in a process. */
function datasetsIn(paths, options = {}) {
  const key = JSON.stringify([paths, options]);
  if (!known.has(key)) known.set(key, readDatasets(paths, options));
  return known.get(key);
}

function readDatasets(paths, { population, ...options }) {
  const files = paths.map((path) => ({ name: basename(path), bytes: readFileSync(path), ...options }));
  const { populations } = readSources(files, { population }, (slot) => slot);
  return populations.map(
    ({ code, slots }) =>
      new Dataset(
        code,
        slots.flatMap((slot) => slot.series),
      ),
  );
}

/** The populations in some reference files, without a server. */
export const referenceData = (paths, options) =>
  datasetsIn(
    paths.map((path) => dataPath(path)),
    options,
  );

export const denmark = () =>
  datasetsIn([fileURLToPath(new URL("../../examples/data/denmark/denmark.csv", import.meta.url))])[0];

export const modelOf = (observed, request) => fitModel(resolveModel(observed, request), observed);

const expectancyAt = (age) => ({ kind: "LIFE_EXPECTANCY", age, basis: "PERIOD" });

export const expectancies = (mortality, years, age = 0) =>
  centralValues(mortality, { quantity: expectancyAt(age), years, conventions });

/** The 95% intervals of life expectancy. */
export function intervals(mortality, years, age = 0) {
  const question = { side: 0, statistic: { kind: "INTERVAL", level: 0.95 } };
  const [limits] = answerQuestions([{ mortality, conventions }], [question], expectancyAt(age), years);
  return limits.map(({ figures: pair }) => pair && { lower: pair[0], upper: pair[1] });
}

/** A forecast's central log rates, on its model's ages. */
export const logRatesIn = (forecast, year) => forecast.projections[0].logRates(year);
