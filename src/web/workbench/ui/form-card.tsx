import type { ReactNode } from "react";
import type { Notice } from "../api/client.js";
import { Notices } from "./notices.js";

interface FormCardProps {
  readonly title: string;
  /** The label of the submit button. */
  readonly action: string;
  readonly isBlocked: boolean;
  readonly faults: readonly Notice[];
  readonly onSubmit: () => void;
  readonly children: ReactNode;
}

export function FormCard({ title, action, isBlocked, faults, onSubmit, children }: FormCardProps): ReactNode {
  return (
    <form
      className="card"
      aria-label={title}
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBlocked) onSubmit();
      }}
    >
      <h2>{title}</h2>
      {children}
      <Notices kind="error" notices={faults} />
      <div className="buttons">
        <button type="submit" className="primary" aria-disabled={isBlocked}>
          {action}
        </button>
      </div>
    </form>
  );
}
