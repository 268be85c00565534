// Where an age group ends, when its label leaves that to the other labels.
import { differences, distinctSorted, last } from "../../numerics/arrays.js";
import type { Age, AgeGroup } from "../labels/ages.js";
import type { Notes } from "../notes.js";
import type { FileOptions } from "../source.js";

/** The age labels of some rows, taken together. */
export class AgeLabels {
  readonly ages = new Set<Age>();
  readonly groups: readonly AgeGroup[];
  readonly starts: readonly number[];
  /** Where the highest group that is labelled as open begins. */
  readonly openFrom: number;
  readonly hasRanges: boolean;
  readonly has999: boolean;

  constructor(lists: Iterable<Iterable<Age>>) {
    const { ages } = this;
    for (const list of new Set(lists)) for (const age of list) ages.add(age);
    this.groups = [...ages].filter((age) => typeof age === "object");
    this.starts = distinctSorted(this.groups.map((group) => group.from));
    const open = this.groups.filter((group) => group.end === Infinity).map((group) => group.from);
    this.openFrom = ages.has("OLDER") ? Infinity : Math.max(-1, ...open);
    this.has999 = ages.has("999");
    this.hasRanges = this.groups.some(({ from, end }) => end !== null && end !== Infinity && end > from + 1);
  }
}

/**
 * The end of each of a buffer's groups. `file` holds the labels of the same measure in the whole file, and `closedAges`
 * the highest ages that its counts show to be closed.
 */
export function endsOf(
  own: AgeLabels,
  file: AgeLabels,
  lastAge: FileOptions["lastAge"],
  closedAges: ReadonlySet<number>,
  notes: Notes,
): Map<AgeGroup, number> {
  // Groups only widen with age, so a wide jump before a narrow one is a row left out.
  const jumps = differences(own.starts);
  const starts = jumps.every((jump, i) => i === 0 || jump >= jumps[i - 1]) ? own.starts : file.starts;
  const step = own.hasRanges ? 1 : regularStep(starts);

  function endOfBare(from: number): number {
    const next = starts.find((start) => start > from);
    if (next !== undefined) return Math.min(next, step === 1 || from >= 5 ? from + step : Infinity);
    const width = step === 1 ? 1 : (differences(starts).at(-1) ?? 1);
    if (lastAge === "CLOSED" || file.openFrom >= from) return from + width;
    if (!lastAge && closedAges.has(from)) {
      notes.say(
        "CLOSED_AGE_ASSUMED",
        `The counts at the highest age, ${from}, continue those before it, so it is taken to leave older people out. If it holds them, set lastAge to OPEN.`,
      );
      return from + width;
    }
    if (!lastAge)
      notes.say(
        "OPEN_AGE_ASSUMED",
        `The highest age, ${from}, is taken to hold everyone older. If it does not, set lastAge to CLOSED.`,
      );
    return Infinity;
  }

  /** In "0-1, 1-5, 5-10" each label names the age at which the next begins. */
  function endOfRange(group: AgeGroup, end: number): number {
    const next = own.starts.find((start) => start > group.from);
    if (next !== end - 1 || own.groups.some((other) => other !== group && other.from === group.from)) return end;
    const isAlone =
      group.from > 0 &&
      own.groups.some(
        (other) => other.end === group.from && other.end > other.from + 1 && !own.starts.includes(other.end - 1),
      );
    if (isAlone) return end;
    notes.say(
      "AGE_BOUNDS_EXCLUSIVE",
      `The group ${group.from}-${next} is followed by one from ${next}, and is taken to end before that birthday.`,
    );
    return next;
  }

  return new Map(
    own.groups.map((group) => [group, group.end === null ? endOfBare(group.from) : endOfRange(group, group.end)]),
  );
}

/** Where nearly all ages are 1 or 5 apart, a longer jump is a row left out, and not a wider group. */
function regularStep(starts: readonly number[]): number {
  const jumps = differences(starts);
  if (jumps.length === 0 || (last(jumps) > jumps[0] && last(jumps) === jumps.at(-2))) return Infinity;
  return [1, 5].find((step) => jumps.filter((jump) => jump === step).length >= 0.8 * jumps.length) ?? Infinity;
}
