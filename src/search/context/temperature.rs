//! Operations that change the temperature of simulated annealing.

use super::SearchContext;
use crate::search::trace::{Details, EventKind};

impl SearchContext {
    pub fn cool(&mut self, temperature: &mut f64, factor: f64) {
        let before = *temperature;
        *temperature *= factor;
        self.record(|trace| trace.add(EventKind::ChangeTemperature, Details::Cooling { before, factor }));
    }

    pub fn reheat(&mut self, temperature: &mut f64, after: f64) {
        let before = std::mem::replace(temperature, after);
        self.record(|trace| trace.add(EventKind::ChangeTemperature, Details::Reheating { before, after }));
    }
}
