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

/** The one series that has all of `wanted`. */
export function find(series, wanted) {
  const found = series.filter((each) => Object.entries(wanted).every(([key, value]) => each[key] === value));
  expect(found).toHaveLength(1);
  return found[0];
}

/** The first fault of a file that must be refused. */
export function faultOf(content, options = {}) {
  const { faults } = read(content, options);
  expect(faults).not.toEqual([]);
  return { ...faults[0], option: faults[0].field?.[2] };
}
