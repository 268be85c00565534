import type { ReactNode } from "react";
import { MEASURES, type MeasureKey } from "../charts/measures.js";
import type { Choice } from "../ui/address.js";
import { Select } from "../ui/controls.js";

export function MeasureSelect(choice: Choice<MeasureKey>): ReactNode {
  return <Select label="Measure" {...choice} name={(key) => MEASURES[key].name} />;
}
