import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { graunt, scratchDirectory, serve } from "./support/command.js";

const TEXT = readFileSync("docs/tutorial.md", "utf8");

test("the tutorial's commands, operations and links work in its order, and give what it says", async () => {
  const environment = { GRAUNT_DATA_DIR: scratchDirectory(), GRAUNT_EXAMPLES: "false" };
  const server = await serve(environment);
  const answers = [];
  for (const [, language, code] of TEXT.matchAll(/```(sh|graphql)\n(.*?)```/gs)) {
    if (language === "graphql") {
      answers.push(await server.query(code));
      continue;
    }
    const words = [...code.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
    expect(await graunt(words.slice(2), environment)).toMatchObject({ status: 0 });
  }
  const [{ population }, created, { comparison }] = answers;
  expect(Math.round(population.mortality.lifeTable.lifeExpectancy)).toBe(82);
  expect(created).toEqual({ trend: { userErrors: [] }, prevention: { userErrors: [] } });
  expect(comparison.lifeExpectancy[1].differences[0].value).toBeGreaterThan(0);
  expect(comparison.projections[1].deathsAvoided.at(-1).value).toBeGreaterThan(0);

  for (const [, path] of TEXT.matchAll(/\(http:\/\/127\.0\.0\.1:4000([^)]*)\)/g)) {
    const response = await fetch(server.url + path, { headers: { accept: "text/html" } });
    expect([path, response.status]).toEqual([path, 200]);
  }
});
