//! A file's lines, with their numbers.

/// A line's number and its text.
pub(super) type Line<'a> = (usize, &'a str);

/// The lines that are not blank, however they end. Some DOS programs close a file with Ctrl-Z.
pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let ending = if text.trim_end().contains('\n') { '\n' } else { '\r' };
    let lines = text.split(ending).map(|line| line.trim_end_matches(['\r', '\n', '\x1a']));
    (1..).zip(lines).filter(|(_, line)| line.bytes().any(|byte| !b" \t,;".contains(&byte))).collect()
}

pub(super) const CUT_SHORT: &str = "Check whether the file or the line was cut short.";
