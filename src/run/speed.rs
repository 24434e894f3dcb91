//! How fast a run plays on screen.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use anyhow::{Context, Error, Result};

use crate::search::Direction;
use crate::support::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Speed {
    StepsASecond(u32),
    Max,
}

impl Speed {
    /// The speeds that `+` and `-` step through, below full speed.
    const LADDER: [u32; 13] = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000];

    pub(super) fn next(self, direction: Direction) -> Self {
        let current = if let Self::StepsASecond(rate) = self { rate } else { u32::MAX };
        let mut ladder = Self::LADDER.into_iter();
        match direction {
            Direction::Next => ladder.find(|&rate| rate > current).map_or(Self::Max, Self::StepsASecond),
            Direction::Previous => Self::StepsASecond(ladder.rfind(|&rate| rate < current).unwrap_or(1)),
        }
    }

    pub(super) fn interval(self) -> Duration {
        match self {
            Self::StepsASecond(rate) => Duration::from_secs(1) / rate.max(1),
            Self::Max => Duration::ZERO,
        }
    }
}

impl FromStr for Speed {
    type Err = Error;

    fn from_str(written: &str) -> Result<Self> {
        if written.eq_ignore_ascii_case("max") {
            return Ok(Self::Max);
        }
        let rate = written.parse().ok().filter(|&rate| rate > 0);
        rate.map(Self::StepsASecond).context("give a whole number of steps a second, from 1, or max")
    }
}

impl fmt::Display for Speed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::StepsASecond(rate) => write!(f, "speed {}/s", text::grouped(rate.into())),
            Self::Max => f.write_str("full speed"),
        }
    }
}
