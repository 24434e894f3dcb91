//! A thread's Lua virtual machine, with its limits on work and memory.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use mlua::chunk::ChunkMode;
use mlua::debug::{Debug, DebugEvent};
use mlua::{AnyUserData, Function, HookTriggers, Lua, LuaOptions, StdLib, Table, Value, VmState};

use super::Hook;
use super::api::{self, GridHandle, RunArgument, ScoresHandle};
use super::call_state::{CHILD, CallState, MAX_GRIDS, SharedState};
use super::error::{ENVIRONMENT_CHUNK, ErrorKind, OUT_OF_MEMORY, RawError, SCRIPT_CHUNK};
use super::work::WorkLimit;
use crate::support::choice::Choice;

/// The most that a script may hold on to. Garbage does not count.
const MAX_LIVE_BYTES: usize = 8 << 20;
/// Where Lua is refused more memory. It leaves room for the garbage that Lua has not collected yet.
const MAX_TOTAL_BYTES: usize = 4 * MAX_LIVE_BYTES;
/// The limits are checked after this many instructions.
const CHECK_INTERVAL: u32 = 200;

thread_local! {
    static VM: RefCell<Option<Vm>> = const { RefCell::new(None) };
}

pub struct Vm {
    pub state: SharedState,
    /// The function of `environment.lua` that runs a script with new global variables, and returns them.
    run_in_environment: Function,
    grids: Vec<AnyUserData>,
    scores: AnyUserData,
    /// The last source that was compiled, and the result.
    compiled: Option<(String, Function)>,
    /// The function of each hook, in the order of [`Hook::ALL`].
    hooks: Vec<Option<Function>>,
    lua: Lua,
}

impl Vm {
    /// Works with this thread's VM. After an error the VM is thrown away, and the next call makes a new one.
    pub fn with<T>(work: impl FnOnce(&mut Self) -> Result<T, RawError>) -> Result<T, RawError> {
        VM.with_borrow_mut(|slot| {
            let vm = match slot {
                Some(vm) => vm,
                None => slot.insert(Self::new()?),
            };
            let result = work(vm);
            if result.is_err() {
                *slot = None;
            }
            result
        })
    }

    /// A VM of its own that holds this script, with the default values of its parameters.
    pub fn holding(source: &str) -> Result<Self, RawError> {
        let mut vm = Self::new()?;
        vm.load(source, Vec::new())?;
        Ok(vm)
    }

    fn new() -> mlua::Result<Self> {
        let lua = Lua::new_with(StdLib::MATH | StdLib::STRING | StdLib::TABLE, LuaOptions::default())?;
        let state = Rc::new(RefCell::new(CallState::new()));
        let environment = lua.load(include_str!("environment.lua")).set_name(format!("={ENVIRONMENT_CHUNK}"));
        let run_in_environment = environment.call(api::host_functions(&lua, &state)?)?;
        let mut grids = Vec::new();
        for slot in 0..MAX_GRIDS {
            grids.push(lua.create_userdata(GridHandle { state: Rc::clone(&state), slot })?);
        }
        let scores = lua.create_userdata(ScoresHandle { state: Rc::clone(&state) })?;
        lua.set_memory_limit(MAX_TOTAL_BYTES)?;
        Ok(Self { state, run_in_environment, grids, scores, compiled: None, hooks: Vec::new(), lua })
    }

    /// Starts the script again: it runs the code outside the functions, with new variables.
    pub fn load(&mut self, source: &str, param_values: Vec<(String, f64)>) -> Result<(), RawError> {
        let script = self.compile(source)?;
        self.hooks.clear();
        self.state.borrow_mut().param_values = param_values;
        self.state.borrow_mut().hook = None;
        // This also restarts Lua's count of instructions, so that earlier runs of the thread have no effect on it.
        self.enforce_limits(None)?;
        let globals: Table = self.run_with_line_of_error(|| {
            self.state.borrow_mut().params.clear();
            Ok(self.run_in_environment.call(&script)?)
        })?;
        for hook in Hook::ALL {
            let value: Value = globals.raw_get(hook.name())?;
            self.hooks.push(value.as_function().cloned());
        }
        Ok(())
    }

