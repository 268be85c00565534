import { useEffect, useState } from "react";

const TYPING_PAUSE_MS = 300;

/** A value once it has stopped changing, so that typing does not send a request for every key. */
export function useDebounced<Value>(value: Value): Value {
  const [debounced, setDebounced] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setDebounced(value), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return debounced;
}
