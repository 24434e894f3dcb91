//! A shard is one of several equal parts of an experiment, so that several computers can share the work.

use std::str::FromStr;

use anyhow::{Error, Result, bail};

use super::record::Version;

#[derive(Clone, Copy, Debug)]
pub struct Shard {
    /// Which part this is, counted from 1.
    number: usize,
    count: usize,
    /// Version 1 of the result file divides the runs in its own way, and all shards must use the same way.
    version: Version,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1, version: Version::Four };

    pub fn for_file_of(self, version: Version) -> Self {
        Self { version, ..self }
    }

    /// Whether this shard holds a run, given by the positions of its seed and of its configuration.
    ///
    /// The shards take the runs in turn. Each seed starts one configuration later than the seed before, so that every
    /// shard gets some runs of every configuration.
    pub fn holds(self, seed_index: usize, configuration_index: usize, configurations: usize) -> bool {
        let turn = match self.version {
            Version::One => configuration_index + seed_index,
            Version::Two | Version::Four => {
                seed_index * configurations + (configuration_index + seed_index) % configurations
            }
        };
        turn % self.count == self.number - 1
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(written: &str) -> Result<Self> {
        if let Some((number, count)) = written.split_once('/')
            && let Ok(number) = number.parse()
            && let Ok(count) = count.parse()
            && (1..=count).contains(&number)
        {
            return Ok(Self { number, count, ..Self::WHOLE });
        }
        bail!("write I/N with I from 1 to N, as in 2/8")
    }
}
