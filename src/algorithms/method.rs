//! Hides an algorithm's types, so that the rest of the program can hold any of them.

use anyhow::Result;

use super::journal::event::Pseudocode;
use super::param::Parameters;
use super::{Algorithm, Crowd, Derived, METHODS, Param, Readout, Search, Sockets, Value};
use crate::text;

/// An algorithm that has not started.
pub struct Method {
    pub name: &'static str,
    pub params: fn() -> &'static [Param],
    pub(super) start: fn(&[Value], &mut Search) -> Box<dyn Engine>,
    pub(super) check: fn(&[Value]) -> Result<()>,
    pub(super) give_way: fn(&[Value], &[Value]) -> Vec<Value>,
    pub(super) sockets: fn(&[Value]) -> Sockets,
    pub(super) derived: fn(&[Value]) -> Option<Derived>,
}

/// An algorithm under way, with its parameters.
pub trait Engine: Send {
    fn step(&mut self, search: &mut Search);
    fn tune(&mut self, values: &[Value]);
    fn rescore(&mut self, search: &mut Search);
    fn crowd(&self) -> Crowd<'_>;
    fn readouts(&self, search: &Search) -> Vec<Readout>;
    fn pseudocode(&self) -> Pseudocode;
    fn duplicate(&self) -> Box<dyn Engine>;
}

impl Method {
    pub(super) const fn of<A: Algorithm>(name: &'static str) -> Self {
        Self {
            name,
            params: A::Params::declared,
            start: |values, search| {
                let params = A::Params::from_values(values);
                Box::new(Running { algorithm: A::start(&params, search), params })
            },
            check: |values| A::check(&A::Params::from_values(values)),
            give_way: |values, before| {
                let mut params = A::Params::from_values(values);
                A::give_way(&mut params, &A::Params::from_values(before));
                params.to_values()
            },
            sockets: |values| A::sockets(&A::Params::from_values(values)),
            derived: |values| A::derived(&A::Params::from_values(values)),
        }
    }

    pub fn named(name: &str) -> Result<&'static Self> {
        let found = METHODS.iter().find(|method| method.name == name);
        found.ok_or_else(|| text::unknown("algorithm", name, METHODS.iter().map(|method| method.name)))
    }
}

#[derive(Clone)]
struct Running<A: Algorithm> {
    algorithm: A,
    params: A::Params,
}

impl<A: Algorithm> Engine for Running<A> {
    fn step(&mut self, search: &mut Search) {
        self.algorithm.step(&self.params, search);
    }

    fn tune(&mut self, values: &[Value]) {
        self.params = A::Params::from_values(values);
    }

    fn rescore(&mut self, search: &mut Search) {
        self.algorithm.rescore(search);
    }

    fn crowd(&self) -> Crowd<'_> {
        self.algorithm.crowd(&self.params)
    }

    fn readouts(&self, search: &Search) -> Vec<Readout> {
        self.algorithm.readouts(&self.params, search)
    }

    fn pseudocode(&self) -> Pseudocode {
        A::pseudocode(&self.params)
    }

    fn duplicate(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Engine> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}
