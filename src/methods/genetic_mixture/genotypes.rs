//! The genotypes of one file, whatever its format.

use crate::error::{Error, Result, quoted};

/// A fish's alleles at one locus, numbered from 1 and in ascending order. Haploid is `[a, 0]`, and unscored `[0, 0]`.
pub(super) type Call = [u8; 2];

pub(super) const UNSCORED: Call = [0, 0];

pub(super) const HALF_MISSING: &str = "is half-missing, with one allele of two";
pub(super) const BOTH_OR_NEITHER: &str =
    "Give both alleles or neither, and one throughout at a haploid locus. 0, NA and a blank all mean missing.";

#[inline]
pub(super) fn ordered([a, b]: Call) -> Call {
    let (low, high) = (a.min(b), a.max(b));
    if low == 0 { [high, 0] } else { [low, high] }
}

#[derive(Clone, Default)]
pub(super) struct Locus {
    pub name: String,
    pub alleles: Vec<String>,
    pub haploid: bool,
    /// Each population's count of each allele, in a baseline that holds counts and no fish.
    pub tallies: Vec<Vec<f64>>,
}

impl Locus {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The allele's number, which is a new one if it has not been seen.
    pub fn allele(&mut self, name: &str) -> Result<u8> {
        let index = self.alleles.iter().position(|known| known == name).unwrap_or_else(|| {
            self.alleles.push(name.into());
            self.alleles.len() - 1
        });
        u8::try_from(index + 1).map_err(|_| {
            Error::new(format!("Locus {} has over 255 alleles.", quoted(&self.name)), "Check that it is a locus.")
        })
    }

    /// Such as "A/G".
    pub fn text(&self, call: Call) -> String {
        let names =
            call.iter().filter(|allele| **allele != 0).map(|&allele| &self.alleles[usize::from(allele) - 1][..]);
        if call == UNSCORED { "unscored".into() } else { names.collect::<Vec<_>>().join("/") }
    }
}

/// A population of the baseline, or a mixture.
#[derive(Clone)]
pub(super) struct Collection {
    pub name: String,
    pub group: Option<String>,
}

#[derive(Clone)]
pub(super) struct Fish {
    /// Empty where the file gives none.
    pub id: String,
    pub collection: usize,
    pub line: usize,
}

impl Fish {
    pub fn name(&self) -> String {
        if self.id.is_empty() { format!("line {}", self.line) } else { self.id.clone() }
    }
}

#[derive(Default)]
pub(super) struct Genotypes {
    pub table: &'static str,
    pub loci: Vec<Locus>,
    pub collections: Vec<Collection>,
    pub fish: Vec<Fish>,
    /// Fish by fish, each at every locus.
    pub calls: Vec<Call>,
    /// What was assumed or left out in reading the file.
    pub notes: Vec<String>,
}

impl Genotypes {
    pub fn of(&self, fish: usize) -> &[Call] {
        &self.calls[fish * self.loci.len()..][..self.loci.len()]
    }

    /// The fish of each collection.
    pub fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.collections.len()];
        for (index, fish) in self.fish.iter().enumerate() {
            members[fish.collection].push(index);
        }
        members
    }

    pub fn scored(&self, fish: usize) -> usize {
        self.of(fish).iter().filter(|call| call[0] != 0).count()
    }

    /// `problem` follows "Fish X at locus Y".
    pub fn error_at(&self, fish: usize, locus: usize, problem: &str, remedy: &str) -> Error {
        let (fish, locus) = (&self.fish[fish], &self.loci[locus].name);
        Error::new(format!("Fish {} at locus {} {problem}.", quoted(&fish.name()), quoted(locus)), remedy)
            .in_table(self.table)
            .at_row(fish.line)
    }

    pub fn keep_loci(&mut self, kept: &[bool]) {
        if kept.contains(&false) {
            let mut of_calls = kept.iter().cycle();
            self.calls.retain(|_| of_calls.next() == Some(&true));
            let mut of_loci = kept.iter();
            self.loci.retain(|_| of_loci.next() == Some(&true));
        }
    }

    /// Takes homozygotes as single alleles, which is how some formats hold a haploid locus.
    pub fn make_haploid(&mut self, locus: usize) -> Result<()> {
        for fish in 0..self.fish.len() {
            let call = &mut self.calls[fish * self.loci.len() + locus];
            if call[1] != 0 && call[1] != call[0] {
                return Err(self.error_at(
                    fish,
                    locus,
                    "has two alleles, but the locus is haploid",
                    "Correct the genotype.",
                ));
            }
            call[1] = 0;
        }
        self.loci[locus].haploid = true;
        Ok(())
    }
}
