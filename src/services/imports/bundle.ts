import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { PackedSlot, SlotHead } from "../../store/slots.js";

/**
 * Slots as compressed text, in parts. As objects, those of a large import would take several times the memory, and
 * stall the thread that receives them. Bundles are joined as lists, and one without slots has no parts.
 */
export type Bundle = readonly Uint8Array[];

/** Opening a part takes a few milliseconds. */
const CHARACTERS_PER_PART = 500_000;

/** Each slot is a line, with tabs between its head and its rows. JSON holds neither character. */
export function bundle(slots: Iterable<PackedSlot>): Bundle {
  const parts = [""];
  for (const { sex, year, measure, countDate, byCause, digest, cells, rows } of slots) {
    if (parts[parts.length - 1].length > CHARACTERS_PER_PART) parts.push("");
    const head = JSON.stringify([sex, year, measure, countDate, byCause, digest, cells]);
    parts[parts.length - 1] += `${head}\t${rows.join("\t")}\n`;
  }
  // Copied, since a Buffer brings the whole of its pool along to another thread.
  return parts.filter(Boolean).map((text) => new Uint8Array(deflateRawSync(text, { level: 1 })));
}

export function* slotsIn(parts: Bundle): Generator<PackedSlot> {
  for (const part of parts) {
    for (const line of inflateRawSync(part).toString().slice(0, -1).split("\n")) {
      const [head, ...rows] = line.split("\t");
      const [sex, year, measure, countDate, byCause, digest, cells] = JSON.parse(head) as Head;
      yield { sex, year, measure, countDate, byCause, digest, cells, rows };
    }
  }
}

export function headsIn(parts: Bundle): SlotHead[] {
  return Array.from(slotsIn(parts), (slot) => ({ ...slot, rows: undefined }));
}

type Head = [
  SlotHead["sex"],
  year: number,
  SlotHead["measure"],
  SlotHead["countDate"],
  byCause: boolean,
  digest: string,
  cells: number,
];
