// Tests new figures against the stored ones, and the mortality that they give together against the human range.
import { attempt, type Fault, Problem } from "../common/problem.js";
import { describeSex, describeSlot, type Series, seriesKey, slotKey, totalOf } from "../demography/core/index.js";
import { Dataset, ObservedMortality } from "../demography/observed/index.js";
import { groupBy, last, sum } from "../numerics/arrays.js";
import { differByChance, medianRateRatio } from "./changes.js";
import { type Guess, refutation } from "./guesses.js";
import type { Notes } from "./notes.js";
import { underFile } from "./source.js";

/** Something that no real population shows, about one new series. */
interface Finding {
  readonly code: "IMPLAUSIBLE_FIGURES" | "SIZE_CHANGED";
  readonly text: string;
  /** There are too few deaths, as when one cause is taken for all. */
  readonly isShortfall: boolean;
  /** Ordinary years can differ as much, so it tells only against a guess of all causes. */
  readonly isMild?: boolean;
}

/** No year of peace changes a count or a rate by this factor. */
const LARGEST_FACTOR = 3;
/** No single cause of death has more than this share. */
const LARGEST_CAUSE_SHARE = 0.6;
/** Famines have given about 10 years, and no population more than 90. A low open age is allowed its overstatement. */
const LIFE_EXPECTANCY = { least: 5, most: 110, mostIfOpenEarly: 150, earlyAge: 80 };
const LEAST_DEATHS = 100;

/** Warns of one population's odd figures, and gives the refusal of any guess that most of its figures contradict. */
export function judgeFigures(
  code: string,
  { stored, added, guesses }: { stored: readonly Series[]; added: readonly Series[]; guesses: readonly Guess[] },
  notes: Notes,
): Fault[] {
  const before = new Map(stored.map((series) => [seriesKey(series), series]));
  const data = new Dataset(code, [
    ...new Map([...before, ...added.map((each) => [seriesKey(each), each] as const)]).values(),
  ]);
  const tests = new Map<Series, Finding | "PASSED">();
  for (const same of groupBy(added, ({ sex, year }) => `${sex} ${year}`).values()) {
    const lifespan = testLifespan(data, same[0]);
    for (const series of same.filter(({ measure }) => measure !== "BIRTHS")) {
      const results = [testSize(code, series, before), lifespan];
      const result = results.find((each) => typeof each === "object" && !each.isMild) ?? results.find(Boolean);
      if (result) tests.set(series, result);
    }
  }
  for (const finding of new Set(tests.values()))
    if (finding !== "PASSED" && !finding.isMild) notes.count(finding.code, () => finding.text);

  return guesses.flatMap((guess) => {
    const keys = new Set(guess.slots);
    const tested = [...tests].filter(([series]) => keys.has(slotKey({ ...series, byCause: false })));
    const against = tested.flatMap(([, finding]) =>
      finding !== "PASSED" && (guess.about === "ALL_CAUSES" ? finding.isShortfall : !finding.isMild) ? finding : [],
    );
    if (against.length <= tested.length / 2) return [];
    return underFile(guess.index, { ...refutation(guess, against[0].text), file: guess.file });
  });
}

/** Against what it replaces, or else the stored years beside it. Undefined if there are none. */
function testSize(code: string, series: Series, before: ReadonlyMap<string, Series>): Finding | "PASSED" | undefined {
  const { year, measure } = series;
  const replaced = before.get(seriesKey(series));
  const beside = [year - 1, year + 1].flatMap((other) => before.get(seriesKey({ ...series, year: other })) ?? []);
  const ratios = (replaced ? [replaced] : beside).map((other) => ratioOf(series, other)).filter((ratio) => ratio >= 0);
  if (ratios.length === 0) return undefined;
  // A year after an earthquake is still like the year on its other side.
  const [ratio] = ratios.sort((a, b) => Math.abs(Math.log(a)) - Math.abs(Math.log(b)));
  const isShortfall = (measure === "DEATHS" || measure === "RATE") && ratio < LARGEST_CAUSE_SHARE;
  const isLarge = ratio > LARGEST_FACTOR || ratio < 1 / LARGEST_FACTOR;
  if (!isLarge && !isShortfall) return "PASSED";
  const size = ratio > 1 ? `${Number(ratio.toPrecision(3))} times` : `${Number((100 * ratio).toPrecision(2))}% of`;
  const text = `${code}: the ${describeSlot({ ...series, byCause: false })} are ${size} those ${replaced ? "that they replace" : "stored for the year beside them"}.`;
  return { code: "SIZE_CHANGED", text, isShortfall, isMild: !isLarge };
}

/** 1 where chance can explain the difference; NaN where the two cover different ages. */
function ratioOf(series: Series, other: Series): number {
  if (series.ages[0] !== other.ages[0] || (series.end ?? Infinity) !== (other.end ?? Infinity)) return NaN;
  if (series.measure === "RATE") return medianRateRatio(series, other);
  const [now, then] = [totalOf(series), totalOf(other)];
  if (!(then > 0)) return NaN;
  return differByChance(now, then) ? 1 : now / then;
}

/** Undefined unless the year has rates from birth to old age. */
function testLifespan(data: Dataset, { sex, year }: Series): Finding | "PASSED" | undefined {
  const observed = new ObservedMortality(data, sex);
  const period = attempt(() => observed.period(year));
  if (period instanceof Problem) return undefined;
  const { ages, end, mx, counts } = period.schedule;
  const expected = counts ? sum(counts.exposure) / LIFE_EXPECTANCY.most : Infinity;
  const isTooSparse = Math.max(expected, counts ? sum(counts.deaths) : 0) < LEAST_DEATHS;
  if (ages[0] !== 0 || end !== null || last(ages) < 60 || isTooSparse) return undefined;
  const years = roughLifeExpectancy(ages, mx);
  if (Number.isNaN(years)) return undefined;
  const most = last(ages) < LIFE_EXPECTANCY.earlyAge ? LIFE_EXPECTANCY.mostIfOpenEarly : LIFE_EXPECTANCY.most;
  if (years >= LIFE_EXPECTANCY.least && years <= most) return "PASSED";
  const text = `${data.code}, ${describeSex(sex)}, ${year}: the figures give a life expectancy of about ${Math.round(years)} years.`;
  return { code: "IMPLAUSIBLE_FIGURES", text, isShortfall: years > most };
}

/** With a constant rate in each interval. It stops at the first very old age without a rate. */
function roughLifeExpectancy(ages: readonly number[], mx: readonly number[]): number {
  let [alive, years] = [1, 0];
  for (const [i, age] of ages.entries()) {
    const width = (ages.at(i + 1) ?? Infinity) - age;
    if (age >= 90 && !(mx[i] > 0)) return alive < 0.7 ? years : NaN;
    if (mx[i] === 0 && width === Infinity) return NaN;
    const dying = -Math.expm1(-mx[i] * width);
    years += alive * (mx[i] === 0 ? width : dying / mx[i]);
    alive *= 1 - dying;
  }
  return years;
}
