//! Fitting text without a font at hand, so that the layout is the same in a browser and in Node.

pub(super) const SIZE: f64 = 12.5;
pub(super) const LINE: f64 = 15.0;

pub(super) const SUBSCRIPT_SCALE: f64 = 0.75;

/// A closed list, so that a user's names are left alone. www/core/symbols.ts has the same.
const SYMBOLS: [&str; 6] = ["S_MSY", "U_MSY", "S_MAX", "S_EQ", "S_GEN", "F_ST"];

/// The text in pieces, each with whether it is a subscript.
pub(super) fn parts(text: &str) -> Vec<(&str, bool)> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let (mut parts, mut from, mut at) = (Vec::new(), 0, 0);
    for piece in text.split_inclusive(|letter| !is_word(letter)) {
        let word = piece.trim_end_matches(|letter| !is_word(letter));
        if SYMBOLS.contains(&word) {
            parts.extend([(&text[from..=at], false), (&word[2..], true)]);
            from = at + word.len();
        }
        at += piece.len();
    }
    parts.extend((from < text.len()).then(|| (&text[from..], false)));
    parts
}

/// A close estimate for a sans-serif face at `SIZE`.
pub(super) fn width(text: &str) -> f64 {
    let ems = |letter: char| match letter {
        'i' | 'j' | 'l' | 't' | 'f' | 'I' | ' ' | '.' | ',' | ':' | '\'' => 0.29,
        'r' | '(' | ')' | '-' => 0.35,
        'm' | 'w' | 'M' | 'W' | '%' | '…' | '\u{2e80}'.. => 0.9,
        'A'..='Z' => 0.69,
        _ => 0.56,
    };
    text.chars().map(ems).sum::<f64>() * SIZE
}

/// Control characters are not allowed in SVG.
pub(super) fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ")
}

pub(super) fn shorten(text: &str, room: f64) -> String {
    if width(text) <= room {
        return text.into();
    }
    let mut used = width("…");
    let fits = |letter: &char| {
        used += width(letter.encode_utf8(&mut [0; 4]));
        used <= room
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// At most `most` lines, the last cut short if need be.
pub(super) fn wrap(text: &str, room: f64, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let full = lines.len() == most;
        match lines.last_mut() {
            Some(line) if full || width(line) + width(" ") + width(word) <= room => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines.iter().map(|line| shorten(line, room)).collect()
}

pub(super) fn widest<'a>(lines: impl IntoIterator<Item = &'a String>) -> f64 {
    lines.into_iter().map(|line| width(line)).fold(0.0, f64::max)
}
