import { useEffect, useState } from "react";
import { flushSync } from "react-dom";

/** Whether the page is being printed. It renders synchronously, as the browser takes the page straight afterwards. */
export function useIsPrinting(): boolean {
  const [isPrinting, setPrinting] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener("beforeprint", () => flushSync(() => setPrinting(true)), { signal });
    addEventListener("afterprint", () => setPrinting(false), { signal });
    return () => listening.abort();
  }, []);
  return isPrinting;
}
