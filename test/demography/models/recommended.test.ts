import { describe, expect, test } from "vitest";
import { makeForecast } from "../../../src/demography/forecast/make.js";
import { DEFAULT_CONVENTIONS } from "../../../src/demography/life-table/conventions.js";
import { answerQuestions } from "../../../src/demography/mortality/uncertainty.js";
import { Dataset } from "../../../src/demography/observed/dataset.js";
import { ObservedMortality } from "../../../src/demography/observed/observed.js";
import { differences, mean, sequence } from "../../../src/numerics/arrays.js";
import { codesOf, expectWithin } from "../../support/numbers.js";
import { describeWithData } from "../../support/reference-data.js";
import { expectancies, intervals, logRatesIn, referenceData, simulated } from "../../support/simulated.js";

const rateOf = (age, year, sex = "FEMALE") =>
  (sex === "MALE" ? 1.5 : 1) *
  (0.004 * Math.exp(-2 * age) + 2e-4 + 1.5e-5 * Math.exp(0.1 * age)) *
  Math.exp(-Math.min(0.02, 0.0006 * (110 - age)) * (year - 2000));
const pyramid = (births) => (age) => births * Math.exp(-((age / 88) ** 8));
const country = (rates = rateOf, options = {}) =>
  simulated(rates, {
    ages: sequence(0, 100),
    years: sequence(1980, 2015),
    exposure: pyramid(2e5),
    isOpen: true,
    ...options,
  });
const truthIn = (year, options) => expectancies(country(rateOf, { ...options, years: [year] }), [year])[0];
const e0In = (observed, year, request = {}) =>
  expectancies(makeForecast(observed, { to: year, ...request }), [year])[0];