    fn compile(&mut self, source: &str) -> mlua::Result<Function> {
        if let Some((compiled_source, function)) = &self.compiled
            && compiled_source == source
        {
            return Ok(function.clone());
        }
        // As in Lua's own program, a first line of `#!` is skipped.
        let comment = if source.starts_with("#!") { "--" } else { "" };
        // The script gets its global variables as an argument. No line break is added, so lines keep their numbers.
        let code = format!("local _ENV = ...; {comment}{source}");
        let chunk = self.lua.load(code).set_name(format!("={SCRIPT_CHUNK}")).set_mode(ChunkMode::Text);
        let function = chunk.set_environment(self.lua.create_table()?).into_function()?;
        self.compiled = Some((source.into(), function.clone()));
        Ok(function)
    }

    pub fn function_of(&self, hook: Hook) -> Option<&Function> {
        self.hooks.get(hook as usize)?.as_ref()
    }

    /// Calls a hook. `prepare` fills in what the hook sees, and `read` checks what it has done and returned.
    pub fn call<T>(
        &self,
        hook: Hook,
        parent_count: usize,
        prepare: impl Fn(&mut CallState),
        read: impl Fn(&CallState, &Value) -> Result<T, RawError>,
    ) -> Result<T, RawError> {
        let Some(function) = self.function_of(hook) else {
            return Err(RawError::new(format!(
                "{} must be defined whatever the parameters are",
                hook.name()
            )));
        };
        self.state.borrow_mut().hook = Some(hook);
        let child = &self.grids[CHILD];
        let parents = &self.grids[CHILD + 1..][..parent_count];
        let result = self.run_with_line_of_error(|| {
            prepare(&mut self.state.borrow_mut());
            let returned = match hook {
                Hook::Mutate | Hook::Objective => function.call(child)?,
                Hook::Cross => function.call((child, parents.first(), parents.get(1), parents.get(2)))?,
                Hook::Select => function.call(&self.scores)?,
                Hook::Adapt => function.call(RunArgument { state: Rc::clone(&self.state) })?,
            };
            read(&self.state.borrow(), &returned)
        });
        result.map_err(|error| RawError { line: error.line.or(function.info().line_defined), ..error })
    }

    /// Runs some of the script. Lua names no line for a wrong return value, for a lack of memory, or after a tail
    /// call. Such a call is made once more and followed line by line, to see where it fails.
    fn run_with_line_of_error<T>(&self, run: impl Fn() -> Result<T, RawError>) -> Result<T, RawError> {
        self.state.borrow_mut().limit = WorkLimit::default();
        let mut error = match run() {
            Ok(result) => return Ok(result),
            Err(error) => error,
        };
        if error.line.is_none() || error.kind == ErrorKind::AfterTailCall {
            // What the first call has left behind must not count against the second.
            self.lua.gc_collect()?;
            let last_line = Rc::new(Cell::new(None));
            self.enforce_limits(Some(Rc::clone(&last_line)))?;
            self.state.borrow_mut().limit = WorkLimit::default();
            if run().is_err_and(|again| again.cause == error.cause) {
                error.line = last_line.get();
            }
        }
        Err(error)
    }

    /// Has Lua check the limits as it runs, and note each line of the script in `last_line` if that is given.
    fn enforce_limits(&self, last_line: Option<Rc<Cell<Option<usize>>>>) -> mlua::Result<()> {
        let mut triggers = HookTriggers::new().every_nth_instruction(CHECK_INTERVAL);
        triggers.every_line = last_line.is_some();
        let state = Rc::clone(&self.state);
        self.lua.set_global_hook(triggers, move |lua: &Lua, frame: &Debug| {
            if frame.event() == DebugEvent::Count {
                check_limits(lua, &mut state.borrow_mut().limit).map_err(|error| with_line(lua, error))?;
            } else if let Some(last_line) = &last_line
                && let Some(line) = api::line_in_script(frame)
            {
                last_line.set(Some(line));
            }
            Ok(VmState::Continue)
        })
    }
}

/// An error that interrupts the script gets no traceback, so its line is put into its message, as Lua does.
fn with_line(lua: &Lua, error: mlua::Error) -> mlua::Error {
    match api::current_line(lua) {
        Some(line) => mlua::Error::runtime(format!("{SCRIPT_CHUNK}:{line}: {}", RawError::from(error).cause)),
        None => error,
    }
}

fn check_limits(lua: &Lua, limit: &mut WorkLimit) -> mlua::Result<()> {
    limit.charge(CHECK_INTERVAL as usize)?;
    limit.check_clock()?;
    if lua.used_memory() > MAX_LIVE_BYTES {
        lua.gc_collect()?;
        if lua.used_memory() > MAX_LIVE_BYTES {
            return Err(mlua::Error::runtime(OUT_OF_MEMORY));
        }
    }
    Ok(())
}
