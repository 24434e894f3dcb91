//! Rules that decide whether a new grid, the *candidate*, replaces an old one, the *incumbent*.

use super::Score;

#[derive(Clone, Copy)]
pub enum Acceptance {
    /// The candidate replaces the incumbent, however bad it is.
    Always(EvenIfWorse),
    /// The candidate must be better, or equally good if `takes_ties` is true.
    Better { takes_ties: bool },
    /// The same rule as `Better`, between a particle's new position and its personal best.
    PersonalBest { takes_ties: bool },
    /// The candidate must be no worse, after this penalty is taken from its fitness.
    Penalised { penalty: u32 },
    /// The Metropolis rule. The random number is above 0 and at most 1, and must not exceed exp(gain / temperature).
    Metropolis { temperature: f64, random_number: f64 },
}

/// Why a candidate is accepted without a comparison.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EvenIfWorse {
    /// A particle always moves to its new position.
    ParticleMoves,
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
    #[inline(always)]
    pub fn allows(self, candidate: Score, incumbent: Score) -> bool {
        match self {
            Self::Always(_) => true,
            Self::Better { takes_ties } | Self::PersonalBest { takes_ties } => {
                candidate > incumbent || (takes_ties && candidate == incumbent)
            }
            Self::Penalised { penalty } => {
                // A script's objective has a scale of its own, so no gain in it can pay a penalty.
                let can_pay = penalty == 0 || candidate.objective().is_none();
                can_pay && candidate.gain_over(incumbent) >= f64::from(penalty)
            }
            Self::Metropolis { temperature, random_number } => {
                // This form of the rule needs no division, so it also works at the temperature 0.
                let least_gain = temperature * random_number.ln();
                candidate.gain_over(incumbent) >= least_gain
            }
        }
    }
}
