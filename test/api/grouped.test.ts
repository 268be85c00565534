import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, test } from "vitest";
import { sequence, sum } from "../../src/numerics/arrays.js";
import { codesOf, expectRelative, expectWithin } from "../support/numbers.js";
import { scenariosOf } from "../support/scenarios.js";
import { useServer } from "../support/server.js";
import { tableOf } from "../support/studies.js";

const api = useServer();
const scenarios = scenariosOf(api);
const FILES = [
  "stationary-75",
  "stationary-85",
  "cause-75",
  "cause-85",
  "forecast-75",
  "forecast-100",
  "town",
  "rates-to-99",
  "single-ages",
];
const women = (code, selection) => api.mortality(code, "FEMALE", selection);
const errorOf = (code, selection) =>
  api.error(`{ population(code: "${code}") { mortality(sex: FEMALE) { ${selection} } } }`);
const tableError = (input, selection) =>
  api.error(`query ($input: LifeTableInput!) { lifeTable(input: $input) { ${selection} } }`, { input });

beforeAll(async () => {
  for (const name of FILES) {
    await api.import(readFileSync(`test/fixtures/grouped/${name}.csv`, "utf8"), { population: name });
  }
});

describe.each([75, 85])("five-year groups to %i+", (openAge) => {
  const population = `stationary-${openAge}`;
  const FIGURES =
    "lifeTable(year: 2019) { e: lifeExpectancy(age: 65) annuity(terms: { age: 65, interest: 0.02 }) columns { age } }";
  const tableWith = async (adjustments, options?) =>
    (await scenarios.preview({ population, adjustments, options }, `mortality(sex: FEMALE) { ${FIGURES} }`)).mortality
      .lifeTable;

  test("rates a fifth lower gain 1.86 years at 65 and 6.6% of an annuity, and the table keeps the data's ages", async () => {
    const [before, after] = [await tableWith([]), await tableWith([{ scale: { factor: 0.8 } }])];
    expectRelative([after.e - before.e, after.annuity / before.annuity - 1], [1.86, 0.066], 0.05);
    expect(after.columns.age.at(-1)).toBe(openAge);
  });

  test("an adjustment from an age inside the open interval, or inside a group, gains what it does on single ages", async () => {
    for (const from of [67, 80, 88]) {
      const after = await tableWith([{ scale: { factor: 0.8, ages: { from } } }]);
      expectRelative(
        after.e - (await tableWith([])).e,
        trueExpectancy(65, from) - trueExpectancy(65),
        0.1,
        `from ${from}`,
      );
    }
  });

  test("removing 30% of all deaths gains 3.70 years", async () => {
    const { decrementTable } = await women(
      `cause-${openAge}`,
      'decrementTable(year: 2019) { cause(code: "I00-I99") { lifeExpectancyGain } }',
    );
    expectRelative(decrementTable.cause.lifeExpectancyGain, 3.7, 0.05);
  });

  test("CONSTANT_RATE keeps the textbook's table, in which the open interval's life expectancy is 1 / m", async () => {
    const selection = `mortality(sex: FEMALE) { lifeTable(year: 2019) { lifeExpectancy(age: ${openAge}) } }`;
    const [before, after] = await Promise.all(
      [[], [{ scale: { factor: 0.8 } }]].map((adjustments) =>
        scenarios.preview({ population, adjustments, options: { closure: "CONSTANT_RATE" } }, selection),
      ),
    );
    expectWithin(after.mortality.lifeTable.lifeExpectancy, before.mortality.lifeTable.lifeExpectancy / 0.8, 1e-9);
  });

  test.each(["closure: KANNISTO", "closureLaw: { law: GOMPERTZ }", "closureLaw: { law: BEARD, fromAge: 70 }"])(
    "%s keeps the open interval's own deaths",
    async (option) => {
      const { lifeTable } = await women(
        population,
        `lifeTable(year: 2019, options: { ${option} }) { lifeExpectancy(age: ${openAge}) }`,
      );
      expectWithin(lifeTable.lifeExpectancy, trueExpectancy(openAge), 0.01);
    },
  );
});

/** Of the fixtures' hazard, with the rates from one age on a fifth lower. */
function trueExpectancy(age, lowerFrom = Infinity) {
  let [alive, years] = [1, 0];
  for (let x = age; x <= 120; x++) {
    const g = 6e-6 * Math.exp(0.11 * (x + 0.5));
    const hazard = (0.0002 + g / (1 + g)) * (x >= lowerFrom ? 0.8 : 1);
    years += (alive * -Math.expm1(-hazard)) / hazard;
    alive *= Math.exp(-hazard);
  }
  return years;
}

