import { Component, type ReactNode } from "react";
import { Empty } from "./states.js";

/** Shows a message in place of a view that throws, so that the navigation still works. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override render(): ReactNode {
    if (!this.state.hasFailed) return this.props.children;
    return (
      <Empty title="This view could not be drawn">
        Its address may be damaged. <a href={location.pathname}>Open it afresh</a>
      </Empty>
    );
  }
}
