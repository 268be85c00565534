import type { ReactNode } from "react";
import type { Choice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { nameOf } from "../ui/names.js";

/** The choice among the levels of `regionsByLevel`, if there are several. */
export function LevelSelect(choice: Choice<string>): ReactNode {
  return choice.values.length > 1 && <Select label="Level" {...choice} name={(level) => nameOf(level || "other")} />;
}
