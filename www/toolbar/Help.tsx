import { GLOSSARY } from "../widgets/glossary.ts";

export function Help() {
  return (
    <div class="help">
      <p>
        Write a system in the π-calculus, D-π, mobile ambients or BioAmbients. pitally sorts its
        threads into classes and works out how many each class can ever hold, in runs of any length.
        An assertion is <strong>proved</strong> if those counts imply it, <strong>violated</strong>{" "}
        if a run breaks it, and <strong>unknown</strong> otherwise.
      </p>
      <p>
        The ← and → keys step through the iterates, and F6 goes to the next pane. Point at a row or
        a thread to see its place in the source. Press a counter to plot it, and an equality to read
        it as a sentence. “Assert”, beside a bound or an equality, turns it into an assertion.
      </p>
      <p>
        In the source, point at a prefix or a name to see what is known of it, or press Ctrl+I.
        Click it to ask about it. Ctrl+Space completes, Ctrl+F searches, Ctrl+/ comments and Ctrl+S
        saves. Escape, then Tab, leaves the editor.
      </p>
      <h3>Glossary</h3>
      <dl>
        {Object.entries(GLOSSARY)
          .sort(([a], [b]) => a.localeCompare(b, "en"))
          .map(([term, meaning]) => (
            <div key={term}>
              <dt>{term}</dt>
              <dd>{meaning}</dd>
            </div>
          ))}
      </dl>
      <p class="hint">
        The analysis is that of Jérôme Feret,{" "}
        <cite>Partitioning the Threads of a Mobile System</cite>. Everything runs in your browser.
      </p>
    </div>
  );
}
