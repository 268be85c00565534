import { expect } from "vitest";
import { readSources } from "../../src/ingest/read-files.js";

/** Reads one file as an import would, without a database. */
export function read(content, options = {}) {
  const { only, population, ...file } = { only: undefined, population: undefined, ...options };
  const files = [{ name: "data.csv", bytes: Buffer.from(content), ...file }];
  const { populations, ...rest } = readSources(files, { only, population }, (slot) => slot);
  return {
    ...rest,
    populations: populations.map((each) => ({ ...each, series: each.slots.flatMap((slot) => slot.series) })),
  };
}

/** The series of a file's first population; the file must be accepted. */
export function seriesOf(content, options = {}) {
  const { faults, populations } = read(content, options);
  expect(faults).toEqual([]);
  return populations[0].series;
}
