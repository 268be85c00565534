import { expect, test } from "vitest";
import { causesCsv } from "../support/causes.js";
import { codesOf, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";

const api = useServer();
const ages = [0, 40, 65, 85, 100];

const ask = (code, selection, args = "") =>
  `{ population(code: "${code}") { mortality(sex: FEMALE) { decrementTable(year: 2020, ${args}) { ${selection} } } } }`;
const decrement = async (...request) => (await api.query(ask(...request))).population.mortality.decrementTable;

test("a few centenarians who all died of one cause do not decide its gain", async () => {
  const causes = { heart: [5, 50, 300, 194, 6], rest: [45, 150, 500, 200, 0] };
  await api.import(causesCsv("OLD", { ages, causes, exposure: [5e4, 4e4, 2.5e4, 2500, 12] }));
  const { cause, warnings } = await decrement(
    "OLD",
    `warnings { code } cause(code: "heart") { deaths reduced { lifeTable { lifeExpectancy(age: 100) } } }`,
  );
  // Half the deaths from 85 on are left, so the two years of life at 100 double.
  expectWithin([cause.deaths, cause.reduced.lifeTable.lifeExpectancy], [555, 4], 1e-9);
  expect(codesOf(warnings)).toEqual(["CAUSE_SHARES_POOLED"]);
});

test("a village is refused the gain that one death of another cause would make absurd", async () => {
  const causes = { heart: [0, 1, 4, 6], rest: [0, 0, 0, 1] };
  await api.import(causesCsv("VILLAGE", { ages: ages.slice(0, -1), causes, exposure: [400, 300, 200, 40] }));
  const error = await api.error(ask("VILLAGE", `cause(code: "heart") { lifeExpectancyGain }`));
  expect(error.code).toBe("TOO_FEW_DEATHS");
});

test("a gain that a constant rate at a low open age inflates is given, with a warning", async () => {
  const causes = { heart: [50, 500, 2100], rest: [450, 1500, 900] };
  await api.import(causesCsv("LOW", { ages: [0, 40, 75], causes, exposure: [5e5, 2e5, 3e4] }));
  const selection = "warnings { code } reduced { lifeTable { lifeExpectancy(age: 75) warnings { code } } }";
  const { heart, rest } = await decrement(
    "LOW",
    `heart: cause(code: "heart") { ${selection} } rest: cause(code: "rest") { ${selection} }`,
    "options: { closure: CONSTANT_RATE }",
  );
  expectWithin(heart.reduced.lifeTable.lifeExpectancy, 3e4 / 900, 1e-9);
  expect(codesOf(heart.reduced.lifeTable.warnings)).toContain("OPEN_GAIN_OVERSTATED");
  expect([codesOf(heart.warnings), rest.warnings]).toEqual([["OPEN_GAIN_OVERSTATED"], []]);
});

test("a cause's deaths are not added up over an age whose deaths are missing", async () => {
  const causes = { heart: [5, "..", 300], rest: [45, "..", 500] };
  await api.import(causesCsv("GAP", { ages: [0, 40, 65], causes, exposure: [5e4, 4e4, 2.5e4] }));
  const { cause } = await api.mortality(
    "GAP",
    "FEMALE",
    `cause(code: "heart") { deaths { value warnings { message } } }`,
  );
  expect(cause.deaths).toEqual([{ value: null, warnings: [{ message: expect.stringContaining("age 40") }] }]);
});
