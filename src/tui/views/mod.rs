//! The views. Each lists itself, so a new one takes a folder and a line here.

mod crossover;
mod generation;
mod lessons;
mod map;
mod population;
mod race;
mod run;
