//! Parameters, each declared once. The panel, `--set`, presets, sweeps and the reference follow from that.

mod candidates;
mod domain;
mod written;

use std::fmt;

pub use domain::{Direction, Domain, round_off};
pub use written::{Written, WrittenMap};

use super::Restart;
use crate::support::choice::Choice;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Count(usize),
    Switch(bool),
    Choice(&'static str),
}

/// When a change takes effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// It takes effect at the next step.
    Live,
    /// The run must begin again.
    AtStart,
}

#[derive(Clone)]
pub struct Param {
    pub name: String,
    pub help: String,
    pub default: Value,
    pub timing: Timing,
    pub domain: Domain,
    /// Whether the other values leave it any effect.
    pub applies: fn(&[Value]) -> bool,
}

/// An algorithm's parameters as a struct. [`parameters!`] implements it.
pub trait Parameters: Clone + Send {
    const HAS_RESTARTS: bool = false;

    fn declared() -> &'static [Param];
    /// The values must be one for each declared parameter, each from its domain.
    fn from_values(values: &[Value]) -> Self;
    fn to_values(&self) -> Vec<Value>;

    /// Whether the cells that have only one possible digit are filled in before the search.
    fn propagates(&self) -> bool {
        false
    }

    fn restart(&self) -> Restart {
        Restart::NEVER
    }
}

/// The type of a field of [`Parameters`].
pub trait Field: Copy {
    fn to_value(self) -> Value;
    fn from_value(value: Value) -> Option<Self>;
}

/// Declares a struct of parameters.
///
/// Each field reads `name: Type = default, timing, domain;`, and its doc comment is its help on screen. A field may
/// end in `, if |params| condition` if it has an effect only with certain other values. It is hidden otherwise.
///
/// `pub struct Params with propagate` adds the parameter `propagate`, and `with restarts` adds the three parameters of
/// [`Restart`]. `with propagate and restarts` adds both. A search that holds one grid writes `restarts of one grid`,
/// which hides `restart-share`.
macro_rules! parameters {
    (pub struct $params:ident with propagate $(and $($more:ident)+)? { $($fields:tt)+ } $($methods:tt)*) => {
        $crate::search::param::parameters! {
            pub struct $params $(with $($more)+)? {
                $($fields)+
                /// Before the search, fill in every cell that has only one possible digit.
                propagate: bool = false, AtStart, Domain::Switch;
            }

            fn propagates(&self) -> bool {
                self.propagate
            }

            $($methods)*
        }
    };
    (pub struct $params:ident with restarts { $($fields:tt)+ } $($methods:tt)*) => {
        $crate::search::param::parameters!(@restarts $params, true, { $($fields)+ } $($methods)*);
    };
    (pub struct $params:ident with restarts of one grid { $($fields:tt)+ } $($methods:tt)*) => {
        $crate::search::param::parameters!(@restarts $params, false, { $($fields)+ } $($methods)*);
    };
    (@restarts $params:ident, $has_population:literal, { $($fields:tt)+ } $($methods:tt)*) => {
        $crate::search::param::parameters! {
            pub struct $params {
                $($fields)+
                /// The search restarts after this many generations or steps without improvement. With 0 it never does.
                restart_after: usize = 0, Live, Domain::count(0, 1_000_000);
                /// The fraction of the population that a restart replaces, worst first. A small one gives random immigrants.
                restart_share: f64 = 1.0, Live, Domain::FRACTION, if |p| p.restart_after > 0 && $has_population;
                /// A restart gives each grid this many mutations. With 0 it replaces the grid by a random one.
                kick: usize = 0, Live, Domain::count(0, 1000), if |p| p.restart_after > 0;
            }

            const HAS_RESTARTS: bool = true;

            fn restart(&self) -> $crate::search::Restart {
                $crate::search::Restart { after: self.restart_after, fraction: self.restart_share, kick: self.kick }
            }

            $($methods)*
        }
    };
    (pub struct $params:ident { $(
        #[doc = $help:literal]
        $field:ident: $type:ty = $default:expr, $timing:ident, $domain:expr $(, if |$others:ident| $applies:expr)?;
    )+ } $($methods:tt)*) => {
        #[derive(Clone)]
        pub struct $params {
            $($field: $type,)+
        }

        const _: () = {
            use $crate::search::param::{Field, Param, Parameters, Timing, Value};

            static DECLARED: std::sync::LazyLock<Vec<Param>> = std::sync::LazyLock::new(|| vec![$(Param {
                name: stringify!($field).replace('_', "-"),
                help: $help.trim_ascii().into(),
                default: <$type>::to_value($default),
                timing: Timing::$timing,
                domain: $domain,
                applies: |_values| true $(&& { let $others = $params::from_values(_values); $applies })?,
            }),+]);

            impl Parameters for $params {
                fn declared() -> &'static [Param] {
                    &DECLARED
                }

                fn from_values(values: &[Value]) -> Self {
                    let mut values = values.iter().copied();
                    Self { $($field: values.next().and_then(Field::from_value).unwrap_or($default),)+ }
                }

                fn to_values(&self) -> Vec<Value> {
                    vec![$(self.$field.to_value()),+]
                }

                $($methods)*
            }
        };
    };
}
pub(crate) use parameters;

macro_rules! plain_field {
    ($type:ty, $variant:ident) => {
        impl Field for $type {
            fn to_value(self) -> Value {
                Value::$variant(self)
            }

            fn from_value(value: Value) -> Option<Self> {
                if let Value::$variant(inner) = value { Some(inner) } else { None }
            }
        }
    };
}
plain_field!(f64, Number);
plain_field!(usize, Count);
plain_field!(bool, Switch);

impl<C: Choice> Field for C {
    fn to_value(self) -> Value {
        Value::Choice(self.name())
    }

    fn from_value(value: Value) -> Option<Self> {
        if let Value::Choice(name) = value { Self::named(name) } else { None }
    }
}

impl Value {
    /// A switch or a choice is no number.
    pub fn as_number(self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number),
            Self::Count(count) => Some(count as f64),
            Self::Switch(_) | Self::Choice(_) => None,
        }
    }

    /// The value for the screen. A long number, such as a script works out, is rounded to three significant digits.
    pub fn short(self) -> String {
        const MAX_LEN: usize = 5;
        match self {
            Self::Number(number) if self.to_string().len() > MAX_LEN && number.abs() < 100.0 => {
                Self::Number(format!("{number:.2e}").parse().unwrap_or(number)).to_string()
            }
            Self::Number(number) => Self::Number((number * 1000.0).round() / 1000.0).to_string(),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            // Two decimals, unless that would hide some.
            Self::Number(number) if format!("{number:.2}").parse() == Ok(number) => {
                f.pad(&format!("{number:.2}"))
            }
            Self::Number(number) => f.pad(&number.to_string()),
            Self::Count(count) => f.pad(&count.to_string()),
            Self::Switch(on) => f.pad(if on { "on" } else { "off" }),
            Self::Choice(name) => f.pad(name),
        }
    }
}

impl Param {
    /// The help for a value: a choice's own line, or else the parameter's.
    pub fn help_for(&self, value: Value) -> &str {
        let Domain::Choice(labels) = &self.domain else { return &self.help };
        labels.iter().find(|label| Value::Choice(label.name) == value).map_or(&self.help, |label| label.help)
    }
}
