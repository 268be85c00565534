import type { ReactNode } from "react";
import { AgeSelect, WithSubject } from "../subject/subject.js";
import { WithCauses } from "./cause-choices.js";
import { ChancesPanel } from "./chances-panel.js";
import { GainsPanel } from "./gains-panel.js";
import { YearsLostPanel } from "./years-lost-panel.js";

export function CausesView(): ReactNode {
  return (
    <WithCauses>
      {({ populations, options, controls }) => (
        <WithSubject
          need={{ what: "causes of death", isMetBy: ({ code }) => populations.includes(code) }}
          year="with causes"
          shows="causes"
          controls={(subject) => (
            <>
              <AgeSelect subject={subject} />
              {controls}
            </>
          )}
        >
          {(subject) => (
            <>
              <div className="pair">
                <ChancesPanel subject={subject} causes={options} />
                <GainsPanel subject={subject} causes={options} />
              </div>
              <YearsLostPanel subject={subject} causes={options} />
            </>
          )}
        </WithSubject>
      )}
    </WithCauses>
  );
}
