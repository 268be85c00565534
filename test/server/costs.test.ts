import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Interruption } from "../../src/common/interruption.js";
import { sequence } from "../../src/numerics/arrays.js";
import { useServer } from "../support/server.js";
import { surfaceCsv, syntheticRate } from "../support/synthetic.js";

const api = useServer();
const [ages, years] = [sequence(0, 99), sequence(1980, 2019)];
const deaths = ages.map((age) => years.map((year) => 1e5 * syntheticRate(age, year)));
const women = surfaceCsv("NATION", ages, years, { deaths, exposure: 1e5 });
beforeAll(async () => {
  await api.import(women);
  await api.import(women.replaceAll(",female,", ",male,"));
});

const times = (count, write) => Array.from({ length: count }, (_, i) => `f${i}: ${write(i)}`).join(" ");
const intervals = (spec) => `forecast(spec: { ${spec} }) { lifeExpectancy(age: 65) { interval { lower } } }`;
const refits = (family, replicates) =>
  `forecast(spec: { to: 2070, models: [{ family: ${family} }], bootstrap: { replicates: ${replicates} } }) {
    bootstrap { replicates } }`;
const backtest = (methods) => `backtest(spec: { methods: [${methods}] }) { origins }`;

/** Long tasks are charged as usual, and then turned away in place of being run. */
async function errorOf(selection) {
  const { workers } = api.server.services;
  const run = workers.run.bind(workers);
  vi.spyOn(workers, "run").mockImplementation((task, ...rest) =>
    ["fit", "quantityValues"].includes(task.name) ? run(task, ...rest) : Promise.reject(new Interruption("BUSY", "")),
  );
  onTestFinished(() => void vi.restoreAllMocks());
  return (await api.error(`{ population(code: "NATION") { mortality(sex: FEMALE) { ${selection} } } }`)).code;
}

test.each([
  ["162 recommended forecasts of 50 years with intervals", times(162, () => intervals("to: 2069"))],
  ["20 forecasts of a cohort model with intervals", times(20, () => intervals("to: 2069, models: [{ family: M7 }]"))],
  ["5,000 refits of Lee-Carter", refits("LEE_CARTER", 5000)],
  ["1,000 refits of Renshaw-Haberman", refits("RENSHAW_HABERMAN", 1000)],
  ["the usual 500 refits of Li-Lee", refits("LI_LEE", 500)],
  ["the usual 500 refits of two-term Lee-Carter", refits("LEE_CARTER_TWO_TERM", 500)],
  ["a back-test of 20 methods", backtest("{ models: [{ family: APC }] }".repeat(20))],
])("the default cost limit allows %s", async (_, selection) => {
  expect(await errorOf(selection)).toBe("BUSY");
});

test.each([
  ["1,000 refits of a model that takes a sixth of a second", refits("LEE_CARTER_TWO_TERM", 1000)],
  [
    "20 million life tables",
    times(5, (seed) => intervals(`to: 2219, paths: 20000, seed: ${seed}, models: [{ family: M7 }]`)),
  ],
  [
    "choosing 400 ARIMA orders in a back-test",
    backtest(`{ index: { arima: {} }, models: [${"{ family: LEE_CARTER }".repeat(4)}] }`.repeat(20)),
  ],
])("the default cost limit refuses %s", async (_, selection) => {
  expect(await errorOf(selection)).toBe("TOO_COSTLY");
});
