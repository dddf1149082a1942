import { useEffect, useState } from "react";

/**
 * What the engine answers to `ask`, which must be stable between renders. The last answer stays while the next is awaited.
 * A refusal is dropped: it means that the result was replaced, and the component is about to hear of that.
 */
export function useAnswer<T>(ask: () => Promise<T>): T | undefined {
  const [answer, setAnswer] = useState<T>();
  useEffect(() => {
    let isWanted = true;
    ask().then(
      (value) => isWanted && setAnswer(value),
      () => {},
    );
    return () => {
      isWanted = false;
    };
  }, [ask]);
  return answer;
}
