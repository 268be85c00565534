import type { ReactNode } from "react";
import type { Format } from "../ui/format.js";

interface RampProps {
  readonly colours: readonly string[];
  /** The values at which one colour changes to the next. */
  readonly limits: readonly number[];
  readonly format: Format;
  /** What the lowest and the highest values mean. */
  readonly ends: readonly [string, string];
}

/** The legend of a chart whose colours stand for classes of values. */
export function Ramp({ colours, limits, format, ends }: RampProps): ReactNode {
  return (
    <div className="ramp">
      <span>{ends[0]}</span>
      <ol>
        {colours.map((colour, i) => (
          <li key={colour} data-key={i > 0 ? `From ${format(limits[i - 1])}` : ends[0]} style={{ borderColor: colour }}>
            {i > 0 && <span>{format(limits[i - 1])}</span>}
          </li>
        ))}
      </ol>
      <span>{ends[1]}</span>
    </div>
  );
}
