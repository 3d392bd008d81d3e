//! Numbers as reports print them.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Decimal {
    Point,
    Comma,
}

/// A number with what its printed form says about it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Printed {
    /// A percentage is already divided by 100.
    pub value: f64,
    /// Half a unit in the last printed digit.
    pub rounding: f64,
    pub percent: bool,
}

/// All that one cell holds: `157,164 (SE 22,107) a`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Annotated {
    pub number: Printed,
    pub se: Option<Printed>,
    pub footnote: bool,
}

pub const DASHES: [char; 7] = ['-', '‐', '‑', '‒', '–', '—', '−'];
const MARKS: &str = "*†‡§¶ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿ⁰¹²³⁴⁵⁶⁷⁸⁹";

/// One number on its own, as typed for an option: `3,834,522`, `0.05`, `5%` or `1e-4`.
pub fn parse_number(text: &str) -> Option<f64> {
    plain(text.trim(), Decimal::Point, false).map(|number| number.value)
}

/// A number copied from a report, and the standard error beside it if there is one.
pub fn parse_printed(text: &str) -> Option<(Printed, Option<Printed>)> {
    let cell = read(text.trim(), Decimal::Point).or_else(|| read(text.trim(), Decimal::Comma))?;
    Some((cell.number, cell.se))
}

pub fn is_number(text: &str) -> bool {
    read(text, Decimal::Point).or_else(|| read(text, Decimal::Comma)).is_some()
}

/// 99, -999, 9,999.0 and the like, which old files write for a missing number.
pub fn is_nines(text: &str) -> bool {
    let digits = text.trim_start_matches(DASHES).trim_end_matches('0').trim_end_matches('.');
    digits.starts_with('9')
        && digits.bytes().all(|byte| matches!(byte, b'9' | b','))
        && digits.len() > 1
        && (text.ends_with('9') || text.contains('.'))
}

