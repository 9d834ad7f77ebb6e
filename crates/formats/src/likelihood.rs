//! The rule by which one reading of a file is chosen over the others that fit it.

use crate::Error;

/// How well a reading that fits the whole file explains it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likelihood {
    /// It fits, but nobody would write that so.
    Odd,
    Plausible,
    /// It would hardly fit by chance.
    Clear,
    /// The file says so.
    Certain,
}

pub(crate) struct Candidate<R> {
    pub reading: R,
    pub likelihood: Likelihood,
    /// What it is, and the flag that asks for it.
    pub words: String,
}

/// The likeliest of the `candidates`. If two are as likely, neither is meant clearly enough.
pub(crate) fn choose<R>(mut candidates: Vec<Candidate<R>>) -> Result<Option<R>, Error> {
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.likelihood));
    match &candidates[..] {
        [one, other, ..] if one.likelihood == other.likelihood => {
            Err(Error::ambiguous(&one.words, &other.words))
        }
        _ => Ok(candidates
            .into_iter()
            .next()
            .filter(|best| best.likelihood > Likelihood::Odd)
            .map(|best| best.reading)),
    }
}
