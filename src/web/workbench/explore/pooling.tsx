import type { ReactNode } from "react";
import type { Subject } from "../subject/subject.js";
import { type Choice, useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { counted } from "../ui/format.js";
import { OPTION_LABELS } from "../ui/option-labels.js";

/** How many years to add up, ending in the chosen one. Only runs that the data has are offered. */
export function usePooling({ year, years }: Pick<Subject, "year" | "years">): Choice<number> & { period: string } {
  const last = years.indexOf(year);
  const pool = useChoice(
    "pool",
    [1, 2, 3, 5].filter((count) => years[last - count + 1] === year - count + 1),
  );
  return { ...pool, period: pool.value === 1 ? String(year) : `${year - pool.value + 1}–${year}` };
}

export function PoolSelect(choice: Choice<number>): ReactNode {
  return <Select label={OPTION_LABELS.poolYears} {...choice} name={(count) => counted(count, "year")} />;
}
