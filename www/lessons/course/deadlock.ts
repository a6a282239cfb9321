import { example } from "../../gallery.ts";
import { allProved, type Lesson } from "../lesson.ts";

const PHILOSOPHER = "def Phil(l, r) = l?[].r?[].(l![] | r![] | Phil(l, r));";
const FORKS = "( f1![] | f2![] | f3![]\n";
const TABLE = `${PHILOSOPHER}

(new f1, f2, f3)
${FORKS}| Phil(f1, f2) | Phil(f2, f3) | Phil(f3, f1) );
`;
const CLAIM = "assert no deadlock";
const SERVER = `def Server(ask) = ask?^idle[reply].(reply![] | Server(ask));

(new ask, r)(Server(ask) | ask![r] | r?[]);

${CLAIM};
`;

/** The forks of each philosopher, in whichever order they are taken. */
function seating(source: string): string {
  const calls = [...source.matchAll(/Phil\(\s*f(\d)\s*,\s*f(\d)\s*\)/g)];
  const forks = calls.map((call) => call.slice(1).sort().join(""));
  return forks.sort().join();
}

export const deadlock: Lesson = {
  id: "deadlock",
  name: "Deadlock",
  summary: "See who waits for whom, and prove that nobody does for ever. Ends in an exercise.",
  steps: [
    {
      text: "A fork on the table is a message, such as `f1![]`. Each philosopher takes the left fork, then the right, and puts both back. Nobody has asked, but the page has found that they can deadlock. Press “Show how”: each holds one fork, and waits for a neighbour's.",
      link: { source: TABLE },
      focus: [".lead"],
    },
    {
      text: "A thread is stuck if no run can ever move it again, and `assert no deadlock` says that none is. Here the server is left waiting once its only client has gone. That does no harm, so excuse it: the button adds `except idle`.",
      link: { source: SERVER },
      focus: [".assertion"],
      points: "idle",
    },
    {
      text: "A search can try a table of three, but not tables of every size. Here `Lay` seats any number of philosophers, and the last takes the right fork first. The proof is a few lemmas. Each says why one kind of thread can always come to move.",
      link: { source: example("table-of-any-size.pi").source },
      view: { why: 0 },
      focus: [".reasons"],
    },
    {
      text: "Your turn. Mend the table of three. Each philosopher must keep the same two forks.",
      link: { source: `${TABLE}\n${CLAIM};\n` },
      focus: [".cm-line:nth-child(5)", ".assertion"],
      exercise: {
        lacks(report, { source }) {
          if (!report.assertions.some(({ text }) => text === CLAIM)) {
            return "Keep `assert no deadlock` as it was.";
          }
          if (!source.includes(PHILOSOPHER) || !source.includes(FORKS)) {
            return "Keep the definition of `Phil` and the three forks as they were.";
          }
          if (seating(source) !== seating(TABLE)) return "Each must keep the same two forks.";
          return allProved(report) ? undefined : "They can still deadlock.";
        },
        moral: "All now take their forks in one order, so no circle of waiting can close.",
      },
    },
  ],
};
