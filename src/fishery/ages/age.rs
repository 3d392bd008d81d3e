//! A salmon's age, in European notation or in whole years.

use std::fmt;

/// Chinook reach 8 or 9 years, and steelhead a little more.
const OLDEST: u8 = 12;

/// Ordered as reports list them: by total age, then by winters in fresh water.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Age {
    /// Years since the parents spawned.
    pub total: u8,
    freshwater: Option<u8>,
}

impl Age {
    /// The winter in the gravel leaves no mark on a scale, hence the 1.
    pub fn european(freshwater: u8, saltwater: u8) -> Option<Self> {
        (freshwater <= 5 && saltwater <= 6)
            .then(|| Self { total: freshwater + saltwater + 1, freshwater: Some(freshwater) })
    }

    pub fn in_years(total: u8) -> Option<Self> {
        (1..=OLDEST).contains(&total).then_some(Self { total, freshwater: None })
    }

    pub fn is_european(self) -> bool {
        self.freshwater.is_some()
    }

    pub fn as_total(self) -> Self {
        Self { freshwater: None, ..self }
    }

    /// `1.3` or `13` is European, and one digit is a total age.
    pub fn parse(text: &str) -> Option<Self> {
        match *text.as_bytes() {
            [fresh @ b'0'..=b'9', b'.' | b',' | b'_', salt @ b'0'..=b'9']
            | [fresh @ b'0'..=b'9', salt @ b'0'..=b'9'] => Self::european(fresh - b'0', salt - b'0'),
            [total @ b'0'..=b'9'] => Self::in_years(total - b'0'),
            _ => None,
        }
    }

    /// From a header or a label: `age5`, `a1.3`, `Age 4 (0.3, 1.2)` or `(0.3, 1.2) Age 4`. "Age 10" is ten years.
    pub fn from_header(header: &str) -> Option<Self> {
        let header = header.to_lowercase();
        let rest = match header.rsplit_once("age") {
            Some((before, rest)) if !before.ends_with(char::is_alphabetic) => rest.trim_start_matches(" class"),
            _ => header.strip_prefix(['a', 'x']).unwrap_or(&header),
        };
        match rest.trim_start_matches([' ', '_', '-', '.']).split([' ', '(', '%']).next()? {
            "10" => Self::in_years(10),
            digits => Self::parse(digits),
        }
    }
}

impl fmt::Display for Age {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.freshwater {
            Some(freshwater) => write!(f, "{freshwater}.{}", self.total - freshwater - 1),
            None => write!(f, "{}", self.total),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Age;

    #[test]
    fn headers_give_total_ages() {
        for (header, total) in
            [("age5", 5), ("a1.3", 5), ("X2.3", 6), ("13", 5), ("Age 4 (0.3, 1.2)", 4), ("(1.6, 2.5) Age 8", 8)]
        {
            assert_eq!(Age::from_header(header).map(|age| age.total), Some(total), "{header}");
        }
        for header in ["average 5", "area", "1986", "a1.33"] {
            assert_eq!(Age::from_header(header), None, "{header}");
        }
    }
}
