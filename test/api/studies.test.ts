// The queries of docs/studies.md, against the figures that the studies print.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";

const api = useServer({ GRAUNT_EXAMPLES: "true" });
const queries = [...readFileSync("docs/studies.md", "utf8").matchAll(/```graphql\n(.*?)```/gs)].map(
  ([, query]) => query,
);

test.each([
  ["Taylan", 0, ({ hers }) => hers.lifeExpectancy, 75.8065, 0.003],
  ["Torun", 1, ({ decrementTable }) => decrementTable.cause.lifeExpectancyGain, 9.29, 0.005],
  [
    "Korakaki",
    2,
    ({ forecast }) => [forecast.indices[0].drift, Math.log(forecast.deathRate[0].value)],
    [-0.437606, -4.725843],
    1e-5,
  ],
  ["Demircioğlu", 3, ({ forecast }) => forecast.indices[0].kt.at(-1).value, -13.1561, 0.05],
  ["Menekşe", 4, ({ lawFit }) => lawFit.lifeTable.lifeExpectancy, 6.44059, 0.0012],
])("%s's headline is one query", async (_, position, pick, printed, tolerance) => {
  expectWithin(pick((await api.query(queries[position])).population.mortality), printed, tolerance);
});

test("Türkiye's infants of 2009 have Taylan's probability of dying", async () => {
  const { lifeTable } = await api.mortality("TR", "TOTAL", "lifeTable(year: 2009) { columns { qx } }");
  expectWithin(1000 * lifeTable.columns.qx[0], 13.64, 0.005);
});

test("the studies' scenarios give their queries' figures", async () => {
  const { nodes } = (await api.query("{ scenarios { nodes { name tags } } }")).scenarios;
  const names = nodes.filter(({ tags }) => tags.includes("study")).map(({ name }) => name);
  expect(names).toHaveLength(3);
  const { scenario } = await api.query(
    "query ($name: String!) { scenario(name: $name) { mortality(sex: MALE) { lifeTable(year: 2050) { lifeExpectancy(age: 80) } } } }",
    { name: names.find((name) => name.startsWith("Menekşe")) },
  );
  expect(scenario.mortality).toEqual((await api.query(queries[4])).population.mortality.forecast);
});
