import { beforeAll, expect, test } from "vitest";
import { codesOf, expectRelative, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";
import { surfaceCsv, syntheticCsv } from "../support/synthetic.js";

const api = useServer();
const women = (code, selection) => api.mortality(code, "FEMALE", selection);
const errorOf = (code, selection) =>
  api.error(`{ population(code: "${code}") { mortality(sex: FEMALE) { ${selection} } } }`);
const YEARS = [2018, 2019, 2020, 2021];
beforeAll(() => api.import(syntheticCsv("SYN")));

test.each(["POISSON", "SVD"])("%s recovers an exact model, and its forecast continues the index", async (estimator) => {
  const [ax, bx, kt] = [
    [-5, -4],
    [0.6, 0.4],
    [3, 1, -1, -3],
  ];
  const deaths = ax.map((a, x) => kt.map((k) => 1e5 * Math.exp(a + bx[x] * k)));
  await api.import(surfaceCsv("EXACT", ["60", "61+"], YEARS, { deaths, exposure: 1e5 }));
  const { forecast } = await women(
    "EXACT",
    `forecast(spec: { to: 2022, models: [{ family: LEE_CARTER, estimator: ${estimator} }] }) {
    models { ax terms { bx kt } } indices { kt { value } } lifeTable(year: 2022) { columns { mx } } }`,
  );
  const [model] = forecast.models;
  expectWithin([...model.ax, ...model.terms[0].bx, ...model.terms[0].kt], [...ax, ...bx, ...kt], 1e-8);
  expectWithin(forecast.indices[0].kt[0].value, -5, 1e-8);
  expectRelative(forecast.lifeTable.columns.mx, [Math.exp(-8), Math.exp(-6)], 1e-8);
});

test("Poisson takes a zero as it is, and SVD names the cell and the way out", async () => {
  const deaths = [
    [2, 1, 1, 1],
    [1, 0, 1, 1],
    [2, 2, 1, 1],
  ];
  await api.import(surfaceCsv("ZERO", [5, 6, 7], YEARS, { deaths, exposure: 5000 }));
  expect(
    (await women("ZERO", "model(spec: { family: LEE_CARTER }) { deviance }")).model.deviance,
  ).toBeGreaterThanOrEqual(0);
  const { message } = await errorOf("ZERO", "model(spec: { family: LEE_CARTER, estimator: SVD }) { converged }");
  expect(message).toMatch(/age 6 in 2019.*POISSON/);
});

test("an age without deaths is named, and the fit says that it did not converge", async () => {
  const deaths = [
    [20, 18, 15, 13],
    [0, 0, 0, 0],
    [30, 26, 25, 20],
  ];
  await api.import(surfaceCsv("NONE", [5, 6, 7], YEARS, { deaths, exposure: 5000 }));
  const { model } = await women("NONE", "model(spec: { family: LEE_CARTER }) { converged warnings { message } }");
  expect(model).toEqual({ converged: false, warnings: [{ message: expect.stringContaining("age 6") }] });
});

test("a forecast answers for earlier years with the observed figures", async () => {
  const table = "lifeTable(year: 2010) { lifeExpectancy }";
  const { lifeTable, forecast } = await women("SYN", `${table} forecast(spec: { to: 2021 }) { years ${table} }`);
  expect(forecast).toEqual({ years: [2020, 2021], lifeTable });
});

test("nothing after the origin reaches a forecast", async () => {
  await api.import(syntheticCsv("CUT", 2000, 2012));
  const selection = "forecast(spec: { to: 2030, origin: 2012 }) { lifeExpectancy { value interval { lower upper } } }";
  expect(await women("SYN", selection)).toEqual(await women("CUT", selection));
});

test("intervals hold the forecast, widen with time and with the level, and follow the seed", async () => {
  const series = async (seed) =>
    (
      await women(
        "SYN",
        `forecast(spec: { to: 2050, seed: ${seed} }) {
      lifeExpectancy { value interval { lower upper } half: interval(level: 0.5) { lower upper } } }`,
      )
    ).forecast.lifeExpectancy;
  const points = await series(1);
  for (const { value, interval, half } of points) {
    const ordered = [interval.lower, half.lower, value, half.upper, interval.upper];
    expect(ordered).toEqual([...new Set(ordered)].sort((a, b) => a - b));
  }
  const width = ({ interval }) => interval.upper - interval.lower;
  expect(width(points.at(-1))).toBeGreaterThan(3 * width(points[0]));
  expect(await series(2)).not.toEqual(points);
});

test("a table from a model of some ages says how the older ones were closed", async () => {
  const { forecast } = await women(
    "SYN",
    `forecast(spec: { to: 2040, models: [{ family: LEE_CARTER, ages: { from: 55, to: 89 } }] }) {
    lifeTable(year: 2040) { method { closure { method fromAge } } warnings { code } } }`,
  );
  expect(forecast.lifeTable.method.closure).toEqual({ method: "KANNISTO", fromAge: 90 });
  expect(codesOf(forecast.lifeTable.warnings)).toContain("OLD_AGES_EXTRAPOLATED");
});

test("a year without data names the years that there are, and its siblings still answer", async () => {
  const { data, errors } = await api.request(
    `{ population(code: "SYN") { name mortality(sex: FEMALE) { lifeTable(year: 2025) { lifeExpectancy } } } }`,
  );
  expect(data.population).toEqual({ name: "SYN", mortality: { lifeTable: null } });
  expect(errors[0].message).toBe("SYN has no female data for 2025; it covers 2000-2019. For later years use forecast.");
});

test("an impossible forecast names the field at fault", async () => {
  expect(await errorOf("SYN", "forecast(spec: { to: 2000 }) { years }")).toMatchObject({
    code: "INVALID_INPUT",
    field: ["spec", "to"],
  });
});
