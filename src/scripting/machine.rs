//! A thread's Lua state, with its limits.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use mlua::chunk::ChunkMode;
use mlua::debug::Debug;
use mlua::{AnyUserData, Function, HookTriggers, Lua, LuaOptions, StdLib, Table, Value, VmState};

use super::Hook;
use super::allowance::{Allowance, TICK};
use super::api::{self, GridHandle, Scores, Shared};
use super::bench::{Bench, Declared};
use super::error::{CHUNK, Mishap, is_out_of_memory};
use crate::support::choice::Choice;

const MEMORY: usize = 8 << 20;

thread_local! {
    static MACHINE: RefCell<Option<Machine>> = const { RefCell::new(None) };
}

pub struct Machine {
    pub bench: Shared,
    instantiate: Function,
    grids: Vec<AnyUserData>,
    scores: AnyUserData,
    /// The last text that was compiled.
    compiled: Option<(String, Function)>,
    /// One for each part.
    functions: Vec<Option<Function>>,
    lua: Lua,
}

impl Machine {
    /// Works with this thread's machine. One that has had a mishap is thrown away.
    pub fn with<T>(work: impl FnOnce(&mut Self) -> Result<T, Mishap>) -> Result<T, Mishap> {
        MACHINE.with_borrow_mut(|own| {
            let machine = match own {
                Some(machine) => machine,
                None => own.insert(Self::new()?),
            };
            work(machine).inspect_err(|_| *own = None)
        })
    }

    /// The parts that a text defines, and its parameters.
    pub fn survey(text: &str) -> Result<(Vec<Hook>, Vec<Declared>), Mishap> {
        let mut machine = Self::new()?;
        machine.load(text, Vec::new())?;
        let hooks = Hook::ALL.iter().copied().filter(|&hook| machine.functions[hook as usize].is_some());
        Ok((hooks.collect(), machine.bench.borrow().declared.clone()))
    }

    fn new() -> mlua::Result<Self> {
        let lua = Lua::new_with(StdLib::MATH | StdLib::STRING | StdLib::TABLE, LuaOptions::default())?;
        let bench = Rc::new(RefCell::new(Bench::new()));
        let instantiate =
            lua.load(include_str!("sandbox.lua")).set_name("=sandbox").call(api::host(&lua, &bench)?)?;
        let grids = (0..4)
            .map(|slot| lua.create_userdata(GridHandle(Rc::clone(&bench), slot)))
            .collect::<mlua::Result<_>>()?;
        let scores = lua.create_userdata(Scores(Rc::clone(&bench)))?;
        lua.set_memory_limit(MEMORY)?;
        let machine = Self { bench, instantiate, grids, scores, compiled: None, functions: Vec::new(), lua };
        machine.watch(HookTriggers::new().every_nth_instruction(TICK), |_| ())?;
        Ok(machine)
    }

    /// Runs the top level anew, so that all that the script had kept is gone.
    pub fn load(&mut self, text: &str, values: Vec<(String, f64)>) -> Result<(), Mishap> {
        if self.compiled.as_ref().is_none_or(|(known, _)| known != text) {
            // On the script's first line, so that its lines keep their numbers.
            let chunk = self.lua.load(format!("local _ENV = ...; {text}")).set_name(format!("={CHUNK}"));
            let chunk = chunk.set_mode(ChunkMode::Text).set_environment(self.lua.create_table()?);
            self.compiled = Some((text.into(), chunk.into_function()?));
        }
        self.functions.clear();
        self.bench.borrow_mut().values = values;
        self.bench.borrow_mut().hook = None;
        let world: Table = self.guarded(|| {
            self.bench.borrow_mut().declared.clear();
            self.instantiate.call(self.compiled.as_ref().map(|(_, chunk)| chunk))
        })?;
        for hook in Hook::ALL {
            self.functions.push(world.raw_get::<Value>(hook.name())?.as_function().cloned());
        }
        Ok(())
    }

    /// Calls a part with the grid in hand and so many parents, or with the scores.
    pub fn call(&self, hook: Hook, parents: usize) -> Result<Value, Mishap> {
        let Some(Some(function)) = self.functions.get(hook as usize) else {
            return Err(Mishap::at(
                None,
                format!("{} must be defined whatever the parameters are", hook.name()),
            ));
        };
        self.bench.borrow_mut().hook = Some(hook);
        let grids = &self.grids;
        self.guarded(|| match hook {
            Hook::Select => function.call(&self.scores),
            Hook::Cross => {
                function.call((&grids[0], &grids[1], &grids[2], grids.get(3).filter(|_| parents > 2)))
            }
            Hook::Mutate | Hook::Objective => function.call(&grids[0]),
        })
    }

    pub fn first_line_of(&self, hook: Hook) -> Option<usize> {
        self.functions.get(hook as usize)?.as_ref()?.info().line_defined
    }

    fn guarded<T>(&self, call: impl Fn() -> mlua::Result<T>) -> Result<T, Mishap> {
        let attempt = || {
            self.bench.borrow_mut().allowance = Allowance::default();
            call()
        };
        attempt().map_err(|error| {
            if !is_out_of_memory(&error) {
                return error.into();
            }
            // Lua does not say where memory ran out, so the call is made once more and followed line by line.
            let last_line = Rc::new(Cell::new(None));
            let seen = Rc::clone(&last_line);
            let follow = move |frame: &Debug| seen.set(line_in_script(frame).or(seen.get()));
            _ = self.watch(HookTriggers::EVERY_LINE, follow).and_then(|()| attempt());
            Mishap { line: last_line.get(), ..error.into() }
        })
    }

    fn watch(&self, triggers: HookTriggers, look: impl Fn(&Debug) + 'static) -> mlua::Result<()> {
        let bench = Rc::clone(&self.bench);
        self.lua.set_hook(triggers, move |lua, frame| {
            look(frame);
            if bench.borrow_mut().allowance.spend() {
                Ok(VmState::Continue)
            } else {
                let line =
                    (0..20).find_map(|level| lua.inspect_stack(level, line_in_script).flatten()).unwrap_or(1);
                Err(mlua::Error::runtime(format!(
                    "{CHUNK}:{line}: it does not come to an end; is there an endless loop?"
                )))
            }
        })
    }
}

fn line_in_script(frame: &Debug) -> Option<usize> {
    frame.current_line().filter(|_| frame.source().short_src.is_some_and(|name| name == CHUNK))
}
