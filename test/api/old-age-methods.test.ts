import { describe, expect, test } from "vitest";
import { DEFAULT_CONVENTIONS } from "../../src/demography/life-table/conventions.js";
import { ObservedMortality } from "../../src/demography/observed/observed.js";
import { mean, sequence } from "../../src/numerics/arrays.js";
import { codesOf, expectWithin } from "../support/numbers.js";
import { describeWithData } from "../support/reference-data.js";
import { useServer } from "../support/server.js";
import { referenceData, simulated } from "../support/simulated.js";

const api = useServer({ GRAUNT_EXAMPLES: "true" });
const EXTINCT = { ...DEFAULT_CONVENTIONS, oldAgeExposure: "EXTINCT_COHORTS" };
const tableOf = async (input, selection) =>
  (await api.query(`{ lifeTable(input: { ${input} }) { ${selection} } }`)).lifeTable;
const law = (name, parameters) =>
  `law: { law: ${name}, parameters: [${Object.entries(parameters)
    .map(([key, value]) => `{ name: "${key}", value: ${String(value)} }`)
    .join()}] }`;

describe("laws", () => {
  test("de Moivre's gives half the years to the limit, and the exponential one over its rate", async () => {
    expectWithin(
      (await tableOf(`ages: [0, 30, 60], ${law("DE_MOIVRE", { w: 86 })}`, "columns { ex }")).columns.ex,
      [43, 28, 13],
      1e-9,
    );
    expectWithin(
      (await tableOf(`ages: [0, 50], ${law("EXPONENTIAL", { a: 0.04 })}`, "columns { ex }")).columns.ex,
      [25, 25],
      1e-9,
    );
  });

  test("the quadratic for Turkish men of 2022 is the regression of their log rates, with its measures of fit", async () => {
    const { lawFit: fit } = await api.mortality(
      "TR-OLD",
      "MALE",
      `lawFit(year: 2022, law: QUADRATIC, estimator: LOG_LEAST_SQUARES, originAge: 79) {
      parameters { value } observed sse rmse rSquared chiSquare }`,
    );
    expectWithin(
      fit.parameters.map(({ value }) => value),
      [-2.602236, 0.138397, -0.00149848],
      1e-6,
    );
    const variance = mean(fit.observed.map((rate) => (rate - mean(fit.observed)) ** 2));
    expectWithin([fit.rmse, fit.rSquared], [Math.sqrt(fit.sse / 19), 1 - fit.sse / 19 / variance], 1e-12);
    expect(fit.chiSquare).toBeNull();
  });

  test("Coale and Kisker's closure reaches a rate of 0.8 for women at 110", async () => {
    const { lifeTable } = await api.mortality(
      "DK",
      "FEMALE",
      "lifeTable(year: 2012, options: { closureLaw: { law: COALE_KISKER } }) { columns { mx } }",
    );
    expectWithin(lifeTable.columns.mx[110], 0.8, 0.02);
  });
});

test("under a constant rate the survival ratio is exp(-rate times width), in rows and columns alike", async () => {
  const { columns, rows } = await tableOf(
    `ages: [0, 1, 5, 10, 15], ${law("EXPONENTIAL", { a: 0.04 })}`,
    "columns { Sx } rows { Sx }",
  );
  expectWithin(
    columns.Sx.slice(0, -1),
    [1, 4, 5, 5].map((width) => Math.exp(-0.04 * width)),
    1e-9,
  );
  expect(rows.map(({ Sx }) => Sx)).toEqual([...columns.Sx.slice(0, -1), null]);
});

describe("extinct cohorts", () => {
  const ages = sequence(60, 120);
  const alive = (age) => (age > 120 ? 0 : 1e5 * Math.exp(-0.05 * Math.expm1(0.1 * (age - 60))));
  const lived = (age) => (alive(age) + alive(age + 1)) / 2;

  test("a stationary population comes back from its deaths, however its old people were miscounted", () => {
    const counted = (age) => lived(age) * (age >= 80 && age < 90 ? 1.3 : 1);
    const rateOf = (age) => (alive(age) - alive(age + 1)) / counted(age);
    const observed = simulated(rateOf, { ages, years: sequence(2000, 2019), exposure: counted, isOpen: true });
    for (const [year, from] of [
      [2002, 80],
      [2019, 90],
    ]) {
      const { exposure } = observed.period(year, EXTINCT).schedule.counts;
      const rebuilt = sequence(from, 105);
      expectWithin(
        rebuilt.map((age) => exposure[age - 60] / lived(age)),
        rebuilt.map(() => 1),
        1e-6,
      );
    }
  });

  test("rankings and trends rebuild them from all the later years, as a life table does", async () => {
    const options = "options: { oldAgeExposure: EXTINCT_COHORTS }";
    const choice = `codes: ["DK"], sex: MALE, measure: { lifeExpectancy: { age: 85 } }, ${options}`;
    const { ranking, populationTrends } = await api.query(`{
      ranking(${choice}, year: 1990) { rows { value } }
      populationTrends(${choice}, years: { from: 1979, to: 1990 }) { series { values { value } } } }`);
    const { lifeTable } = await api.mortality(
      "DK",
      "MALE",
      `lifeTable(year: 1990, ${options}) { value: lifeExpectancy(age: 85) }`,
    );
    expect([populationTrends.series[0].values.at(-1), ...ranking.rows]).toEqual([lifeTable, lifeTable]);
  });

  test("they are named in a warning, and refused on grouped ages", async () => {
    const selection = (year) =>
      `lifeTable(year: ${year}, options: { oldAgeExposure: EXTINCT_COHORTS }) { warnings { code } }`;
    expect(codesOf((await api.mortality("DK", "MALE", selection(1990))).lifeTable.warnings)).toEqual([
      "EXPOSURE_REBUILT",
    ]);
    expect((await api.error(`{ population(code: "TR") { mortality(sex: MALE) { ${selection(2009)} } } }`)).code).toBe(
      "INCOMPLETE_DATA",
    );
  });
});

describeWithData("extinct cohorts in Australia", () => {
  test("they give the Human Mortality Database's exposure at 80-99 within 2% on average", () => {
    const [data] = referenceData(["Deaths_1x1", "Exposures_1x1"].map((name) => `files/hmd/australia/${name}.txt`));
    const women = new ObservedMortality(data, "FEMALE");
    for (const year of [1970, 1990, 2010]) {
      const [own, theirs] = [EXTINCT, undefined].map((options) => women.period(year, options).schedule.counts.exposure);
      expect(mean(sequence(80, 99).map((age) => Math.abs(own[age] / theirs[age] - 1))), `${year}`).toBeLessThan(0.02);
    }
  });
});
