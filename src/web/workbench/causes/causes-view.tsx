import type { ReactNode } from "react";
import { AgeSelect } from "../subject/subject.js";
import { ChancesPanel } from "./chances-panel.js";
import { GainsPanel } from "./gains-panel.js";
import { WithCauseSubject } from "./with-cause-subject.js";
import { YearsLostPanel } from "./years-lost-panel.js";

export function CausesView(): ReactNode {
  return (
    <WithCauseSubject controls={(subject) => <AgeSelect subject={subject} />}>
      {(props) => (
        <>
          <div className="pair">
            <ChancesPanel {...props} />
            <GainsPanel {...props} />
          </div>
          <YearsLostPanel {...props} />
        </>
      )}
    </WithCauseSubject>
  );
}
