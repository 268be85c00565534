// Sheets, tables and sections that name no population. Those that give the same series again are of different ones.
import { describeSlot } from "../../demography/core/index.js";
import { groupBy } from "../../numerics/arrays.js";
import { mentionsCause, namesCause, readCause } from "../labels/causes.js";
import { distinguishingTokens } from "../labels/distinguishing-tokens.js";
import { wholeNamed } from "../labels/vocabulary.js";
import { listed } from "../notes.js";
import { type FileOptions, needs } from "../source.js";
import { type CellBuffer, slotOf } from "./cell-buffer.js";
import type { Collector, Part } from "./collector.js";

/** Gives each part's figures to its population, or to its cause. */
export function settleParts(collector: Collector, { across }: FileOptions): void {
  const parts = [...collector.parts.values()].filter((part) => part.buffers.size > 0);
  const names = namesOf(parts);
  for (const same of groupBy(parts, (part) => names.get(part)).values()) dropAbridgements(same, collector);
  const distinct = [...new Set(names.values())];
  const clash = firstClash(parts);
  if (!clash) {
    const proper = distinct.filter((name) => name !== "" && !wholeNamed(name));
    if (proper.length > 0) {
      const message = `The figures under ${listed(proper)} are read as of one population with the rest, since none comes twice.`;
      collector.notes.say("TABLES_JOINED", message);
    }
    for (const part of parts) for (const buffer of part.buffers.values()) collector.adopt({ code: null }, buffer);
    return;
  }

  const areCauses = across
    ? across === "CAUSES"
    : distinct.some(namesCause) || distinct.filter(mentionsCause).length > distinct.length / 2;
  const isByCause = ({ subject }: CellBuffer): boolean => areCauses && ["DEATHS", "RATE"].includes(subject.measure);
  const needsName = (part: Part): boolean => !areCauses || [...part.buffers.values()].some(isByCause);
  const groups = [...groupBy(parts, (part) => names.get(part)).values()];
  const unsettled = parts.some((part) => needsName(part) && !names.get(part))
    ? clash
    : groups.map(firstClash).find(Boolean);
  if (unsettled) {
    const [{ subject }, first, second] = unsettled;
    const message = `The tables at ${first.where} and at ${second.where} both hold the ${describeSlot(slotOf(subject))}, and not every table's title tells whose it is. Remove one, or choose with sheets.`;
    throw needs("sheets", "DUPLICATE_TABLE", message, second.line);
  }
  if (!across) {
    const [kind, other] = areCauses ? ["causes", "POPULATIONS"] : ["populations", "CAUSES"];
    const message = `The sheets or sections ${listed(distinct.filter(Boolean))} are taken to be of ${kind}. If they are not, set across to ${other}.`;
    collector.notes.say("TABLES_NAMED", message);
  }
  for (const part of parts) {
    const name = names.get(part) ?? "";
    for (const buffer of part.buffers.values())
      collector.adopt({ code: areCauses ? null : name }, isByCause(buffer) ? buffer.ofCause(readCause(name)) : buffer);
  }
}

/** Offices print a life table by single ages, and again by age groups. */
function dropAbridgements(parts: readonly Part[], { notes }: Collector): void {
  const tables = parts.flatMap((part) =>
    [...part.buffers].flatMap(([key, buffer]) =>
      buffer.isOfLifeTable ? { key, part, size: buffer.pattern.rowCount } : [],
    ),
  );
  for (const same of groupBy(tables, ({ key }) => key).values()) {
    const fullest = Math.max(...same.map(({ size }) => size));
    for (const { key, part } of same.filter(({ size }) => size < fullest / 2)) {
      part.buffers.delete(key);
      notes.count("TABLES_SKIPPED", () => `The life table at ${part.where} abridges another, and is not read.`);
    }
  }
}

/** Each measure's tables have titles of their own, so only those are compared. */
function namesOf(parts: readonly Part[]): Map<Part, string> {
  const measuresOf = ({ buffers }: Part): string =>
    [...new Set(Array.from(buffers.values(), ({ subject }) => subject.measure))].sort().join();
  return new Map(
    [...groupBy(parts, measuresOf).values()].flatMap((alike) =>
      distinguishingTokens(alike.map((part) => part.captions)).map((name, i) => [alike[i], name] as const),
    ),
  );
}

/** Two parts that have a figure for the same age of the same series. */
function firstClash(parts: readonly Part[]): [CellBuffer, Part, Part] | undefined {
  const holdings = parts.flatMap((part) => Array.from(part.buffers, ([key, buffer]) => ({ key, buffer, part })));
  for (const same of groupBy(holdings, ({ key }) => key).values()) {
    const owners = new Map<string, Part>();
    for (const { buffer, part } of same.length > 1 ? same : []) {
      for (const [cause, entries] of buffer.entriesByCause()) {
        for (const cell of entries.flatMap(({ age }) => (typeof age === "object" ? `${age.from} ${cause}` : []))) {
          const owner = owners.get(cell) ?? part;
          if (owner !== part) return [buffer, owner, part];
          owners.set(cell, part);
        }
      }
    }
  }
  return undefined;
}
