import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { useServer } from "../support/server.js";

const api = useServer({ GRAUNT_EXAMPLES: "true" });
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name}`);

test.each(filesIn("examples/operations"))("%s runs without a key", async (file) => {
  expect(await api.query(readFileSync(file, "utf8"), {}, null)).toBeTruthy();
});

// The tutorial has a test of its own.
const shown = ["README.md", ...filesIn("docs").filter((file) => /(?<!tutorial)\.md$/.test(file))].flatMap((file) =>
  [...readFileSync(file, "utf8").matchAll(/```graphql\n(.*?)```(?:\s*```json\n(.*?)```)?/gs)].map(
    ([, query, answer], i) => ({
      title: `${file}, operation ${i + 1}`,
      query,
      answer,
    }),
  ),
);

test.each(shown)("$title runs, and gives the answer shown", async ({ query, answer }) => {
  const data = await api.query(query);
  for (const payload of Object.values(data)) expect(payload?.userErrors ?? []).toEqual([]);
  if (!answer) return;
  const toLastDigits = (_, value) => (typeof value === "number" ? expect.closeTo(value, 8) : value);
  expect({ data }).toEqual(JSON.parse(answer, toLastDigits));
});

test("Türkiye has its twelve regions, and every example its credit", async () => {
  const { population, imports } = await api.query(
    `{ population(code: "TR") { regions { code } } imports { nodes { author source } } }`,
  );
  expect(population.regions).toHaveLength(12);
  for (const { source } of imports.nodes.filter((each) => each.author === "examples")) expect(source).toBeTruthy();
});
