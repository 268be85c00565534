import type { Measure, Sex } from "../../demography/core/index.js";
import { type Age, ageNamed } from "./ages.js";
import { withoutQualifiers } from "./clues.js";
import type { TableFunction } from "./life-table.js";
import { type Period, periodNamed, periodsIn } from "./periods.js";
import { ratePerIn } from "./units.js";
import { type Dimension, dimensionNamed, fillerNamed, measureNamed, sexNamed, wholeNamed } from "./vocabulary.js";
import { fold, LONGEST_LABEL, withoutNoteNumbers } from "./words.js";
import { type YearPart, yearPartNamed } from "./year-parts.js";

/** What the heading of a column of figures says of them: "Deaths, males, 2019". */
export interface Heading {
  readonly sex?: Sex;
  readonly period?: Period;
  /** A month or quarter of whichever year. */
  readonly part?: YearPart;
  readonly age?: Age;
  readonly measure?: Measure;
  readonly tableFunction?: TableFunction;
  /** "Total" or "Unknown", of whichever dimension runs across. */
  readonly whole?: "TOTAL" | "UNKNOWN";
  /** It says "value" or "number". */
  readonly isValue?: true;
  /** The words that were not understood. */
  readonly rest: string;
}

const LONGEST_TERM = 4;
const CODE_SUFFIX = / ?\b(codes?|id|kodu?)\)?$/;

export function saysAnything(heading: Heading): boolean {
  return Object.entries(heading).some(([key, meaning]) => key !== "rest" && meaning !== undefined);
}

/** The dimension that a heading names, and whether the column holds its codes in place of its names. */
export function dimensionOf(heading: string): { dimension: Dimension; isCode: boolean } | undefined {
  if (heading.length > LONGEST_LABEL) return undefined;
  const text = fold(heading.replace(/([a-z])(ID|Code)$/, "$1 $2"));
  const isCode = CODE_SUFFIX.test(text);
  const stem = text.replace(/\(.*?\)|\b(name|label|adi)$/g, "").replace(CODE_SUFFIX, "");
  const dimension = dimensionNamed(text) ?? dimensionNamed(stem) ?? notedDimension(stem);
  if (!dimension) return undefined;
  if (dimension === "CODE" && /label/.test(text)) return { dimension: "NAME", isCode };
  return { dimension: dimension === "NAME" && isCode ? "CODE" : dimension, isCode };
}

/** "Age group 3" has a footnote, where "Age 3" and "Region 3" are headings of figures. */
function notedDimension(text: string): Dimension | undefined {
  const bare = withoutNoteNumbers(text).trim();
  return / |^(geography|sex|gender|characteristics)$/.test(bare) ? dimensionNamed(bare) : undefined;
}

export function readHeading(label: string): Heading {
  if (label.length > LONGEST_LABEL) return { rest: label };
  const period = periodNamed(label);
  if (period) return { period, rest: "" };
  const part = yearPartNamed(label);
  if (part) return { part, rest: "" };
  const whole = termNamed(label) ?? ageHeading(label);
  if (whole) return { ...whole, rest: "" };

  const spaced = fold(label.replace(/([a-z]{2})([A-Z][a-z])/g, "$1 $2")).replace(/([a-z])-(?=[a-z])/g, "$1 ");
  const { periods, rest } = periodsIn(withoutQualifiers(spaced));
  if (periods.length > 1) return { rest: label };
  const { terms, others } = termsIn(rest.split(/[\s,;:()/.|'’]+/).filter(Boolean));
  const unread = others.join(" ").replace(/^[- ]+|( -)+$/g, "");
  const age = /\d/.test(unread) ? ageHeading(unread) : undefined;
  return {
    ...terms,
    ...(periods.length > 0 && { period: periods[0] }),
    ...(terms.measure === "DEATHS" && ratePerIn(label) && { measure: "RATE" }),
    ...age,
    rest: age ? "" : unread,
  };
}

type Terms = Omit<Heading, "rest">;

/** Takes the longest term at each word. */
function termsIn(words: readonly string[]): { terms: Terms; others: string[] } {
  let terms: Terms = {};
  const others: string[] = [];
  for (let at = 0; at < words.length; ) {
    let length = Math.min(LONGEST_TERM, words.length - at);
    let term: Terms | undefined;
    for (; length > 0 && !term; length--) {
      const phrase = words.slice(at, at + length).join(" ");
      if (!/\d|^\P{L}*$/u.test(phrase)) term = termNamed(phrase) ?? ageHeading(phrase) ?? (fillerNamed(phrase) && {});
    }
    // A second measure, as in "deaths/population", makes something else of the first; "persons" is only a unit.
    const clashes = term?.measure && terms.measure && term.measure !== terms.measure;
    if (term && !clashes) terms = term.sex === "TOTAL" ? { whole: "TOTAL", ...terms } : { ...terms, ...term };
    else others.push(words[at]);
    at += length + 1;
  }
  return { terms, others };
}

function termNamed(phrase: string): Terms | undefined {
  const [sex, whole, measure] = [sexNamed(phrase), wholeNamed(phrase), measureNamed(phrase)];
  if (sex) return { sex };
  if (whole) return { whole };
  if (measure) return measure === "VALUE" ? { isValue: true } : { measure };
  return undefined;
}

function ageHeading(label: string): Terms | undefined {
  const age = ageNamed(label);
  return age && { age };
}
