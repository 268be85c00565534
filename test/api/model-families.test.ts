import { beforeAll, expect, test } from "vitest";
import { FAMILIES } from "../../src/demography/models/registry.js";
import { sequence } from "../../src/numerics/arrays.js";
import { codesOf, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";

const api = useServer();

/** Ages 55-89 in 1985-2019. Each sex's rate at 60 in 2019, and its yearly fall, are given. */
function csv(code, sexes, wobble = 0.01) {
  const rows = Object.entries(sexes).flatMap(([sex, [rate, fall]]) =>
    sequence(1985, 2019).flatMap((year) =>
      sequence(55, 89).map((age) => {
        const noise = wobble * (Math.sin(year * year) + Math.sin(age * year) / 3 + Math.sin((year - age) / 3));
        const deaths = 1e5 * rate * (1 - fall) ** (year - 2019) * Math.exp(0.09 * (age - 60) + noise);
        return [code, sex, year, age, deaths, 1e5];
      }),
    ),
  );
  return {
    name: `${code}.csv`,
    text: ["population,sex,year,age,deaths,exposure", ...rows].join("\n"),
    lastAge: "CLOSED",
  };
}

beforeAll(() =>
  api.import([
    csv("FAST", { female: [0.006, 0.03], male: [0.009, 0.03] }),
    csv("SLOW", { female: [0.006, 0.01], male: [0.009, 0.01] }),
    csv("CROSS", { female: [0.01, 0.01], male: [0.012, 0.03] }, 0),
  ]),
);

const forecast = async (code, models, selection, sex = "MALE") =>
  (await api.mortality(code, sex, `forecast(spec: { to: 2050, paths: 300, models: [${models}] }) { ${selection} }`))
    .forecast;
const E65 = "lifeExpectancy(age: 65, years: { from: 2030, to: 2030 }) { value interval { lower upper } }";

const MODELS = [
  ..."IMPROVEMENT_RATES APC CBD M6 M7 PLAT PLAT_REDUCED AGE_COHORT REDUCTION_FACTORS POLYNOMIAL_GLM".split(" "),
  ..."RENSHAW_HABERMAN LEE_CARTER_TWO_TERM HYNDMAN_ULLAH LI_LEE".split(" "),
  "LAW_PARAMETERS, lawTrend: { law: GOMPERTZ }",
  "LAW_PARAMETERS, lawTrend: { law: GOMPERTZ, by: COHORT }",
].map((family) => `{ family: ${family} }`);

test.each(MODELS)(
  "%s forecasts a steady fall as Lee-Carter does, back-tests, and serves in a scenario",
  async (model) => {
    const [[own], [plain]] = await Promise.all(
      [model, "{ family: LEE_CARTER }"].map(async (each) => (await forecast("FAST", each, E65)).lifeExpectancy),
    );
    expectWithin(own.value, plain.value, 0.75);
    expect([own.interval.lower < own.value, own.value < own.interval.upper]).toEqual([true, true]);

    const spec = `{ methods: [{ models: [${model}] }], origins: [2016], horizon: 3, age: 65, paths: 100 }`;
    const { backtest } = await api.mortality(
      "FAST",
      "MALE",
      `backtest(spec: ${spec}) { results { outcomes { observed forecast } } }`,
    );
    const { outcomes } = backtest.results[0];
    expectWithin(
      outcomes.map((each) => each.forecast),
      outcomes.map((each) => each.observed),
      0.5,
    );

    const input = `{ name: "${MODELS.indexOf(model)}", population: "FAST", forecast: { to: 2050, paths: 300, models: [${model}] } }`;
    const { scenarioCreate } = await api.query(
      `mutation { scenarioCreate(input: ${input}) { scenario { mortality(sex: MALE) { ${E65} } } } }`,
    );
    expect(scenarioCreate.scenario.mortality.lifeExpectancy).toEqual([own]);
  },
);

test("sexes that are fitted separately and cross in the ninth year say so, and Li-Lee's do not cross", async () => {
  for (const sex of ["FEMALE", "MALE"]) {
    const { warnings } = await forecast("CROSS", "{ family: LEE_CARTER }", "warnings { code message }", sex);
    expect(warnings.find(({ code }) => code === "SEXES_CROSS").message).toContain("in 2028");
  }
  expect(codesOf((await forecast("FAST", "{ family: LEE_CARTER }", "warnings { code }")).warnings)).toEqual([]);
  const [[female], [male]] = await Promise.all(
    ["FEMALE", "MALE"].map(async (sex) => (await forecast("CROSS", "{ family: LI_LEE }", E65, sex)).lifeExpectancy),
  );
  expect(female.value).toBeGreaterThan(male.value);
});

test("the members of a group share one common term, also in a back-test", async () => {
  const model = '{ family: LI_LEE, group: ["FAST", "SLOW"] }';
  const [fast, slow] = await Promise.all(
    ["FAST", "SLOW"].map((code) => forecast(code, model, "models { terms { bx kt } } indices { drift }")),
  );
  expect(fast.models[0].terms[0]).toEqual(slow.models[0].terms[0]);
  // Pooled deaths fall by a little over the mean of 3% and 1% a year, at each of 35 ages.
  expectWithin(fast.indices[0].drift / 35, -0.022, 0.002);

  const spec = `{ methods: [{ models: [${model}] }, { models: [{ family: LI_LEE }] }], origins: [2009], horizon: 10, age: 65, paths: 100 }`;
  const { backtest } = await api.mortality(
    "SLOW",
    "MALE",
    `backtest(spec: ${spec}) { results { outcomes { forecast } } }`,
  );
  const [alone, inGroup] = backtest.results.map(({ outcomes }) => outcomes.at(-1).forecast);
  expect(inGroup - alone).toBeGreaterThan(0.5);
});

test.each([
  ["models: [{ family: LEE_CARTER, link: LOGIT }]", "models.0.link"],
  ["models: [{ family: CBD, secondStage: NONE }]", "models.0.secondStage"],
  ["models: [{ family: APC, minCohortCells: 0 }]", "models.0.minCohortCells"],
  ["models: [{ family: M7, ages: { from: 60, to: 61 } }]", "models.0.family"],
  ["models: [{ family: POLYNOMIAL_GLM, polynomial: { timeDegree: 9 } }]", "models.0.polynomial.timeDegree"],
  ["models: [{ family: HYNDMAN_ULLAH, functional: { decay: 1 } }]", "models.0.functional.decay"],
  ['models: [{ family: LI_LEE, group: ["NOWHERE"] }]', "models.0.group"],
  ["models: [{ family: LAW_PARAMETERS }]", "models.0.lawTrend"],
  ["index: { arima: {} }", "index"],
])("%s is refused at its field", async (options, field) => {
  const error = await api.error(
    `{ population(code: "FAST") { mortality(sex: MALE) { forecast(spec: { to: 2050, ${options} }) { origin } } } }`,
  );
  expect(error.field.join(".")).toBe(`spec.${field}`);
});

test("the API lists each family with its label and options", async () => {
  const { modelFamilies } = await api.query("{ modelFamilies { family label estimators options requiredOptions } }");
  expect(modelFamilies).toHaveLength(Object.keys(FAMILIES).length);
  expect(modelFamilies.find(({ family }) => family === "LAW_PARAMETERS")).toEqual({
    family: "LAW_PARAMETERS",
    label: "A law's parameters",
    estimators: ["POISSON", "WEIGHTED_LEAST_SQUARES"],
    options: ["lawTrend"],
    requiredOptions: ["lawTrend"],
  });
});
