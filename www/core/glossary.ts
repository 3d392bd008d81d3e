// Finding the glossary's terms in a text. The terms themselves are in docs/glossary.md.

export interface Term {
  name: string;
  meaning: string;
  /** The ways it is written, the name among them. */
  forms: string[];
}

const patterns = new WeakMap<Term[], RegExp>();

/** The text in pieces, with its term beside the first mention of each. */
export function findTerms(text: string, glossary: Term[]): [text: string, term?: Term][] {
  if (glossary.length === 0) return [[text]];
  const pattern = patterns.get(glossary) ?? anyOf(glossary.flatMap(({ forms }) => forms));
  patterns.set(glossary, pattern);
  const seen = new Set<Term>();
  return text.split(pattern).map((piece, at) => {
    // "SE" is a term and "se" is not, but a word may start a sentence.
    const isForm = (form: string): boolean => form === piece || (form.length > 1 && form === piece.toLowerCase());
    const term = at % 2 ? glossary.find(({ forms }) => forms.some(isForm)) : undefined;
    return term && !seen.has(term) && seen.add(term) ? [piece, term] : [piece];
  });
}

function anyOf(forms: string[]): RegExp {
  const longestFirst = forms.toSorted((one, other) => other.length - one.length);
  const escaped = longestFirst.map((form) => form.replace(/[()]/g, "\\$&"));
  return new RegExp(`(?<![\\p{L}\\p{N}_])(${escaped.join("|")})(?![\\p{L}\\p{N}_])`, "iu");
}

export function termsIn(texts: string[], glossary: Term[]): Term[] {
  const found = new Set(findTerms(texts.join("\n"), glossary).map(([, term]) => term));
  return glossary.filter((term) => found.has(term));
}
