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
                passes_metropolis_rule(candidate.gain_over(incumbent), temperature, random_number)
            }
        }
    }
}

/// Whether gain ≥ temperature × ln(random number), which is the Metropolis rule without a division by the temperature.
#[inline(always)]
fn passes_metropolis_rule(gain: f64, temperature: f64, random_number: f64) -> bool {
    // A logarithm is slow. But ln(x) ≥ (x − 1) / x, which is enough to reject most losses. The margin covers rounding.
    const MARGIN: f64 = 1e-9;
    if gain * random_number < temperature * (random_number - 1.0) - MARGIN {
        return false;
    }
    gain >= 0.0 || gain >= temperature * random_number.ln()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;

    #[test]
    fn the_quick_rejection_never_changes_a_decision() {
        let mut random = Random::new(1);
        for _ in 0..100_000 {
            let gain = (random.uniform() - 0.8) * random.pick(&[1e-12, 0.01, 10.0]).unwrap();
            let temperature = random.uniform() * random.below(4) as f64;
            let random_number = 1.0 - random.uniform();
            let expected = gain >= temperature * random_number.ln();
            assert_eq!(passes_metropolis_rule(gain, temperature, random_number), expected);
        }
    }
}
