import fc from "fast-check";
import { expect, test } from "vitest";
import { delimitedSheet } from "../../src/ingest/files/delimited.js";
import { Blocks, NumberList } from "../../src/ingest/series/number-list.js";

test("lists that share blocks give back every bit of their numbers", () => {
  const number = fc.oneof(fc.nat(70_000), fc.constantFrom(0xffff, NaN), fc.double({ min: Number.MIN_VALUE }));
  fc.assert(
    fc.property(fc.array(fc.array(number, { maxLength: 40 }), { maxLength: 30 }), (runs) => {
      const blocks = new Blocks();
      const lists = [new NumberList(blocks), new NumberList(blocks)];
      for (const [i, run] of runs.entries()) lists[i % 2].push(run);
      expect(lists.map((list) => list.toArray())).toEqual([0, 1].map((k) => runs.filter((_, i) => i % 2 === k).flat()));
    }),
    { seed: 1 },
  );
});

test.each(["\n", "\r\n", "\r"])("a long text with %j keeps its cells and lines, wherever quoted cells break", (end) => {
  const rows = Array.from({ length: 3000 }, (_, i) => [`İl ${i}`, `a${"\nş".repeat(i % 7)}`, `${i}`]);
  const sheet = delimitedSheet(Buffer.from(rows.map(([a, b, c]) => ` ${a} ,"${b}",${c}`).join(end)));
  let next = 1;
  const expected = rows.map((cells, i) => ({ line: (next += 1 + (i % 7)) - 1 - (i % 7), cells }));
  expect([...sheet.rows()]).toEqual(expected);
  expect([...sheet.rows(expected[2000].line)]).toEqual(expected.slice(2000));
});
