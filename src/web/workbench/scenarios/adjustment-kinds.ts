import type { Adjustment } from "../../generated/graphql.js";
import { OPTION_LABELS } from "../ui/option-labels.js";

export type Kind = keyof Adjustment;

/** The fields of one adjustment. Those that the form does not know pass through it untouched. */
export type Fields = Readonly<Record<string, unknown>>;

/** An adjustment as the form holds it. */
export interface Step {
  readonly id: number;
  readonly kind: Kind;
  readonly fields: Fields;
}

/** How a number is shown: `shown = (stored - zero) * times`. */
interface Unit {
  readonly zero: number;
  readonly times: number;
}

export interface NumberField {
  readonly name: string;
  /** For one field of an object, such as an end of a range. */
  readonly end?: "from" | "to" | "year";
  readonly label: string;
  /** What leaving it empty means. Without one it is required. */
  readonly otherwise?: string;
  /** Without one it is a whole number. */
  readonly unit?: Unit;
}

interface KindOfAdjustment {
  readonly title: string;
  readonly fields: readonly NumberField[];
  /** The ages and years at which it acts. */
  readonly ranges: readonly NumberField[];
  /** What a new one starts as, in a scenario that runs over these years. */
  readonly example: (years: { first: number; last: number }) => Fields;
}

const AS_IT_IS: Unit = { zero: 0, times: 1 };
const PERCENT: Unit = { zero: 0, times: 100 };

const CHANGE: NumberField = { name: "factor", label: "Change (%)", unit: { zero: 1, times: 100 } };
const FULL_BY: NumberField = { name: "fullBy", label: OPTION_LABELS.fullBy, otherwise: "At once" };
const AGES: NumberField[] = [
  { name: "ages", end: "from", label: "From age", otherwise: "Any" },
  { name: "ages", end: "to", label: "To age", otherwise: "Any" },
];
const YEARS: NumberField[] = [
  { name: "years", end: "from", label: "From year", otherwise: "Any" },
  { name: "years", end: "to", label: "To year", otherwise: "Any" },
];

export const KINDS: Readonly<Record<Kind, KindOfAdjustment>> = {
  scale: {
    title: "Change the death rates",
    fields: [CHANGE, FULL_BY],
    ranges: [...AGES, ...YEARS],
    example: () => ({ factor: 0.9 }),
  },
  reduceCause: {
    title: "Reduce a cause",
    fields: [
      { name: "reduction", label: "Reduction (%)", unit: PERCENT },
      FULL_BY,
      { name: "shares", end: "year", label: "Shares of year", otherwise: "Latest" },
    ],
    ranges: [...AGES, ...YEARS],
    example: () => ({ cause: "", reduction: 0.25 }),
  },
  shock: {
    title: "A temporary shock",
    fields: [
      CHANGE,
      { name: "duration", label: "Lasts (years)", otherwise: "1" },
      { name: "halfLife", label: `${OPTION_LABELS.halfLife} (years)`, otherwise: "1", unit: AS_IT_IS },
    ],
    ranges: [...AGES, { name: "year", label: "In year" }],
    example: ({ first, last }) => ({ factor: 1.2, year: Math.max(first, last - 10) }),
  },
  converge: {
    title: "A long-term improvement",
    fields: [{ name: "improvement", label: "Fall a year (%)", unit: PERCENT }, FULL_BY],
    ranges: [...AGES, ...YEARS],
    example: () => ({ improvement: 0.01 }),
  },
  target: {
    title: "Reach a life expectancy",
    fields: [
      { name: "lifeExpectancy", label: "Target (years)", unit: AS_IT_IS },
      { name: "age", label: "At age", otherwise: "0" },
      { name: "year", label: "By year" },
    ],
    ranges: [...AGES, ...YEARS],
    example: ({ last }) => ({ lifeExpectancy: 90, year: last }),
  },
};

/** Drops the noise of binary fractions, so that 0.9 is shown as -10 and not as -9.999999999999998. */
const tidy = (value: number): number => Number(value.toPrecision(12));

export function shownValue(fields: Fields, { name, end, unit = AS_IT_IS }: NumberField): number | undefined {
  const stored = end ? (fields[name] as Fields | undefined)?.[end] : fields[name];
  return typeof stored === "number" ? tidy((stored - unit.zero) * unit.times) : undefined;
}

export function withValue(fields: Fields, { name, end, unit = AS_IT_IS }: NumberField, shown?: number): Fields {
  const stored = shown === undefined ? undefined : tidy(shown / unit.times + unit.zero);
  if (!end) return { ...fields, [name]: stored };
  const inner = { ...(fields[name] as Fields | undefined), [end]: stored };
  return { ...fields, [name]: Object.values(inner).some((value) => value !== undefined) ? inner : undefined };
}

const LARGEST_WHOLE = 9999;

export function isWhole(value: number | undefined): boolean {
  return value !== undefined && Number.isInteger(value) && Math.abs(value) <= LARGEST_WHOLE;
}

/** Whether the required fields are filled in, with whole numbers where needed. The server validates the rest. */
export function isComplete({ kind, fields }: Step): boolean {
  const isFilled = (field: NumberField): boolean => {
    const value = shownValue(fields, field);
    return value === undefined ? field.otherwise !== undefined : field.unit !== undefined || isWhole(value);
  };
  return fields.cause !== "" && [...KINDS[kind].fields, ...KINDS[kind].ranges].every(isFilled);
}
