import type { ReactNode } from "react";
import { type Subject, WithSubject } from "../subject/subject.js";
import { WithCauses } from "./cause-choices.js";
import type { CauseProps } from "./cause-method.js";

interface CauseSubjectProps {
  readonly controls?: (subject: Subject) => ReactNode;
  readonly children: (props: CauseProps) => ReactNode;
}

/** The bar that picks a population that has causes of death, and their grouping. */
export function WithCauseSubject({ controls, children }: CauseSubjectProps): ReactNode {
  return (
    <WithCauses>
      {({ populations, options, controls: grouping }) => (
        <WithSubject
          need={{ what: "causes of death", isMetBy: ({ code }) => populations.includes(code) }}
          year="with causes"
          shows="causes"
          controls={(subject) => (
            <>
              {controls?.(subject)}
              {grouping}
            </>
          )}
        >
          {(subject) => children({ subject, causes: options })}
        </WithSubject>
      )}
    </WithCauses>
  );
}
