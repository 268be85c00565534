import type { Row } from "../files/sheet.js";
import { ageNamed, isAgeStatistic } from "../labels/ages.js";
import { readHeading, saysAnything } from "../labels/headings.js";
import { wholeNamed } from "../labels/vocabulary.js";
import type { Column } from "./survey.js";

/**
 * The labels among the ages that open a section, as a yearbook's "Females" or "North" does with the total of all ages
 * beside it. A name is told from an age that is not understood by having company, and by the ages starting over below it.
 */
export function sectionLabels(ages: Column | undefined, body: Iterable<Row>): Set<string> {
  if (!ages || ages.mapping?.labels) return new Set();
  const others = ages.labels.filter((label) => !ageNamed(label) && !isAgeStatistic(label));
  const known = others.filter((label) => {
    const { sex, period, age, rest } = readHeading(label);
    return (sex ?? period) && !age && rest === "";
  });
  const names = new Set(others.filter((label) => /\p{L}{2}/u.test(label) && !saysAnything(readHeading(label))));
  if (known.length + names.size < 2) return new Set(known);

  const first = ages.labels.find((label) => typeof ageNamed(label) === "object") ?? "";
  const totals = new Set(ages.labels.filter((label) => wholeNamed(label) === "TOTAL"));
  const leads = new Set([first, ...known, ...totals]);
  const openers = new Set([...known, ...names]);
  let above = "";
  for (const { cells } of body) {
    const label = cells[ages.index];
    if (!label) continue;
    if (!leads.has(label)) names.delete(above);
    // A total that stands first or last in each section is that of its ages.
    if (label !== first) totals.delete(above);
    if (openers.has(above)) totals.delete(label);
    above = label;
  }
  for (const labels of [names, totals]) labels.delete(above);
  const sections = names.size < 2 ? known : [...known, ...names];
  return new Set(sections.length > 0 ? [...sections, ...totals] : []);
}