/// Blank in a column of text, where "ND" and "NS" may be names.
pub fn is_blank(text: &str) -> bool {
    text.chars().all(|c| DASHES.contains(&c) || c == '.' || c == '…')
        || ["NA", "N/A", "#N/A", "NULL", "<NA>"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Blank in a column of numbers or dates. A footnote mark alone stands for a missing number.
pub fn is_missing(text: &str) -> bool {
    const WORDS: [&str; 11] =
        ["ND", "NS", "NaN", "n.a.", "n.d.", "N/D", "None", "missing", "no data", "no survey", "no count"];
    let missing = |text: &str| is_blank(text) || WORDS.iter().any(|word| word.eq_ignore_ascii_case(text));
    !text.starts_with(|c: char| c.is_ascii_digit())
        && (missing(without_marks(text))
            || without_letters(text).is_some_and(|rest| !rest.is_empty() && text.contains(' ') && missing(rest)))
}

/// The text without a closing `*`, `†`, superscript, `^a` or `[1]`.
pub fn without_marks(text: &str) -> &str {
    if text.ends_with(|c: char| c.is_ascii_alphanumeric()) && text.bytes().all(|byte| byte != b'^') {
        return text;
    }
    // ×10³ is a power.
    if text.rsplit_once("10").is_some_and(|(before, power)| {
        before.trim_end().ends_with(['×', 'x']) && ["³", "⁶", "^3", "^6"].contains(&power)
    }) {
        return text;
    }
    let short =
        |mark: &str| mark.split(',').all(|one| one.trim().len() <= 2 && one.trim().chars().all(char::is_alphanumeric));
    let text = text.trim_end_matches(|c: char| !c.is_ascii_alphanumeric() && MARKS.contains(c));
    let caret = text.rsplit_once('^');
    let bracket = || text.strip_suffix(']')?.rsplit_once('[').filter(|(_, mark)| mark.len() <= 2);
    caret.or_else(bracket).filter(|(_, mark)| short(mark)).map_or(text, |(rest, _)| rest).trim_end()
}

/// The text without a closing `d`, `(d)` or `a,b`. Later letters are refused, because `12k` and `3m` are multiples.
pub fn without_letters(text: &str) -> Option<&str> {
    let letter = |c: char| ('a'..='j').contains(&c);
    if let Some(rest) = text.strip_suffix(')') {
        return Some(rest.strip_suffix(letter)?.strip_suffix('(')?.trim_end());
    }
    let mut rest = text.strip_suffix(letter)?;
    while let Some(shorter) = rest.trim_end().strip_suffix(',').and_then(|rest| rest.strip_suffix(letter)) {
        rest = shorter;
    }
    Some(rest.trim_end())
}

pub fn read(text: &str, decimal: Decimal) -> Option<Annotated> {
    // Most cells that are no number are words, or dates such as 2014-07-23.
    if text.starts_with(|c: char| c.is_ascii_alphabetic()) || is_iso_date(text) {
        return None;
    }
    if let Some(number) = plain(text, decimal, false) {
        return Some(Annotated { number, se: None, footnote: false });
    }
    let unmarked = without_marks(text);
    let bare = without_letters(unmarked).unwrap_or(unmarked);
    let footnote = bare.len() < text.len();
    // 10³ and 10^3 are powers.
    if bare == "10" && text[bare.len()..].contains(char::is_numeric) {
        return None;
    }
    let Some((first, spread)) = split_spread(bare) else {
        return plain(bare, decimal, false).map(|number| Annotated { number, se: None, footnote });
    };
    let first = without_marks(first);
    let number = plain(without_letters(first).unwrap_or(first), decimal, false)?;
    Some(Annotated { number, se: Some(standard_error(spread, number, decimal)?), footnote })
}

pub fn is_iso_date(text: &str) -> bool {
    matches!(text.as_bytes(), [a, b, c, d, b'-', e, f, b'-', g, h] if [a, b, c, d, e, f, g, h].iter().all(|one| one.is_ascii_digit()))
}

fn split_spread(text: &str) -> Option<(&str, &str)> {
    let bracketed = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let (first, spread) = bracketed.or_else(|| ["±", "+/-", "+-"].iter().find_map(|sign| text.split_once(sign)))?;
    Some((first.trim(), spread.trim().trim_start_matches('±')))
}

fn standard_error(spread: &str, of: Printed, decimal: Decimal) -> Option<Printed> {
    let (word, digits) = spread.split_at(spread.find(|c: char| c.is_ascii_digit())?);
    // The point of ".05" belongs to the number.
    let digits = if word == "." || word.ends_with(" .") { &spread[word.len() - 1..] } else { digits };
    let label: String = word.chars().filter(|c| !" .=:".contains(*c)).collect();
    let se = match label.to_lowercase().as_str() {
        "" | "se" | "sd" => plain(digits, decimal, of.percent).filter(|se| se.percent == of.percent)?,
        "cv" => {
            let cv = plain(digits, decimal, false)?;
            Printed { value: cv.value * of.value.abs(), rounding: cv.rounding * of.value.abs(), ..of }
        }
        _ => return None,
    };
    se.value.is_finite().then_some(se)
}

fn plain(text: &str, decimal: Decimal, in_percent: bool) -> Option<Printed> {
    if !in_percent && (1..16).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(Printed { value: text.parse().ok()?, rounding: 0.5, percent: false });
    }
    if let (false, Decimal::Point, Some((whole, fraction))) = (in_percent, decimal, text.split_once('.'))
        && text.len() < 16
        && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
    {
        let rounding = 0.5 / 10u64.pow(fraction.len() as u32) as f64;
        return Some(Printed { value: text.parse().ok()?, rounding, percent: false });
    }
    let (text, percent) = text.strip_suffix('%').map_or((text, in_percent), |rest| (rest.trim_end(), true));
    let (negative, text) = sign(text);
    if !text.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',') {
        return None;
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).map_or(Some((text, 0)), |(mantissa, exponent)| {
        let (negative, digits) = sign(exponent);
        digits.parse::<u16>().ok().map(|size| (mantissa, if negative { -i32::from(size) } else { size.into() }))
    })?;
    let (point, grouping) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
    let mut digits = ungrouped(whole, grouping)?;
    digits.push_str(fraction);
    if digits.is_empty() || digits.len() > 400 || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    // Shifting the exponent, not dividing, makes 12.3% the very same number as 0.123.
    let power = exponent - fraction.len() as i32 - if percent { 2 } else { 0 };
    let size: f64 = format!("{digits}e{power}").parse().ok()?;
    let rounding: f64 = format!("5e{}", power - 1).parse().ok()?;
    let value = if negative && size > 0.0 { -size } else { size };
    (size.is_finite() && rounding.is_finite()).then_some(Printed { value, rounding, percent })
}

