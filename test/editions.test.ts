import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { restore } from "../src/services/backup.js";
import { codesOf, expectWithin } from "./support/numbers.js";
import { useServer } from "./support/server.js";

const FOLDER = "test/fixtures/first-editions";
const api = useServer({}, (databaseUrl) => restore({ databaseUrl, dataDirectory: "" }, `${FOLDER}/store.backup`));
const isOutdated = ({ warnings }) => codesOf(warnings).includes("METHOD_OUTDATED");

test("scenario versions that the first release stored on grouped ages keep their figures", async () => {
  const toLastDigits = (_, value) => (typeof value === "number" ? expect.closeTo(value, 7) : value);
  const { query, data } = JSON.parse(readFileSync(`${FOLDER}/answers.json`, "utf8"), toLastDigits);
  expect(await api.query(query)).toEqual(data);
});

test("those that today's methods would change warn of it, and the others do not", async () => {
  const { nodes } = (await api.query("{ scenarios { nodes { name warnings { code } } } }")).scenarios;
  expect(nodes.filter((scenario) => !isOutdated(scenario)).map(({ name }) => name)).toEqual([
    "Single ages",
    "Textbook",
  ]);
});

test.each([
  ["Recommended", 'scenarioRefresh(name: "Recommended")'],
  ["Scale", 'scenarioRevise(input: { name: "Scale", basedOn: 1, changes: { note: "Again" } })'],
])("%s takes today's methods in its next version, and its first stays as it was", async (name, mutation) => {
  const FIGURES = "warnings { code } mortality(sex: FEMALE) { lifeExpectancy(age: 65) { value } }";
  const read = async (version) =>
    (await api.query(`{ scenario(name: "${name}", version: ${version}) { definition ${FIGURES} } }`)).scenario;
  const lastValue = ({ mortality }) => mortality.lifeExpectancy.at(-1).value;
  const before = await read(1);
  await api.query(`mutation { ${mutation} { userErrors { message } } }`);

  const after = await read(2);
  const { scenarioPreview } = await api.query(
    `query ($definition: ScenarioDefinition!) { scenarioPreview(definition: $definition) { ${FIGURES} } }`,
    { definition: before.definition },
  );
  expectWithin(lastValue(after), lastValue(scenarioPreview), 1e-12);
  expect(Math.abs(lastValue(after) - lastValue(before))).toBeGreaterThan(0.01);
  expect(isOutdated(after)).toBe(false);
  expect(await read(1)).toEqual(before);
});
