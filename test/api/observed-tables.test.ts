import { beforeAll, describe, expect, test } from "vitest";
import { sequence, sum } from "../../src/numerics/arrays.js";
import { codesOf, expectRelative, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";
import { column } from "../support/studies.js";

const api = useServer();
const ABRIDGED = [0, 1, ...sequence(5, 85, 5)];
const gompertz = (age) => 0.00003 * Math.exp(0.1 * age);

describe("stored counts", () => {
  const mortality = (selection) => api.mortality("TOWN", "FEMALE", selection);
  const people = (year) => 1000 + 100 * (year - 2018);

  beforeAll(async () => {
    const rows = (years, valueOf) =>
      [
        "sex,year,age,value",
        ...years.flatMap((year) => ABRIDGED.map((age) => `female,${year},${age},${valueOf(year)}`)),
      ].join("\n");
    await api.import(
      [
        { name: "deaths.csv", measure: "DEATHS", text: rows([2018, 2019, 2020], (year) => year - 2010) },
        {
          name: "people.csv",
          measure: "POPULATION",
          countDate: "YEAR_START",
          text: rows(sequence(2018, 2021), people),
        },
        { name: "births.csv", text: "sex,year,births\nfemale,2019,300\nfemale,2020,400" },
      ],
      { population: "TOWN" },
    );
  });

  test("pooled years add their deaths and their exposure", async () => {
    const { lifeTable } = await mortality(
      "lifeTable(year: 2020, options: { poolYears: 3 }) { rows { mx } method { source } }",
    );
    expect(lifeTable.method.source).toBe("Deaths and exposure of 2018-2020");
    expectWithin(lifeTable.rows[5].mx, 27 / (1050 + 1150 + 1250), 1e-12);
    const tooMany = "lifeTable(year: 2020, options: { poolYears: 4 }) { lifeExpectancy }";
    expect(
      (await api.error(`{ population(code: "TOWN") { mortality(sex: FEMALE) { ${tooMany} } } }`)).message,
    ).toContain("2017");
  });

  test("births give infant mortality and the crude rates", async () => {
    const { lifeTable, crudeRates } = await mortality(`
      lifeTable(year: 2020, options: { infantRate: BIRTHS, poolYears: 2 }) { rows { qx } }
      crudeRates(year: 2020) { deathRate birthRate naturalGrowthRate growthRate infantMortality }`);
    expectWithin(lifeTable.rows[0].qx, 19 / 700, 1e-12);
    const birthRate = 400 / (19 * 1250);
    expectWithin(Object.values(crudeRates), [0.008, birthRate, birthRate - 0.008, Math.log(13 / 12), 0.025], 1e-12);
  });

  test("groups split into single ages keep every death and person-year", async () => {
    const { observations } = await mortality(
      `observations(year: 2020, options: { regroupAges: [${sequence(0, 85).join(" ")}] }) { deaths exposure }`,
    );
    const group = observations.slice(40, 45);
    const totals = [observations, group].flatMap((rows) =>
      ["deaths", "exposure"].map((name) => sum(column(rows, name))),
    );
    expectWithin(totals, [190, 19 * 1250, 10, 1250], 1e-8);
  });

  test("one group's standardised rate has the exact Poisson interval", async () => {
    const { all, one } =
      await mortality(`all: standardisedRate(year: 2020, standard: EUROPE_2013) { value warnings { code } }
      one: standardisedRate(year: 2020, ages: { from: 40, to: 44 }) { interval { lower upper } }`);
    expectWithin(all.value, 0.008, 1e-12);
    expect(codesOf(all.warnings)).toEqual(["STANDARD_REGROUPED"]);
    // Garwood's limits for a count of 10.
    expectWithin(
      Object.values(one.interval).map((rate) => 1250 * rate),
      [4.7954, 18.3904],
      1e-4,
    );
  });
});

describe("cohort tables", () => {
  const rate = (age, year) => Math.min(0.7, gompertz(age)) * 0.99 ** (year - 1900);
  const csv = (code, ages, rateOf) =>
    [
      "population,sex,year,age,mx",
      ...sequence(1950, 2000).flatMap((year) => ages.map((age) => `${code},male,${year},${age},${rateOf(age, year)}`)),
    ].join("\n");
  const cohort = (birthYear, fromAge) => `cohortLifeTable(birthYear: ${birthYear}, fromAge: ${fromAge})`;

  beforeAll(async () => {
    await api.import(csv("SINGLE", sequence(50, 110), rate));
    await api.import(csv("STEADY", sequence(50, 80, 5), (age) => (age === 80 ? 0.15 : gompertz(age + 2))));
  });

  test("each age takes the rate of its own year, and the last year stands in at the very end", async () => {
    const { cohortLifeTable } = await api.mortality(
      "SINGLE",
      "MALE",
      `${cohort(1900, 60)} { columns { mx } warnings { code } }`,
    );
    expectRelative(
      cohortLifeTable.columns.mx,
      sequence(60, 110).map((age) => rate(age, Math.min(2000, 1900 + age))),
      1e-12,
    );
    expect(codesOf(cohortLifeTable.warnings)).toEqual(["COHORT_COMPLETED"]);
  });

  test("under unchanging rates in groups, a cohort lives as the period table says", async () => {
    const fields = "lifeExpectancy(age: 62) probabilityOfSurviving(age: 62, until: 97)";
    const { cohortLifeTable, lifeTable } = await api.mortality(
      "STEADY",
      "MALE",
      `${cohort(1890, 62)} { ${fields} } lifeTable(year: 1970) { ${fields} }`,
    );
    expectRelative(Object.values(cohortLifeTable), Object.values(lifeTable), 2e-4);
  });

  test("a cohort that the years do not cover is told what would", async () => {
    const messageOf = async (field) =>
      (await api.error(`{ population(code: "SINGLE") { mortality(sex: MALE) { ${field} { lifeExpectancy } } } }`))
        .message;
    expect(await messageOf(cohort(1930, 60))).toContain("Use a forecast to 2040");
    expect(await messageOf(cohort(1880, 60))).toContain("Follow them from age 70");
  });
});

test("years on different ages share one surface of rates, with null where a year has none", async () => {
  const rows = ["2000,0-4,0.01", "2000,5+,0.02", "2001,0,0.03", "2001,1-4,0.04", "2001,5-9,0.05", "2001,10+,0.06"];
  await api.import(["year,age,mx,sex", ...rows.map((row) => `${row},male`)].join("\n"), { population: "MIXED" });
  expect((await api.mortality("MIXED", "MALE", "rates { ages years mx }")).rates).toEqual({
    ages: [0, 1, 5, 10],
    years: [2000, 2001],
    mx: [
      [0.01, 0.01, 0.02, null],
      [0.03, 0.04, 0.05, 0.06],
    ],
  });
});

test("a law is fitted to counts by Poisson likelihood, with groups at their middles and the open one left out", async () => {
  const lines = ABRIDGED.map((age) => `female,2000,${age},${1e5 * gompertz(age + 2)},100000`);
  await api.import(["sex,year,age,deaths,exposure", ...lines].join("\n"), { population: "LAW" });
  const selection =
    "lawFit(year: 2000, law: GOMPERTZ) { estimator converged ages deviance parameters { value } warnings { code } }";
  const { lawFit } = await api.mortality("LAW", "FEMALE", selection);
  expect(lawFit).toMatchObject({
    estimator: "POISSON",
    converged: true,
    ages: sequence(60, 80, 5),
    warnings: [{ code: "CELLS_LEFT_OUT" }],
  });
  expectRelative(column(lawFit.parameters, "value"), [0.00003, 0.1], 1e-6);
  expectWithin(lawFit.deviance, 0, 1e-6);
});
