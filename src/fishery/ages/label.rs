//! An age as it is written in a header or a cell, before it is known which notation the table uses.

use table::words;

const OCEAN: [&str; 10] =
    ["ocean", "oceanage", "sea", "seaage", "sw", "seawinter", "salt", "saltwater", "marine", "oa"];
const OLDER: [&str; 4] = ["plus", "older", "over", "up"];
/// Words that say only that this is an age.
const PLAIN: [&str; 16] = [
    "age", "aged", "ageclass", "class", "total", "year", "years", "yr", "yrs", "yo", "old", "olds", "winter",
    "winters", "and", "or",
];
/// What files put before an age to make a name of it.
const PREFIXES: [&str; 14] =
    ["a", "x", "r", "n", "p", "y", "prop", "rec", "recruit", "recruits", "ret", "return", "returns", "run"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Written {
    /// 1.3
    Dotted(u8, u8),
    /// 13 or 42
    Pair(u8, u8),
    /// 1_3 or 4_2
    Joined(u8, u8),
    /// 4₂, which is Gilbert-Rich and nothing else.
    Subscript(u8, u8),
    /// 4
    Whole(u8),
    /// x.2, 2SW or "ocean age 2"
    Ocean(u8),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Label {
    pub(super) written: Written,
    pub(super) and_older: bool,
    /// The words around the number, apart from those of `PLAIN`, `OCEAN` and `OLDER`.
    pub(super) others: Vec<String>,
    says_age: bool,
}

impl Label {
    /// From `1.3`, `R1.2`, `age42`, `4₂`, `2SW`, `Age 6+`, `Age 4 (0.3, 1.2)` and the like.
    pub fn parse(text: &str) -> Option<Self> {
        let text = simplified(text.get(..).filter(|text| text.len() <= 120)?);
        let digit_after = |from: usize| Some(from + text[from..].find(|c: char| c.is_ascii_digit())?);
        let word = text
            .rmatch_indices("age")
            .map(|(at, _)| at)
            .find(|at| !text[..*at].ends_with(char::is_alphabetic) && digit_after(*at).is_some());
        let (before, rest) = text.split_at(digit_after(word.unwrap_or(0))?);
        let digit = |at: usize| rest.as_bytes()[at] - b'0';
        let (written, length) = match rest.as_bytes() {
            [_, b'.' | b',', b'0'..=b'9', ..] => (Written::Dotted(digit(0), digit(2)), 3),
            [_, b'_', b'0'..=b'9', ..] => (Written::Joined(digit(0), digit(2)), 3),
            [_, b'~', b'0'..=b'9', ..] => (Written::Subscript(digit(0), digit(2)), 3),
            [_, b'0'..=b'9', ..] => (Written::Pair(digit(0), digit(1)), 2),
            _ => (Written::Whole(digit(0)), 1),
        };
        // "Age 6-7" and "Age 6 & 7" are plus groups.
        let next = rest[length..].trim_start_matches([' ', '-', '–', '&', '/', '+']).trim_start_matches("and ");
        let spans = matches!(written, Written::Whole(_))
            && word.is_some()
            && next.as_bytes().first() == Some(&(rest.as_bytes()[0] + 1));
        let after = if spans { &next[1..] } else { &rest[length..] };
        if after.contains(|c: char| c.is_ascii_digit())
            || [".x", "_x", ".?"].iter().any(|half| after.starts_with(half))
            || before.ends_with(['<', '>'])
            || before == "-"
        {
            return None;
        }
        let mut others = words(&format!("{before} {after}"));
        let says = |among: &[&str]| others.iter().any(|word| among.contains(&word.as_str()));
        let is_half = before == "."
            || before
                .strip_suffix("x.")
                .is_some_and(|rest| !rest.ends_with(char::is_alphabetic) || rest.ends_with("age"));
        let written = match written {
            _ if says(&["fw", "freshwater"]) => return None,
            Written::Whole(winters) if is_half || says(&OCEAN) => Written::Ocean(winters),
            written => written,
        };
        let and_older = spans
            || after.trim_start().starts_with('+')
            || before.contains('≥')
            || before.contains(">=")
            || says(&OLDER);
        let says_age = word.is_some() || matches!(written, Written::Ocean(_)) || says(&["age", "old", "olds"]);
        others.retain(|word| {
            !PLAIN.iter().chain(&OCEAN).chain(&OLDER).any(|known| known == word)
                && !(is_half && (word == "x" || word == "agex"))
        });
        Some(Self { written, and_older, others, says_age })
    }

    /// Whether there is nothing to it but an age. A letter beside one digit, as in 1M or R2, is a scale reader's code.
    pub fn is_plain(&self) -> bool {
        self.others.is_empty() || matches!(self.written, Written::Dotted(..) | Written::Subscript(..))
    }

    /// Whether a header is an age's. "Week 3" is not, though it ends in a digit.
    pub(super) fn is_likely(&self) -> bool {
        self.says_age || self.is_plain() || self.others.iter().all(|word| PREFIXES.contains(&word.as_str()))
    }
}

/// In lower case, with a subscript as `~2`, and without remarks in brackets where the age stands outside them.
fn simplified(text: &str) -> String {
    let mut text = text.trim().to_lowercase().replace("sub", "~").replace("grilse", "1sw").replace("msw", "2+sw");
    for (subscript, digit) in ('₀'..='₉').zip('0'..='9').filter(|_| !text.is_ascii()).collect::<Vec<_>>() {
        text = text.replace(subscript, &format!("~{digit}"));
    }
    while let Some((open, close)) = text.find('(').and_then(|open| Some((open, open + text[open..].find(')')?))) {
        let (before, inside, after) = (&text[..open], &text[open + 1..close], &text[close + 1..]);
        let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
        text = match () {
            _ if inside.len() == 1 && has_digit(inside) && before.ends_with(|c: char| c.is_ascii_digit()) => {
                format!("{before}~{inside}{after}")
            }
            _ if has_digit(inside) && (has_digit(before) || has_digit(after)) => format!("{before} {after}"),
            _ => format!("{before} {inside} {after}"),
        };
    }
    text
}

/// Whether a header is an age and nothing else, so that its column can be read as rows of that age.
pub(crate) fn is_age(header: &str) -> bool {
    Label::parse(header).is_some_and(|label| {
        let is_prefixed = label.others.len() == 1 && PREFIXES.contains(&label.others[0].as_str());
        // Neither notation has a 50, 75 or 90, and p10 is a percentile too.
        let is_percentile = match label.written {
            Written::Pair(5.., 0 | 5..) => true,
            Written::Pair(_, 0) => label.others == ["p"],
            _ => false,
        };
        label.others.is_empty()
            || (is_prefixed
                && !is_percentile
                && (label.others[0] == "a" || !matches!(label.written, Written::Whole(_))))
    })
}

/// As `is_age`, or with other words, as in "Ocean age 2". A bare number could be anything.
pub(crate) fn names_an_age(header: &str) -> bool {
    (is_age(header) && header.parse::<u8>().is_err())
        || (header.to_lowercase().contains("age") && Label::parse(header).is_some())
}

#[cfg(test)]
mod tests {
    use super::{Label, Written::*};

    #[test]
    fn written_forms_are_told_apart() {
        for (text, written, and_older) in [
            ("age5", Whole(5), false),
            ("X2.3", Dotted(2, 3), false),
            ("Adult return 1,3", Dotted(1, 3), false),
            ("Age.1.2", Dotted(1, 2), false),
            ("13", Pair(1, 3), false),
            ("4_2", Joined(4, 2), false),
            ("4₂", Subscript(4, 2), false),
            ("5(3)", Subscript(5, 3), false),
            ("Age 4 (0.3, 1.2)", Whole(4), false),
            ("(1.6, 2.5) Age 8", Whole(8), false),
            ("2014 age-6+", Whole(6), true),
            ("7 and older", Whole(7), true),
            ("Age 6 & 7", Whole(6), true),
            ("x.2", Ocean(2), false),
            ("agex.3", Ocean(3), false),
            ("3-ocean", Ocean(3), false),
            ("MSW", Ocean(2), true),
        ] {
            let label = Label::parse(text).unwrap_or_else(|| panic!("{text}"));
            assert_eq!((label.written, label.and_older, label.is_likely()), (written, and_older, true), "{text}");
        }
        for text in ["average 5", "area", "1986", "a1.33", "1.x", "ages 4-7", "Week 3", "freshwater age 2", "-1"] {
            assert!(Label::parse(text).is_none_or(|label| !label.is_likely()), "{text}");
        }
    }
}
