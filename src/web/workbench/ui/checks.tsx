import type { ReactNode } from "react";

interface ChecksProps<Value> {
  readonly label: string;
  readonly values: readonly Value[];
  readonly chosen: readonly Value[];
  readonly most?: number;
  readonly name: (value: Value) => string;
  readonly onChange: (chosen: readonly Value[]) => void;
}

/** Check boxes, of which at least one stays ticked. */
export function Checks<Value extends string>({
  label,
  values,
  chosen,
  most = Infinity,
  name,
  onChange,
}: ChecksProps<Value>): ReactNode {
  return (
    <fieldset className="field">
      <legend>{label}</legend>
      <div className="checks">
        {values.map((value) => {
          const isChosen = chosen.includes(value);
          return (
            <label key={value} className="check">
              <input
                type="checkbox"
                checked={isChosen}
                disabled={isChosen ? chosen.length === 1 : chosen.length >= most}
                onChange={() => onChange(isChosen ? chosen.filter((each) => each !== value) : [...chosen, value])}
              />
              {name(value)}
            </label>
          );
        })}
      </div>
    </fieldset>
  );
}
