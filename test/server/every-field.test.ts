import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { ERROR_CODES } from "../../src/common/error-codes.js";
import { getSchema } from "../../src/graphql/schema.js";
import { callsOfEveryField, storeSample } from "../support/every-field.js";
import { useServer } from "../support/server.js";

const api = useServer();
beforeAll(() => storeSample((text, variables) => api.query(text, variables), 3));

/** The sample does not suit every analysis: it has no completed cohort, for one. */
const REFUSALS = Object.values(ERROR_CODES)
  .filter((codes) => codes !== ERROR_CODES["Limits and outages"])
  .flatMap(Object.keys);
const calls = callsOfEveryField(getSchema(), { times: 2 });
const refused: string[] = [];

test.each(calls)("$name is answered or clearly refused, in many time slices", async ({ name, query }) => {
  // On this clock every piece of work uses up a slice.
  const now = performance.now.bind(performance);
  let added = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now() + (added += 6));
  onTestFinished(() => void vi.restoreAllMocks());
  const { data, errors = [] } = await api.request(query);
  expect(errors.filter(({ extensions }) => !REFUSALS.includes(extensions.code))).toEqual([]);
  if (errors.length > 0) refused.push(`${name}: ${errors[0].message}`);
  else expect(JSON.stringify(data)).toContain('"called1"');
});

test("the sample makes nearly all of those fields work", () => {
  expect(refused.length, refused.join("\n")).toBeLessThan(calls.length / 6);
});
