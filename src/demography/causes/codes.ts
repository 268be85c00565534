const CODE = String.raw`[A-Z]\d\d(?:\.?\d{1,2})?`;
const CODE_OR_RANGE = new RegExp(String.raw`^${CODE}(?:\s*[-–]\s*${CODE})?$`, "i");

/** The stored form of a cause: ICD-10 codes and ranges as "I219" and "I00-I99", and any other label as it is. */
export function normaliseCause(label: string): string {
  const text = label.trim();
  return CODE_OR_RANGE.test(text) ? text.toUpperCase().replace(/[.\s]/g, "").replace("–", "-") : text;
}
