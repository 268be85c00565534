// How far the answers on five-year groups to 75+ and 85+ lie from those on the same deaths by single age.
// With EVERY=4, only every fourth country is used.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { AS_IMPORTED } from "../dist/demography/causes/built-in-lists.js";
import { causeCountsOf } from "../dist/demography/causes/counts.js";
import { DecrementTable } from "../dist/demography/causes/decrement.js";
import { gainAt } from "../dist/demography/causes/gains.js";
import { registrationOf } from "../dist/demography/causes/registration.js";
import { tallyOf } from "../dist/demography/causes/tally.js";
import { STANDARDS } from "../dist/demography/core/standards.js";
import { makeForecast } from "../dist/demography/forecast/make.js";
import { annuityValue } from "../dist/demography/life-table/annuities.js";
import { DEFAULT_CONVENTIONS } from "../dist/demography/life-table/conventions.js";
import { lifeExpectancyAt } from "../dist/demography/life-table/survival.js";
import { Dataset } from "../dist/demography/observed/dataset.js";
import { ObservedMortality } from "../dist/demography/observed/observed.js";
import { standardisedRateOf } from "../dist/demography/observed/standard-populations.js";
import { AdjustedMortality } from "../dist/demography/scenario/adjusted.js";
import { mean } from "../dist/numerics/arrays.js";
import { sampleInterval } from "../dist/numerics/intervals.js";
import { dataPath } from "../test/support/reference-folder.js";
import { agesTo, regrouped } from "../test/support/regrouped.js";
import { DENMARK, datasetsIn, hasData } from "./support/data.js";
import { report } from "./support/measure.js";

const conventions = DEFAULT_CONVENTIONS;
const OPEN_AGES = [75, 85];
const LAST_ORDINARY_YEAR = 2019;
const HORIZON = 48;
const hasCountries = hasData("Denmark alone is regrouped, and causes are left out");

function scaled(observed) {
  const year = observed.years.at(-1);
  const adjusted = new AdjustedMortality(observed, [{ scale: { factor: 0.8 } }]);
  const [before, after] = [observed, adjusted].map((mortality) => mortality.lifeTable(year, conventions));
  const annuity = (table) => annuityValue(table, { age: 65, interest: 0.02 });
  return {
    gain: lifeExpectancyAt(after, 65) - lifeExpectancyAt(before, 65),
    annuity: annuity(after) - annuity(before),
  };
}

function forecasted(observed, models) {
  const to = observed.years.at(-1) + HORIZON;
  const forecast = makeForecast(observed, { to, models, paths: 1000 });
  const { lower, upper } = sampleInterval(forecast.simulate(to, conventions, (table) => table.ex[0]).values, 0.95);
  return { value: forecast.lifeTable(to, conventions).ex[0], width: upper - lower };
}

function answersOf(dataset, sex) {
  const observed = new ObservedMortality(dataset, sex).through(LAST_ORDINARY_YEAR);
  const standardised = standardisedRateOf(observed, observed.years.at(-1), conventions, STANDARDS.EUROPE_2013).value;
  const [recommended, leeCarter, cbd] = [undefined, [{ family: "LEE_CARTER" }], [{ family: "CBD" }]].map((models) =>
    forecasted(observed, models),
  );
  return { ...scaled(observed), standardised, recommended, leeCarter, cbd };
}

const relative = (pick) => (own, truth) => 100 * Math.abs(pick(own) / pick(truth) - 1);
const absolute = (pick) => (own, truth) => Math.abs(pick(own) - pick(truth));
const ERRORS = [
  ["gain in e65 from rates 20% lower", relative(({ gain }) => gain), "%", 5],
  ["the change that it makes in an annuity", relative(({ annuity }) => annuity), "%", 5],
  ["standardised rate", relative(({ standardised }) => standardised), "%"],
  [`recommended e0, ${HORIZON} years ahead`, absolute(({ recommended }) => recommended.value), "years", 0.6],
  ["the width of its interval", relative(({ recommended }) => recommended.width), "%", 25],
  ["Lee-Carter's e0", absolute(({ leeCarter }) => leeCarter.value), "years"],
  ["the width of its interval", relative(({ leeCarter }) => leeCarter.width), "%"],
  ["CBD's e55", absolute(({ cbd }) => cbd.value), "years"],
  ["the width of its interval", relative(({ cbd }) => cbd.width), "%"],
];

const paths = hasCountries
  ? readdirSync(dataPath("series/countries"))
      .filter((name) => name.endsWith(".gz"))
      .filter((_, i) => i % Number(process.env.EVERY ?? 1) === 0)
      .map((name) => dataPath(`series/countries/${name}`))
  : [DENMARK];
const cases = paths.flatMap((path) => {
  const [dataset] = datasetsIn([path], { population: basename(path) });
  const grouped = OPEN_AGES.map((openAge) => regrouped(dataset, agesTo(openAge)));
  return ["FEMALE", "MALE"].map((sex) => ({
    truth: answersOf(dataset, sex),
    own: grouped.map((each) => answersOf(each, sex)),
  }));
});

/** The gains at birth from removing each cause that has a tenth of the deaths or more. */
function causeGains(dataset, sex, year, codes) {
  const [ofCauses, ofAll] = [true, false].map((isCause) =>
    dataset.series.filter(({ cause }) => Boolean(cause) === isCause),
  );
  const observed = new ObservedMortality(new Dataset(dataset.code, ofAll), sex);
  const [{ schedule }, table] = [observed.period(year), observed.lifeTable(year, conventions)];
  const counts = causeCountsOf(
    ofCauses.filter((series) => series.sex === sex && series.year === year),
    schedule,
  );
  const registration = registrationOf(year, counts, schedule, {});
  const decrement = new DecrementTable({
    table,
    registration,
    list: AS_IMPORTED,
    tally: tallyOf(table, { schedule, table, registration }),
  });
  const large =
    codes?.map((code) => decrement.cause(code)) ?? decrement.causes.filter((cause) => decrement.shareOf(cause) >= 0.1);
  return new Map(large.map((cause) => [cause.group.code, gainAt(decrement.reduced(cause, {}), 0)]));
}

const [usa] = hasCountries
  ? datasetsIn(["USA_d_short_idr", "USA_e"].map((name) => dataPath(`files/hcd/${name}.csv`)))
  : [];

OPEN_AGES.forEach((openAge, i) => {
  console.log(`  Mean errors at ${openAge}+, over ${cases.length} series:`);
  for (const [what, error, unit, under] of ERRORS) {
    report(what, mean(cases.map(({ own, truth }) => error(own[i], truth))), unit, { under });
  }
  if (!usa) return;
  const grouped = regrouped(usa, agesTo(openAge));
  const errors = ["FEMALE", "MALE"].flatMap((sex) =>
    [1988, 1998, 2008, 2018].flatMap((year) => {
      const truth = causeGains(usa, sex, year);
      return [...causeGains(grouped, sex, year, [...truth.keys()])].map(
        ([code, gain]) => 100 * Math.abs(gain / truth.get(code) - 1),
      );
    }),
  );
  report(`gain from removing a large cause in the USA, ${errors.length} cases`, mean(errors), "%", { under: 5 });
});
