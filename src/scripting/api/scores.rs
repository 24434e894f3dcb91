//! The list of scores that `select` chooses among.

use mlua::{MetaMethod, UserData, UserDataMethods, Value};

use super::values::{enter, fail, index_from};
use crate::scripting::call_state::SharedState;

pub struct ScoresHandle {
    pub state: SharedState,
}

impl UserData for ScoresHandle {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Len, |_, this, ()| Ok(enter(&this.state)?.scores.len()));
        methods.add_meta_method(MetaMethod::ToString, |_, _, ()| Ok("scores"));
        methods.add_meta_method(MetaMethod::Index, |_, this, individual: Value| {
            let state = enter(&this.state)?;
            let score = state.scores[index_from("an individual", &individual, state.scores.len())?];
            Ok(if score.fract() == 0.0 { Value::Integer(score as i64) } else { Value::Number(score) })
        });
        methods.add_meta_method(MetaMethod::NewIndex, |_, _, ()| {
            fail::<()>("the scores cannot be changed; copy them to a table")
        });
    }
}
