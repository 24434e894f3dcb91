//! Rules that decide whether a new grid, the *candidate*, replaces an old one, the *incumbent*.

use super::Score;
use crate::support::random::Random;

#[derive(Clone, Copy)]
pub enum Acceptance {
    /// The candidate replaces the incumbent, however bad it is.
    Always(EvenIfWorse),
    /// The candidate must be better, or equally good if `takes_ties` is true.
    Better { takes_ties: bool },
    /// The Metropolis rule. The random number is above 0 and at most 1, and must not exceed exp(gain / temperature).
    Metropolis { temperature: f64, random_number: f64 },
}

/// Why a candidate is accepted without a comparison.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EvenIfWorse {
    /// The search always goes on from its newest grid.
    SearchGoesOn,
    /// The candidate is the incumbent, with its units made permutations again.
    Repaired,
    /// A migrant replaces one of the worst individuals of an island.
    Migrant,
    /// A restart replaces one of the worst individuals.
    Restart,
}

impl Acceptance {
    /// The Metropolis rule for one decision. It accepts every gain, and accepts a loss with the probability
    /// exp(−loss / temperature).
    #[inline(always)]
    pub fn metropolis(temperature: f64, random: &mut Random) -> Self {
        Self::Metropolis { temperature, random_number: 1.0 - random.uniform() }
    }

    #[inline(always)]
    pub fn allows(self, candidate: Score, incumbent: Score) -> bool {
        match self {
            Self::Always(_) => true,
            Self::Better { takes_ties } => candidate > incumbent || (takes_ties && candidate == incumbent),
            Self::Metropolis { temperature, random_number } => {
                // This form of the rule needs no division, so it also works at the temperature 0.
                let least_gain = temperature * random_number.ln();
                candidate.gain_over(incumbent) >= least_gain
            }
        }
    }
}
