export const SEXES = ["FEMALE", "MALE", "TOTAL"] as const;
export type Sex = (typeof SEXES)[number];

export function describeSex(sex: Sex): string {
  return sex === "TOTAL" ? "both-sex" : sex.toLowerCase();
}
