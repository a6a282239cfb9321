import { useEffect, useState } from "preact/hooks";
import { session } from "../state/analysis.ts";

/** The engine's answer to a question, asked again when the analysis or `inputs` change. */
export function useAnswer<Answer>(
  question: () => Promise<Answer | undefined>,
  inputs: unknown[],
): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    let wanted = true;
    question().then((latest) => {
      if (wanted && latest !== undefined) setAnswer(latest);
    });
    return () => {
      wanted = false;
    };
  }, [session.value, ...inputs]);
  return answer;
}
