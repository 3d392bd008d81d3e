//! The passes over every call of a file, which is fish by fish, each at every locus.

use super::counts::Call;

pub fn ordered([a, b]: Call) -> Call {
    let (low, high) = (a.min(b), a.max(b));
    if low == 0 { [high, 0] } else { [low, high] }
}

pub fn scored(calls: &[Call]) -> usize {
    calls.iter().filter(|call| call[0] != 0).count()
}

/// For each locus, the fish with one allele, with two alike, and with two different.
pub fn kinds(calls: &[Call], loci: usize) -> Vec<[usize; 3]> {
    let mut kinds = vec![[0; 3]; loci];
    for calls in calls.chunks(loci.max(1)) {
        for (kinds, &[first, second]) in kinds.iter_mut().zip(calls) {
            kinds[usize::from(second != 0) * (1 + usize::from(first != second))] += usize::from(first != 0);
        }
    }
    kinds
}

/// Adds a fish's calls for as long as both alleles are single characters that have a number in `numbers`.
/// `pairs` has each locus's first cell, where it has two. Gives how many loci that was.
pub fn add_known(calls: &mut Vec<Call>, cells: &[&[u8]], pairs: &[Option<usize>], numbers: &[[u8; 256]]) -> usize {
    let known = |(first, numbers): (&Option<usize>, &[u8; 256])| match cells.get((*first)?..)? {
        [[one], [other], ..] => {
            Some([numbers[usize::from(*one)], numbers[usize::from(*other)]]).filter(|[a, b]| *a != 0 && *b != 0)
        }
        _ => None,
    };
    let before = calls.len();
    calls.extend(pairs.iter().zip(numbers).map_while(known).map(ordered));
    calls.len() - before
}

/// For each allele of one locus, its homozygotes and its heterozygotes.
pub fn carriers(calls: &[Call], loci: usize, locus: usize) -> [[u32; 2]; 256] {
    let mut seen = [[0; 2]; 256];
    for &[first, second] in calls.iter().skip(locus).step_by(loci).filter(|call| call[1] != 0) {
        seen[usize::from(first)][usize::from(first != second)] += 1;
        seen[usize::from(second)][1] += u32::from(first != second);
    }
    seen
}
