import type { Population } from "./populations.js";

/** A population's regions at any depth, grouped by level, the largest group first. Children without a level are under "". */
export function regionsByLevel(populations: readonly Population[], code: string): [string, Population[]][] {
  const found = new Map<string, Population[]>();
  for (let parents = new Set([code]); parents.size > 0; ) {
    const above = parents;
    const regions = populations.filter(({ parent }) => parent && above.has(parent.code));
    for (const region of regions.filter(({ level, parent }) => level || parent?.code === code)) {
      const level = region.level?.toLowerCase() ?? "";
      if (!found.has(level)) found.set(level, []);
      found.get(level)?.push(region);
    }
    parents = new Set(regions.map((region) => region.code));
  }
  return [...found].toSorted(([, a], [, b]) => b.length - a.length);
}
