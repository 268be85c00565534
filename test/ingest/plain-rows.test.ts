import fc from "fast-check";
import { expect, test } from "vitest";
import { ageGroup } from "../../src/ingest/labels/ages.js";
import { Notes } from "../../src/ingest/notes.js";
import { AgeLabels, endsOf } from "../../src/ingest/series/age-ends.js";
import { assemble } from "../../src/ingest/series/assemble.js";
import { plainFigures, plainOrder } from "../../src/ingest/series/plain-rows.js";

const rarely = (rare, usual) => fc.oneof({ arbitrary: rare, weight: 1 }, { arbitrary: usual, weight: 20 });
const figure = rarely(fc.constant(NaN), fc.oneof(fc.nat(60), fc.double({ min: 0, max: 1e6, noNaN: true })));
const strayLabel = fc.oneof(
  fc.constantFrom("OLDER", "999", "TOTAL"),
  fc.tuple(fc.nat(30), fc.constantFrom(1, 5, Infinity)).map(([from, width]) => ageGroup(from, from + width)),
);
const cases = fc.record({
  first: fc.constantFrom(0, 0, 15),
  groups: fc.array(
    fc.record({
      width: fc.constantFrom(1, 4, 5),
      value: figure,
      isAbsent: rarely(fc.constant(true), fc.constant(false)),
    }),
    { minLength: 1, maxLength: 7 },
  ),
  style: fc.constantFrom("BARE", "RANGES", "OPEN"),
  unknown: fc.option(figure, { freq: 2 }),
  totalError: fc.option(fc.constantFrom(0, 0, 0.4, 0.6, NaN), { freq: 2 }),
  strays: rarely(fc.array(fc.record({ age: strayLabel, value: figure })), fc.constant([])),
  elsewhere: fc.array(strayLabel, { maxLength: 1 }),
  places: fc.array(fc.nat(9), { minLength: 30, maxLength: 30 }),
  measure: fc.constantFrom("DEATHS", "EXPOSURE", "POPULATION", "RATE"),
  lastAge: fc.constantFrom(undefined, "OPEN", "CLOSED"),
  rules: fc.record({
    meaning: fc.constantFrom("ZERO", "IF_SMALL", "MISSING"),
    repeats: fc.constantFrom("REFUSE", "AGREE", "ADD"),
    spansFile: fc.boolean(),
  }),
});

function entriesOf({ first, groups, style, unknown, totalError, strays, places }) {
  let end = first;
  const rows = groups.flatMap(({ width, value, isAbsent }, i) => {
    end += width;
    const isOpen = style === "OPEN" && i === groups.length - 1;
    return isAbsent ? [] : { age: ageGroup(end - width, style === "BARE" ? null : isOpen ? Infinity : end), value };
  });
  if (unknown !== null) rows.push({ age: "UNKNOWN", value: unknown });
  if (totalError !== null) rows.push({ age: "TOTAL", value: rows.reduce((all, row) => all + row.value, totalError) });
  return [...rows, ...strays].map((row, i) => ({ ...row, line: places[i] })).sort((a, b) => a.line - b.line);
}

test("wherever the fast path gives a series, assemble gives the same and has nothing to warn of", () => {
  let compared = 0;
  fc.assert(
    fc.property(cases, (given) => {
      const { measure, lastAge, elsewhere, rules } = given;
      const entries = entriesOf(given);
      const ages = entries.map(({ age }) => age);
      const file = new AgeLabels([ages, elsewhere]);
      const ends = endsOf(new AgeLabels([ages]), file, lastAge, new Set(), new Notes());
      const order = plainOrder(ages, ends, file);
      const values = entries.map(({ value }) => value);
      const fast = order && plainFigures(order, values, measure === "RATE");
      if (!fast) return;
      compared++;
      const notes = new Notes();
      const subject = { sex: "MALE", measure };
      const assembly = { ...rules, subject, file, ends, notes, meaningOf999: "TOTAL", describe: () => "" };
      expect(fast).toEqual(assemble(entries, assembly));
      expect(notes.warnings()).toEqual([]);
    }),
    { seed: 1, numRuns: 5000 },
  );
  expect(compared).toBeGreaterThan(1000);
});
