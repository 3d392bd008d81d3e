//! What cells say of themselves: whether they could be alleles, and whether two lists are one locus's two copies.

/// An allele's name as all formats agree on it: without leading zeros, or the ".0" of a number stored as a decimal.
pub fn bare(cell: &str) -> &str {
    cell.strip_suffix(".0").unwrap_or(cell).trim_start_matches('0')
}

/// Words such as "No call" pass, to be judged later by how they fall among the fish.
pub fn could_be_allele(name: &str) -> bool {
    let extra: &[u8] = if name.bytes().any(|byte| byte.is_ascii_digit()) { b".-_*" } else { b".-_* ?#!" };
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || extra.contains(&byte))
}

pub fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// How one cell holds both alleles.
#[derive(Clone, Copy, PartialEq)]
pub enum Joint {
    /// As in A/G.
    Mark(char),
    /// As in AG or 0102, with this many characters for each. A spreadsheet may have dropped the leading zeros.
    Width(usize),
    /// 0, 1 or 2 copies of allele 2, the rest being allele 1.
    Dose,
}

impl Joint {
    pub const ALL: [Self; 9] = [
        Self::Mark('/'),
        Self::Mark(':'),
        Self::Mark('|'),
        Self::Mark(' '),
        Self::Mark('-'),
        Self::Width(1),
        Self::Width(2),
        Self::Width(3),
        Self::Dose,
    ];

    pub fn split(self, cell: &str) -> Option<(&str, &str)> {
        match self {
            Self::Mark(mark) => {
                let (first, second) = cell.split_once(mark)?;
                // "No call" is not two alleles, and neither is a date or -1.
                let words = cell.len() > 4 && !cell.bytes().any(|byte| b"0123456789/:|".contains(&byte));
                let bare_sign = mark == '-' && first.is_empty();
                (!words && !bare_sign && !second.contains(mark)).then(|| (first.trim(), second.trim()))
            }
            Self::Dose => [("1", "1"), ("1", "2"), ("2", "2")].get(cell.parse::<usize>().ok()?).copied(),
            Self::Width(width) => {
                let letters =
                    cell.len() == 2 && cell.bytes().all(|byte| b"ACGTBXYID-".contains(&byte.to_ascii_uppercase()));
                let fits = cell.len() <= 2 * width && (is_digits(cell) || (letters && width == 1));
                fits.then(|| cell.split_at(cell.len().saturating_sub(width)))
            }
        }
    }
}

/// A sample of fish at what may be a locus.
#[derive(Default)]
pub struct Copies<'a> {
    /// Each value, and how often it comes first and second.
    pub values: Vec<(&'a str, [f64; 2])>,
    pub whole: f64,
    pub halves: f64,
    pub alike: f64,
}

impl<'a> Copies<'a> {
    /// A missing copy is empty or zero.
    pub fn add(&mut self, first: &'a str, second: &'a str) {
        let pair = [bare(first), bare(second)];
        for (side, name) in pair.into_iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            let at = self.values.iter().position(|known| known.0.eq_ignore_ascii_case(name)).unwrap_or_else(|| {
                self.values.push((name, [0.0; 2]));
                self.values.len() - 1
            });
            self.values[at].1[side] += 1.0;
        }
        match pair.map(str::is_empty) {
            [false, false] => {
                self.whole += 1.0;
                self.alike += f64::from(pair[0].eq_ignore_ascii_case(pair[1]));
            }
            [true, true] => {}
            _ => self.halves += 1.0,
        }
    }

    /// The homozygotes that random mating would give. Mixing populations only adds to them.
    pub fn expected(&self) -> f64 {
        let all = (2.0 * self.whole + self.halves).max(1.0);
        self.whole * self.values.iter().map(|(_, [first, second])| ((first + second) / all).powi(2)).sum::<f64>()
    }

    /// The log-likelihood ratio against a locus, where under half the expected homozygotes are there.
    pub fn shortfall(&self) -> f64 {
        let (expected, alike) = (self.expected(), self.alike);
        if 2.0 * alike >= expected { 0.0 } else { expected - alike - alike * (expected / alike.max(1.0)).ln() }
    }

    /// The copies on one side.
    pub fn on(&self, side: usize) -> f64 {
        self.values.iter().map(|value| value.1[side]).sum()
    }

    /// Whether the two sides have too few values in common. Even sorted alleles have about half.
    pub fn are_apart(&self) -> bool {
        let common: f64 = self.values.iter().map(|(_, [first, second])| first.min(*second)).sum();
        self.whole >= 20.0 && common < 0.2 * self.whole
    }
}
