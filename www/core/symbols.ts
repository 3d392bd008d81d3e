// The field's symbols that have subscripts. A closed list, so that a user's names are left alone. src/plot/text.rs has the same.

const SUBSCRIPT = /(?<=(?<![\p{L}\p{N}_])[SUF])_((?<=S_)(?:MSY|MAX|EQ|GEN)|(?<=U_)MSY|(?<=F_)ST)(?![\p{L}\p{N}_])/u;

/** The text in pieces, each as `plain` or `subscript` makes it. */
export function withSubscripts<Piece>(
  text: string,
  plain: (text: string) => Piece,
  subscript: (text: string) => Piece,
): Piece[] {
  return text.split(SUBSCRIPT).map((piece, at) => (at % 2 ? subscript(piece) : plain(piece)));
}