fn sign(text: &str) -> (bool, &str) {
    text.strip_prefix(DASHES).map_or((false, text.strip_prefix('+').unwrap_or(text)), |rest| (true, rest))
}

/// The digits, when one kind of separator groups them in threes.
fn ungrouped(whole: &str, grouping: char) -> Option<String> {
    let Some(separator) = whole.chars().find(|c| !c.is_ascii_digit()) else { return Some(whole.into()) };
    let mut groups = whole.split(separator);
    let regular = (separator == grouping || separator.is_whitespace() || "'’".contains(separator))
        && groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3);
    regular.then(|| whole.replace(separator, ""))
}

#[cfg(test)]
mod tests {
    use super::{Decimal::*, *};

    #[test]
    fn printed_forms_give_value_rounding_and_se() {
        for (text, decimal, value, rounding, se) in [
            ("1,234", Point, 1234.0, 0.5, None),
            ("1,234", Comma, 1.234, 0.0005, None),
            ("1\u{202f}234,5", Comma, 1234.5, 0.05, None),
            ("1'234'567", Point, 1_234_567.0, 0.5, None),
            ("12.3 %", Point, 0.123, 0.0005, None),
            ("−3.338", Point, -3.338, 0.0005, None),
            ("1.2E-05", Point, 1.2e-5, 5e-7, None),
            ("157,164 (SE 22,107)", Point, 157_164.0, 0.5, Some(22_107.0)),
            ("12 ± 3", Point, 12.0, 0.5, Some(3.0)),
            (".5 (.05)", Point, 0.5, 0.05, Some(0.05)),
            ("25.7% (SE = 1.19)", Point, 0.257, 0.0005, Some(0.0119)),
            ("200 (CV 10%)", Point, 200.0, 0.5, Some(20.0)),
            ("28,400 d", Point, 28_400.0, 0.5, None),
            ("28,400a,b", Point, 28_400.0, 0.5, None),
            ("2013 ^a", Point, 2013.0, 0.5, None),
            ("77*", Point, 77.0, 0.5, None),
        ] {
            let cell = read(text, decimal).unwrap_or_else(|| panic!("{text}"));
            assert_eq!((cell.number.value, cell.number.rounding, cell.se.map(|se| se.value)), (value, rounding, se));
        }
    }

    #[test]
    fn lookalikes_are_not_numbers() {
        for text in [
            "12k",
            "1.2M",
            "1,23,456",
            "12 34",
            "1O0",
            "<5",
            "10-20",
            "(5)",
            "inf",
            "1e999",
            "10³",
            "12 ± 3%",
            "12 (10-14)",
            "1.2.3",
            "5 (n=3)",
            "1,234 567",
            "12 (-3)",
        ] {
            assert!(!is_number(text) && !is_missing(text), "{text}");
        }
        for text in ["", "NA", "nd", "NS", "–", "--", "^f", "*", "– a"] {
            assert!(is_missing(text), "{text}");
        }
    }
}
