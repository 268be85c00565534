import { beforeAll, expect, test } from "vitest";
import { sequence, sum } from "../../src/numerics/arrays.js";
import { causesCsv, total } from "../support/causes.js";
import { codesOf, expectRelative, expectWithin } from "../support/numbers.js";
import { dataRows, describeWithData } from "../support/reference-data.js";
import { useServer } from "../support/server.js";

const api = useServer();
const ages = [0, 1, ...sequence(5, 85, 5)];
const exposure = ages.map(() => 1e5);
const rising = ages.map((age) => 5 * Math.exp(0.08 * Math.max(age, 1)));
const causes = {
  C34: ages.map(() => 100),
  C50: rising,
  C18: rising,
  C16: rising,
  I21: rising.map((deaths) => 2 * deaths),
};
const rates = ages.map((_, i) => sum(Object.values(causes).map((deaths) => deaths[i])) / 1e5);
const women = (code, selection) => api.mortality(code, "FEMALE", selection);

beforeAll(async () => {
  await api.import(causesCsv("N", { ages, causes, exposure }));
  const people = ages.map((age) => `V,N,female,2020,${age === 85 ? "85+" : age},20`);
  await api.import(["population,parent,sex,year,age,exposure", ...people].join("\n"));
  await api.import("population,sex,year,age,deaths\nV,female,2020,0+,10");
});

test("the causes' standardised rates add up to the whole, and a flat rate stays what it is", async () => {
  const found = await women(
    "N",
    `standardisedRate(year: 2020) { value } decrementTable { causes { standardisedRate { value } } }
     cause(code: "C34") { standardisedRate(year: 2020, standard: SEGI) { value } standardisedRates { value } deaths { value } }`,
  );
  const parts = found.decrementTable.causes.map(({ standardisedRate }) => standardisedRate);
  expectRelative(total(parts, "value"), found.standardisedRate.value, 1e-9);
  expectRelative([found.cause.standardisedRate.value, found.cause.standardisedRates[0].value], [1e-3, 1e-3], 1e-9);
  expectRelative(found.cause.deaths[0].value, 1900, 1e-9);
});

test("a population's own ages, or equal weights, give its crude rate", async () => {
  const standards = [
    '{ population: { code: "N", year: 2020, sex: FEMALE } }',
    `{ weights: { ages: [${ages.join()}], values: [${ages.map(() => 7).join()}] } }`,
  ];
  for (const standard of standards) {
    const found = await women("N", `standardisedRate(year: 2020, customStandard: ${standard}) { value }`);
    expectRelative(found.standardisedRate.value, sum(rates) / ages.length, 1e-9);
  }
});

test("an SMR needs only total deaths, and has Garwood's exact limits", async () => {
  const { mortalityRatio } = await women("V", "mortalityRatio(year: 2020) { value expected interval { lower upper } }");
  const expected = 20 * sum(rates);
  expectRelative([mortalityRatio.expected, mortalityRatio.value], [expected, 10 / expected], 1e-9);
  // The 95% limits of a Poisson count of 10, as in Pearson and Hartley's table 40.
  expectWithin(
    [mortalityRatio.interval.lower * expected, mortalityRatio.interval.upper * expected],
    [4.795, 18.39],
    0.001,
  );
});

test("the probability of dying of a cause from 30 to 70 is that of WHO's formula", async () => {
  const { cause } = await women("N", 'cause(code: "C00-C97") { probabilityOfDying { value } }');
  const surviving = ages.reduce((product, age, i) => {
    const rate = (100 + 3 * rising[i]) / 1e5;
    return age >= 30 && age < 70 ? product * (1 - (5 * rate) / (1 + 2.5 * rate)) : product;
  }, 1);
  expectRelative(cause.probabilityOfDying[0].value, 1 - surviving, 0.002);
});

test("a chapter opens into blocks and codes that add up to it", async () => {
  const { decrementTable } = await women(
    "N",
    "decrementTable { causes { code deaths children { code deaths children { code deaths } } } }",
  );
  const [neoplasms] = decrementTable.causes.filter(({ code }) => code.startsWith("C"));
  expect(codesOf(neoplasms.children)).toEqual(["C15-C26", "C30-C39", "C50"]);
  expect(codesOf(neoplasms.children[0].children)).toEqual(["C16", "C18"]);
  expectRelative(total(neoplasms.children, "deaths"), neoplasms.deaths, 1e-9);
});

describeWithData("the published standards", () => {
  test.each([
    ["US_2000", "us-2000"],
    ["SEGI", "segi-1960"],
    ["EUROPE_1976", "european-1976"],
  ])("%s weighs as its table does", async (standard, name) => {
    const rows = dataRows("series/standard-populations.csv").filter((row) => row.standard === name);
    const rateOf = ({ age }) => rates[ages.indexOf(age)];
    const found = await women("N", `standardisedRate(year: 2020, standard: ${standard}) { value }`);
    expectRelative(
      found.standardisedRate.value,
      sum(rows.map((row) => row.weight * rateOf(row))) / total(rows, "weight"),
      1e-6,
    );
  });
});
