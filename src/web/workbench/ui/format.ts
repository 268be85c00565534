export type Format = (value: number) => string;

function formatOf(options: Intl.NumberFormatOptions): Format {
  const format = new Intl.NumberFormat("en-GB", { signDisplay: "negative", ...options });
  return (value) => format.format(value).replace("-", "−");
}

const digitsOf = (digits: number): Intl.NumberFormatOptions => ({
  minimumFractionDigits: digits,
  maximumFractionDigits: digits,
});

export const fixed = (digits: number): Format => formatOf(digitsOf(digits));
export const signed = (digits: number): Format => formatOf({ ...digitsOf(digits), signDisplay: "exceptZero" });
export const percent = (digits: number): Format => formatOf({ ...digitsOf(digits), style: "percent" });
export const significant = (digits: number): Format => formatOf({ maximumSignificantDigits: digits });
export const signedSignificant = (digits: number): Format =>
  formatOf({ maximumSignificantDigits: digits, signDisplay: "exceptZero" });
export const compact = formatOf({ notation: "compact", maximumSignificantDigits: 3 });
export const whole = fixed(0);
export const oneDecimal = fixed(1);
export const twoDecimals = fixed(2);
export const threeDigits = significant(3);

const withFourDigits = significant(4);

/** For a model's parameters, which may be of any size. */
export function fourDigits(value: number): string {
  return value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(3).replaceAll("-", "−") : withFourDigits(value);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${whole(count)} ${count === 1 ? one : many}`;
}

/** The first few names, and how many follow. */
export function listed(names: readonly string[], most: number): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

export function ageInterval({ age, width }: { age: number; width?: number | null }): string {
  if (width == null) return `${age}+`;
  return width === 1 ? String(age) : `${age}–${age + width - 1}`;
}

export function atAge(age: number): string {
  return age === 0 ? "at birth" : `at ${age}`;
}

export function span(values: readonly number[]): string {
  return values.length > 1 ? `${values[0]}–${values.at(-1)}` : String(values[0]);
}

/** Those of the sentences that apply, as one paragraph. */
export function sentences(...parts: readonly (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}