test.each(["", "models: [{ family: LEE_CARTER }]"])(
  "a forecast to 2070 and its annuity's risk are alike at 75+ and 100+ (%s)",
  async (models) => {
    const [low, high] = await Promise.all(
      [75, 100].map(async (openAge) => {
        const { forecast } = await women(
          `forecast-${openAge}`,
          `forecast(spec: { to: 2070, paths: 2000, ${models} }) {
          e: lifeExpectancy(years: { from: 2070 }) { value interval { lower upper } }
          a: annuityValue(terms: { age: 65, interest: 0.02 }, basis: COHORT, years: { to: 2020 }) { value risk { valueAtRisk } }
          lifeTable(year: 2070) { columns { age } } }`,
        );
        const [{ value, interval }, [annuity]] = [forecast.e[0], forecast.a];
        const risk = annuity.risk.valueAtRisk / annuity.value - 1;
        return { value, width: interval.upper - interval.lower, risk, openAge: forecast.lifeTable.columns.age.at(-1) };
      }),
    );
    expectWithin(low.value, high.value, 0.6);
    // The fixtures have no noise, so Lee-Carter's interval at 100+ has hardly any width to compare with.
    if (!models) expectRelative([low.width, low.risk], [high.width, high.risk], 0.25);
    expect(low.openAge).toBe(75);
  },
);

describe("a year of total deaths", () => {
  const E0 = (spec) =>
    `forecast(spec: { to: 2030, ${spec} }) { warnings { code } lifeExpectancy(years: { from: 2030 }) { value } }`;
  beforeAll(async () => {
    const rows = parse(readFileSync("examples/data/denmark/denmark.csv"), { columns: true }).filter(
      ({ sex }) => sex === "female",
    );
    const last = rows.filter(({ year }) => year === "2012");
    const lines = (some, cell) => some.map((row) => `female,${row.year},${row.age},${row[cell]}`);
    const files = (deaths) => [
      { name: "deaths.csv", text: ["sex,year,age,deaths", ...deaths].join("\n") },
      { name: "exposure.csv", text: ["sex,year,age,exposure", ...lines(rows, "exposure")].join("\n") },
    ];
    await api.import(files(lines(rows, "deaths")), { population: "WHOLE" });
    const total = `female,2012,0+,${sum(last.map(({ deaths }) => Number(deaths)))}`;
    await api.import(
      files([
        ...lines(
          rows.filter((row) => !last.includes(row)),
          "deaths",
        ),
        total,
      ]),
      { population: "TOTAL" },
    );
  });

  test.each(["", "models: [{ family: LEE_CARTER }]", "models: [{ family: LEE_MILLER }]"])(
    "leaves the forecast within 0.3 years of that from full ages, and says so (%s)",
    async (spec) => {
      const [whole, total] = await Promise.all(
        ["WHOLE", "TOTAL"].map(async (code) => (await women(code, E0(spec))).forecast),
      );
      expectWithin(total.lifeExpectancy[0].value, whole.lifeExpectancy[0].value, 0.3);
      expect(codesOf(total.warnings)).toContain("AGE_PATTERN_BORROWED");
    },
  );

  test("has a life table on the other years' age pattern", async () => {
    const { lifeTable } = await women("TOTAL", "lifeTable(year: 2012) { lifeExpectancy warnings { code } }");
    expectWithin(lifeTable.lifeExpectancy, 82.05, 0.2);
    expect(codesOf(lifeTable.warnings)).toContain("AGE_PATTERN_BORROWED");
  });
});

describe("a caller's own probabilities", () => {
  test("the last one is kept", async () => {
    const input = { ages: [60, 61, 62, 63, 64], qx: [0.01, 0.011, 0.012, 0.013, 0.014] };
    const table = await tableOf(
      api,
      input,
      "q: probabilityOfDying(age: 64, until: 65) insurance(terms: { age: 60, term: 5, interest: 0 }) rows { qx }",
    );
    expectWithin(
      [table.q, table.rows[4].qx, table.insurance],
      [0.014, 0.014, 1 - 0.99 * 0.989 * 0.988 * 0.987 * 0.986],
      1e-12,
    );
  });

  test("a last one of 1 at 99 ends the table", async () => {
    const input = { ages: [95, 96, 97, 98, 99], qx: [0.25, 0.27, 0.29, 0.31, 1] };
    expectWithin((await tableOf(api, input, "annuity(terms: { age: 95, interest: 0 })")).annuity, 2.9545, 1e-4);
  });

  test("those that stop before old age give term figures, and nothing for the whole of life", async () => {
    const input = { ages: [20, 25, 30, 35, 40], qx: [0.002, 0.002, 0.003, 0.004, 0.006] };
    const table = await tableOf(
      api,
      input,
      "p: probabilityOfSurviving(age: 20, until: 45) e: lifeExpectancy(age: 20, until: 45) warnings { code }",
    );
    expectWithin(table.p, 0.998 * 0.998 * 0.997 * 0.996 * 0.994, 1e-12);
    expectWithin(table.e, 24.85, 0.05);
    expect(codesOf(table.warnings)).toEqual(["STOPS_BEFORE_OLD_AGE"]);
    const refused = [
      "lifeExpectancy(age: 20)",
      "rows { ex }",
      "columns { Tx }",
      "lifespan(age: 20) { median }",
      "probabilityOfSurviving(age: 20, until: 50)",
      "annuity(terms: { age: 20, interest: 0 })",
    ];
    for (const selection of refused)
      expect((await tableError(input, selection)).code, selection).toBe("STOPS_BEFORE_OLD_AGE");
  });
});

