import type { ReactNode } from "react";
import { NumberInput, Select, TextInput } from "../ui/controls.js";
import { SEX_NAMES, SEXES } from "../ui/names.js";
import { type Fields, KINDS, type NumberField, type Step, shownValue, withValue } from "./adjustment-kinds.js";

export interface Cause {
  readonly code: string;
  readonly name: string;
}

interface AdjustmentProps {
  readonly step: Step;
  /** Counted from 1. */
  readonly position: number;
  /** Suggestions: any ICD-10 code or range may be typed. */
  readonly causes: readonly Cause[];
  readonly onChange: (fields: Fields) => void;
  readonly onRemove: () => void;
}

export function AdjustmentForm({
  step: { kind, fields },
  position,
  causes,
  onChange,
  onRemove,
}: AdjustmentProps): ReactNode {
  const title = `${position}. ${KINDS[kind].title}`;
  const numberInput = (field: NumberField): ReactNode => (
    <NumberInput
      key={field.label}
      label={field.label}
      value={shownValue(fields, field)}
      step={field.unit ? "any" : "1"}
      required={field.otherwise === undefined}
      placeholder={field.otherwise}
      onChange={(value) => onChange(withValue(fields, field, value))}
    />
  );
  return (
    <div className="item" role="group" aria-label={title}>
      <header>
        <h3>{title}</h3>
        <div className="actions">
          <button type="button" aria-label={`Remove adjustment ${position}`} onClick={onRemove}>
            Remove
          </button>
        </div>
      </header>
      {typeof fields.cause === "string" && (
        <CauseInput value={fields.cause} causes={causes} onChange={(cause) => onChange({ ...fields, cause })} />
      )}
      <div className="fields quarters">
        {KINDS[kind].fields.map(numberInput)}
        <Select
          label="Sex"
          values={SEXES}
          value={SEXES.find((sex) => sex === fields.sex) ?? "TOTAL"}
          name={(sex) => (sex === "TOTAL" ? "Both" : SEX_NAMES[sex])}
          onChange={(sex) => onChange({ ...fields, sex: sex === "TOTAL" ? undefined : sex })}
        />
      </div>
      <div className="fields quarters">{KINDS[kind].ranges.map(numberInput)}</div>
    </div>
  );
}

interface CauseInputProps {
  readonly value: string;
  readonly causes: readonly Cause[];
  readonly onChange: (cause: string) => void;
}

/** One of the population's causes by its name, or any codes that are typed. */
function CauseInput({ value, causes, onChange }: CauseInputProps): ReactNode {
  const names = new Map(causes.map(({ code, name }) => [code, name]));
  return (
    <div className="fields filled">
      <Select
        label="Cause"
        value={value}
        values={[...(names.has(value) ? [] : [value]), ...names.keys()]}
        name={(code) => names.get(code) ?? "As typed"}
        onChange={onChange}
      />
      <TextInput label="Its code, or ICD-10 codes" required placeholder="I00-I99" value={value} onChange={onChange} />
    </div>
  );
}