describe("the recommended forecast", () => {
  test("it says which years and ages it chose", () => {
    const { description, warnings } = makeForecast(country(rateOf, { years: sequence(1930, 2015) }), { to: 2050 });
    expect(description).toMatch(/recommended method.* ages 0-99 in 1966-2015/);
    expect(warnings).toEqual([]);
  });

  test("data after the origin changes nothing", () => {
    const wild = (age, year, sex) => rateOf(age, year, sex) * (year > 2005 ? 3 : 1);
    const [whole, cut] = [2015, 2005].map((last) => {
      const observed = country(wild, { years: sequence(1980, last), sexes: ["FEMALE", "MALE"] });
      const forecast = makeForecast(observed, { origin: 2005, to: 2030, paths: 200 });
      return [expectancies(forecast, [2006, 2030]), intervals(forecast, [2030])];
    });
    expect(whole).toEqual(cut);
  });

  test.each([
    ["counts", {}, 0.25],
    ["rates alone", { ratesOnly: true, seed: 1 }, 0.25],
    ["three years", { years: [2013, 2014, 2015], seed: 2 }, 0.3],
    ["every fifth year", { years: sequence(1975, 2015, 5), seed: 3 }, 0.25],
    ["a town with many zeros", { exposure: pyramid(300), seed: 4 }, 1],
    ["a town's rates alone", { exposure: pyramid(300), seed: 5, ratesOnly: true }, 1],
  ])("from %s it follows a steady trend for 15 years, inside its interval", (_, options, tolerance) => {
    const forecast = makeForecast(country(rateOf, options), { to: 2030, paths: 500 });
    const truth = truthIn(2030, { ...options, seed: 0, exposure: pyramid(2e5) });
    expectWithin(expectancies(forecast, [2030]), truth, tolerance);
    const [{ lower, upper }] = intervals(forecast, [2030]);
    expect([lower < truth, truth < upper, upper - lower < 7]).toEqual([true, true, true]);
  });

  test("from five-year groups it follows a steady trend for 15 years", () => {
    const ages = [0, 1, ...sequence(5, 100, 5)];
    const ofGroup = (age, year) => rateOf(age < 5 ? 2.5 * age : age + 2, year);
    expectWithin(
      e0In(country(ofGroup, { ages }), 2030),
      expectancies(country(ofGroup, { ages, years: [2030] }), [2030]),
      0.25,
    );
  });

  test("a pandemic in the last years passes by degrees, and most of it in the end", () => {
    const years = sequence(1990, 2021);
    const struck = country((age, year) => rateOf(age, year) * (year >= 2020 && age >= 20 ? 1.15 : 1), { years });
    const [withIt, without] = [struck, country(rateOf, { years })].map((each) => makeForecast(each, { to: 2040 }));
    expect(withIt.warnings.find(({ code }) => code === "SHOCK_YEARS_LEFT_OUT").message).toContain("in 2020-2021 ");
    const [next, soon, last] = [2022, 2024, 2040].map(
      (year) => (logRatesIn(withIt, year)[70] - logRatesIn(without, year)[70]) / Math.log(1.15),
    );
    expectWithin(next, 0.55, 0.2);
    expect([soon < next, last < soon, last < 1 / 3]).toEqual([true, true, true]);
  });

  test("a population that lags closes part of its gap, and does not overtake", () => {
    const [lagging, leading] = [2.5, 1.3].map((factor) => {
      const observed = country((age, year) => factor * rateOf(age, year));
      return logRatesIn(makeForecast(observed, { to: 2065 }), 2065)[50];
    });
    expectWithin((lagging - leading) / Math.log(2.5 / 1.3), 0.6, 0.3);
  });

  test("a rate's interval reaches zero where an age often has no death, and one death where it may have one", () => {
    const forecast = makeForecast(country(rateOf, { exposure: 1000 }), { to: 2020, paths: 500 });
    const limitsAt = (age) =>
      answerQuestions(
        [{ mortality: forecast, conventions: DEFAULT_CONVENTIONS }],
        [{ side: 0, statistic: { kind: "INTERVAL", level: 0.95 } }],
        { kind: "DEATH_RATE", age },
        [2020],
      )[0][0].figures;
    // At 10 there are about 0.16 deaths a year: none with a chance of 85%, and at most one with 99%.
    expect(limitsAt(10)).toEqual([0, 1 / 1000]);
    expect(limitsAt(80)[0]).toBeGreaterThan(0);
  });

  test.each([
    [
      "a pandemic that is over",
      sequence(2010, 2024),
      (_, year) => (year >= 2020 && year < 2023 ? 1.2 : 1),
      "2020-2022",
    ],
    ["a pandemic in its first years", sequence(2020, 2025), (_, year) => (year < 2022 ? 1.2 : 1), "2020-2021"],
    ["an earthquake in its last year", sequence(2000, 2015), (_, year) => (year === 2015 ? 3 : 1), "2015"],
    ["a war among the young", sequence(2000, 2015), (age, year) => (year === 2015 && age < 40 ? 2 : 1), "2015"],
  ])("with %s it names the shock and forecasts as if it had not been", (_, years, factor, shock) => {
    const forecast = makeForecast(
      country((age, year) => rateOf(age, year) * factor(age, year), { years }),
      { to: 2040 },
    );
    expect(forecast.warnings.find(({ code }) => code === "SHOCK_YEARS_LEFT_OUT").message).toContain(`in ${shock} `);
    expectWithin(expectancies(forecast, [2040]), e0In(country(rateOf, { years }), 2040), 0.1);
  });

  test("a window of old ages gets the rates that the whole table gives them", () => {
    const [window, whole] = [{ ages: sequence(60, 89), isOpen: false }, {}].map((options) =>
      logRatesIn(makeForecast(country(rateOf, options), { to: 2030 }), 2030),
    );
    // The gap to the reference is smoothed over neighbouring ages, which the last lacks.
    expectWithin(window.slice(0, -1), whole.slice(60, 89), 0.02);
  });

  test("a rise that has lasted is a new level to start from", () => {
    const observed = country((age, year) => rateOf(age, year) * (year >= 2008 ? 1.4 : 1));
    expectWithin(e0In(observed, 2016), expectancies(observed, [2015]), 0.3);
  });

  test("a last year with half its deaths missing is left out", () => {
    const forecast = makeForecast(
      country((age, year) => rateOf(age, year) * (year === 2015 ? 0.5 : 1)),
      { to: 2030 },
    );
    expect(codesOf(forecast.warnings)).toEqual(["INCOMPLETE_YEAR"]);
    expectWithin(expectancies(forecast, [2030]), e0In(country(), 2030), 0.1);
  });

  test("a last year of rates in new age groups is left out, with a warning", () => {
    const parts = [
      country(rateOf, { ages: [0, 1, ...sequence(5, 85, 5)], years: sequence(1990, 2014), ratesOnly: true }),
      country(rateOf, { years: [2015], ratesOnly: true }),
    ];
    const mixed = new ObservedMortality(
      new Dataset(
        "SIM",
        parts.flatMap(({ data }) => data.series),
      ),
      "FEMALE",
    );
    const forecast = makeForecast(mixed, { to: 2030 });
    expect([forecast.years[0], codesOf(forecast.warnings)]).toEqual([
      2016,
      ["REGROUPED_YEARS_LEFT_OUT", "OPEN_INTERVAL_SPLIT"],
    ]);
    expectWithin(expectancies(forecast, [2030]), e0In(parts[0], 2030), 1e-9);
  });

  test("rates that go on rising steeply are flagged", () => {
    const rising = country((age, year) => rateOf(age, 1980) * Math.exp(0.08 * (year - 2015)));
    expect(codesOf(makeForecast(rising, { to: 2035 }).warnings)).toEqual(["RATES_RISE", "LIFE_EXPECTANCY_FALLS"]);
  });

  test("a short series is flagged", () => {
    expect(codesOf(makeForecast(country(rateOf, { years: [2014, 2015] }), { to: 2030 }).warnings)).toEqual([
      "SHORT_SERIES",
    ]);
  });

  test("the sexes come to improve at one rate, however their pasts differ", () => {
    const catchingUp = (age, year, sex) => rateOf(age, year, sex) * (sex === "MALE" ? 0.99 ** (year - 2015) : 1);
    const { data } = country(catchingUp, { sexes: ["FEMALE", "MALE"] });
    const [female, male] = ["FEMALE", "MALE"].map((sex) =>
      makeForecast(new ObservedMortality(data, sex), { to: 2200 }),
    );
    const gaps = [2150, 2200].map((year) => logRatesIn(male, year)[70] - logRatesIn(female, year)[70]);
    expectWithin(gaps[1], gaps[0], 0.005);
    expect(gaps[1]).toBeGreaterThan(0.2);
  });

  test("a generation that improved faster goes on doing so at older ages", () => {
    const golden = (age, year) => rateOf(age, year) * Math.exp(-0.02 * Math.min(Math.max(year - age - 1945, 0), 10));
    const forecast = makeForecast(country(golden), { to: 2030 });
    const fallAt = (age) => logRatesIn(forecast, 2024)[age] - logRatesIn(forecast, 2025)[age];
    expect(fallAt(75) - fallAt(62)).toBeGreaterThan(0.003);
  });

  test("a small population's intervals cover its noisy observed life expectancy about 95% of the time", () => {
    const years = sequence(2016, 2020);
    const inside = sequence(1, 40).flatMap((seed) => {
      const options = {
        ages: [0, 1, ...sequence(5, 90, 5)],
        years: sequence(2005, 2020),
        exposure: pyramid(2500),
        seed,
      };
      const observed = country(rateOf, options);
      const actual = expectancies(observed, years);
      const bounds = intervals(makeForecast(observed, { origin: 2015, to: 2020, paths: 400 }), years);
      return bounds.map(({ lower, upper }, t) => Number(lower < actual[t] && actual[t] < upper));
    });
    expectWithin(mean(inside), 0.95, 0.04);
  });
});