test.each([
  ["rates-to-99", "", 791],
  ["stationary-75", "", 791],
  ["single-ages", "ages: { from: 0, to: 75 }", 295],
  ["single-ages", "ages: { from: 0, to: 0 }", 300],
  ["single-ages", "ages: { from: 18, to: 64 }", 165],
  ["stationary-75", "ages: { from: 18, to: 64 }", 165],
])("the standardised rate of %s uses exactly the ages asked for (%s)", async (code, ages, per100000) => {
  const { standardisedRate } = await women(
    code,
    `standardisedRate(year: 2019, standard: EUROPE_2013, ${ages}) { value }`,
  );
  expectRelative(1e5 * standardisedRate.value, per100000, 0.01);
});

describe("impossible figures", () => {
  test.each(["CBD", "HYNDMAN_ULLAH"])("a town's interval by %s is refused with the way out", async (family) => {
    const error = await errorOf(
      "town",
      `forecast(spec: { to: 2050, paths: 500, models: [{ family: ${family} }] }) {
      lifeExpectancy(age: 65, years: { from: 2050 }) { interval { upper } } }`,
    );
    expect(error).toMatchObject({
      code: "IMPOSSIBLE_FIGURE",
      message: expect.stringContaining("recommended forecast"),
    });
  });

  test("the recommended forecast gives that town an interval around the truth, and says how its interval was found", async () => {
    const { forecast } = await women(
      "town",
      "forecast(spec: { to: 2050 }) { lifeExpectancy(age: 65, years: { from: 2050 }) { interval { lower upper } intervalMethod } }",
    );
    const { lower, upper } = forecast.lifeExpectancy[0].interval;
    expect([lower < 24.2, upper > 24.2, upper - lower < 10]).toEqual([true, true, true]);
    expect(forecast.lifeExpectancy[0].intervalMethod).toBe("SURROGATE");
  });

  test("a life expectancy that no population has is refused, and the table's probabilities are not", async () => {
    const input = { ages: [0, 40, 80], mx: [0.0001, 0.0002, 0.0003] };
    expect((await tableError(input, "lifeExpectancy")).code).toBe("IMPOSSIBLE_FIGURE");
    expect((await tableOf(api, input, "rows { qx }")).rows).toHaveLength(3);
  });

  test("a null interval says why", async () => {
    const { lifeExpectancy } = await women(
      "rates-to-99",
      "lifeExpectancy { interval { lower } warnings { code message } }",
    );
    expect(lifeExpectancy).toEqual([
      { interval: null, warnings: [{ code: "NO_INTERVALS", message: expect.stringContaining("counts of deaths") }] },
    ]);
  });
});

describe("a shock year", () => {
  beforeAll(() => {
    const rows = sequence(2012, 2023).flatMap((year) =>
      sequence(0, 85, 5).flatMap((age) => {
        const [exposure, label] = [1e5 * Math.exp(-age / 60), age === 85 ? "85+" : `${age}-${age + 4}`];
        const causes = { I21: 4e-5 * Math.exp(0.095 * age), X34: year === 2023 ? 0.003 : 0.0003 };
        return Object.entries(causes).map(
          ([cause, rate]) => `female,${year},${label},${cause},${rate * exposure},${exposure}`,
        );
      }),
    );
    return api.import(["sex,year,age,cause,deaths,exposure", ...rows].join("\n"), { population: "QUAKE" });
  });

  test("its table says that it is one", async () => {
    const { shock, calm } = await women(
      "QUAKE",
      "shock: lifeTable(year: 2023) { warnings { code } } calm: lifeTable(year: 2022) { warnings { code } }",
    );
    expect([shock, calm].map(({ warnings }) => codesOf(warnings).includes("SHOCK_YEAR"))).toEqual([true, false]);
  });

  test("a scenario that cuts a cause takes its shares from the year before", async () => {
    const adjustments = [{ reduceCause: { cause: "X34", reduction: 0.3 } }];
    const { appliedAdjustments } = await scenarios.preview(
      { population: "QUAKE", forecast: { to: 2030 }, adjustments },
      "appliedAdjustments(sex: FEMALE) { description }",
    );
    expect(appliedAdjustments[0].description).toContain("as in 2022");
  });
});

test.each([
  ["family: CBD, zeroDeaths: -5", "zeroDeaths"],
  ["family: IMPROVEMENT_RATES, estimator: WEIGHTED_LEAST_SQUARES", "estimator"],
])("an option that the family would ignore is refused (%s)", async (spec, option) => {
  expect(await errorOf("forecast-75", `model(spec: { ${spec} }) { ages }`)).toMatchObject({
    code: "INVALID_INPUT",
    field: ["spec", option],
  });
});

test("improvement rates claim no likelihood", async () => {
  const { model } = await women(
    "forecast-75",
    "model(spec: { family: IMPROVEMENT_RATES }) { estimator converged aic bic logLikelihood }",
  );
  expect(model).toEqual({ estimator: "POISSON", converged: true, aic: null, bic: null, logLikelihood: null });
});
