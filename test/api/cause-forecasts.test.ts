import { beforeAll, expect, test } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { codesOf, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";

const api = useServer();
const AGES = [0, 1, ...sequence(5, 95, 5)];
const levelAt = (age) => 0.0002 * Math.exp(0.075 * age);

function csv(code, causes) {
  const rows = sequence(2000, 2014).flatMap((year) =>
    AGES.flatMap((age) => {
      const deaths = Object.entries(causes).map(([cause, [share, pace]]) => [
        cause,
        1e6 * share * levelAt(age) * Math.exp(pace * (year - 2014)),
      ]);
      const all = ["all", deaths.reduce((total, [, count]) => total + count, 0)];
      return [all, ...deaths].map(
        ([cause, count]) => `${code},male,${year},${age === 95 ? "95+" : age},${cause},${count},1000000`,
      );
    }),
  );
  return ["population,sex,year,age,cause,deaths,exposure", ...rows].join("\n");
}

beforeAll(async () => {
  await api.import(csv("EVEN", { I21: [0.6, -0.02], C34: [0.4, -0.02] }));
  await api.import(csv("APART", { I21: [0.6, -0.04], C34: [0.4, 0], A00: [1e-7, 0] }));
});

const SELECTION = `warnings { code } deathRate(age: 60, years: { from: 2034 }) { value interval { lower upper } }
  decrementTable(year: 2034) { warnings { code } cause(code: "C00-D48") { columns { mx share } } }`;
const spec = (byCause) => `{ to: 2034, models: [{ family: LEE_CARTER }], ${byCause} }`;
const forecast = async (code, byCause) =>
  (await api.mortality(code, "MALE", `forecast(spec: ${spec(byCause)}) { ${SELECTION} }`)).forecast;
const AT_60 = AGES.indexOf(60);

test("causes with constant shares give the forecast of all causes", async () => {
  const [whole, summed] = [await forecast("EVEN", ""), await forecast("EVEN", "byCause: {}")];
  expectWithin(summed.deathRate[0].value / whole.deathRate[0].value, 1, 1e-9);
});

test("each cause keeps its own pace, and all causes are their sum", async () => {
  const { deathRate, decrementTable, warnings } = await forecast("APART", "byCause: {}");
  expectWithin(deathRate[0].value / levelAt(60), 0.6 * Math.exp(-0.8) + 0.4, 0.015);
  expectWithin(decrementTable.cause.columns.mx[AT_60] / levelAt(60), 0.4, 0.015);
  expect(deathRate[0].interval.lower).toBeLessThan(deathRate[0].value);
  expect(deathRate[0].interval.upper).toBeGreaterThan(deathRate[0].value);
  expect(codesOf(warnings)).toContain("CAUSE_NOT_FORECAST");
  expect(codesOf(decrementTable.warnings)).not.toContain("CAUSE_SHARES_HELD");
});

test("scaled causes move their shares, and leave all causes as they were", async () => {
  const [whole, scaled] = [await forecast("APART", ""), await forecast("APART", "byCause: { scaled: true }")];
  expect(scaled.deathRate).toEqual(whole.deathRate);
  expectWithin(scaled.decrementTable.cause.columns.share[AT_60], 0.4 / (0.6 * Math.exp(-0.8) + 0.4), 0.015);
});

test("a scenario stores the causes' forecasts", async () => {
  await api.query(
    `mutation { scenarioCreate(input: { name: "causes", population: "APART", forecast: ${spec("byCause: {}")} }) { userErrors { message } } }`,
  );
  const { scenario } = await api.query(
    `{ scenario(name: "causes") { mortality(sex: MALE) { ${SELECTION.replace("warnings { code }", "")} } } }`,
  );
  expect(await forecast("APART", "byCause: {}")).toMatchObject(scenario.mortality);
});
