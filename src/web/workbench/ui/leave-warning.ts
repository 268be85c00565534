import { useEffect } from "react";

/** Asks before the reader leaves the view, by a link or by closing the page. */
export function useLeaveWarning(question: string | null): void {
  useEffect(() => {
    if (question === null) return;
    const listening = new AbortController();
    const { signal } = listening;
    const askOnLink = (event: MouseEvent): void => {
      const link = (event.target as Element).closest("a");
      const leaves = link && !link.target && !link.download && link.pathname !== location.pathname;
      if (!leaves || confirm(question)) return;
      event.preventDefault();
      event.stopPropagation();
    };
    addEventListener("click", askOnLink, { signal, capture: true });
    addEventListener("beforeunload", (event) => event.preventDefault(), { signal });
    return () => listening.abort();
  }, [question]);
}