describeWithData("the recommended forecast on real populations", () => {
  const provinces = () =>
    referenceData(["files/tuik-tidy/deaths.csv.gz", "files/tuik-tidy/population-age1.csv.gz"], {
      countDate: "YEAR_END",
    });
  const bothSexes = (datasets: Dataset[]) =>
    datasets.flatMap((data) => ["FEMALE", "MALE"].map((sex) => new ObservedMortality(data, sex)));

  test("on France, Spain and Sweden it errs by less than 0.54 years, and its intervals score better than Lee-Miller's", () => {
    const datasets = ["france", "spain", "sweden"].flatMap((name) => referenceData([`series/${name}.csv`]));
    const outcomesOf = (modelsAt) =>
      bothSexes(datasets).flatMap((observed) =>
        [1976, 1981, 1986, 1991].flatMap((origin) => {
          const forecast = makeForecast(observed, { origin, to: origin + 15, models: modelsAt(origin) });
          const [actual, predicted] = [observed, forecast].map((mortality) => expectancies(mortality, forecast.years));
          return intervals(forecast, forecast.years).map(({ lower, upper }, t) => ({
            error: Math.abs(predicted[t] - actual[t]),
            inside: Number(lower <= actual[t] && actual[t] <= upper),
            // Gneiting and Raftery's (2007) interval score, which charges for width and for misses.
            score: upper - lower + 40 * Math.max(0, lower - actual[t], actual[t] - upper),
          }));
        }),
      );
    const [own, other] = [() => undefined, () => [{ family: "LEE_MILLER", openAge: 95 }]].map(outcomesOf);
    const meanOf = (outcomes, name) => mean(outcomes.map((outcome) => outcome[name]));
    expect(own).toHaveLength(360);
    expect(meanOf(own, "error")).toBeLessThan(0.54);
    expect(meanOf(own, "inside")).toBeGreaterThan(0.9);
    expect(meanOf(own, "score")).toBeLessThan(meanOf(other, "score"));
  });

  test("every Turkish province gets a plausible path to 2050, also from the pandemic and from the earthquake", () => {
    const datasets = provinces();
    expect(datasets).toHaveLength(82);
    for (const data of datasets) {
      for (const origin of [2021, 2023, 2025]) {
        const [female, male] = bothSexes([data]).map((observed) => {
          const label = `${data.code} ${observed.sex} from ${origin}`;
          const path = expectancies(makeForecast(observed, { origin, to: 2050 }), [2026, 2034, 2042, 2050]);
          const calm = mean(expectancies(observed, [2017, 2018, 2019, 2024, 2025]));
          expectWithin(path[0], calm + 0.75, 2.5, label);
          // Once a shock has passed, no faster than the record's quarter of a year a year: Oeppen and Vaupel (2002).
          expect((path[3] - path[1]) / 16, label).toBeLessThan(0.25);
          expect(path[3] - path[0], label).toBeGreaterThan(1);
          expect(Math.min(...differences(path)), label).toBeGreaterThan(0);
          return path[3];
        });
        expectWithin(female - male, 5, 3.5, `${data.code} gap from ${origin}`);
      }
    }
  });

  test("Türkiye's 2024, its best year until then, is no shock", () => {
    const total = new ObservedMortality(
      provinces().find(({ code }) => code === "TR"),
      "TOTAL",
    );
    for (const origin of [2024, 2025]) {
      const { warnings } = makeForecast(total, { origin, to: 2030 });
      expect(warnings.find(({ code }) => code === "SHOCK_YEARS_LEFT_OUT").message).toContain("in 2020-2023 ");
    }
  });

  test.each(["AUT", "PRT"])("through the pandemic no year moves the men of %s in 2050 by half a year", (code) => {
    const men = new ObservedMortality(
      referenceData([`series/countries/${code}.csv.gz`], { population: code })[0],
      "MALE",
    );
    const path = sequence(2019, 2023).map((origin) => e0In(men, 2050, { origin }));
    expectWithin(differences(path), [0, 0, 0, 0], 0.5);
  });
});
