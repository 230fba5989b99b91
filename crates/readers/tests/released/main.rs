//! Names every released item of `lull-core` and `lull-readers` with its types. A type of `lull-planning`
//! that these crates do not re-export is left for the compiler to infer.
//!
//! The compiler does the checking: if this stops building, a user's program may too. So add to it at each
//! release, and never change a line. Items that are hidden from the docs are not released.
#![allow(dead_code, reason = "the functions are only compiled")]
#![allow(deprecated, reason = "an old name must go on working")]
#![allow(clippy::type_complexity, reason = "each type is written out as a user would meet it")]

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use lull_core::reading::{Bytes, Reading};
use lull_core::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// A struct has these fields. With no `..` it has no others, so users can write it out.
macro_rules! fields {
    ($name:ident { $($field:ident: $kind:ty),+ }) => {
        _ = |$($field: $kind),+| $name { $($field),+ };
    };
    ($name:ident { $($field:ident: $kind:ty,)+ .. }) => {
        $(let _: fn(&mut $name) -> &mut $kind = |value| &mut value.$field;)+
    };
}

macro_rules! implements {
    ($name:ty: $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        check::<$name>();
    }};
}

/// What a type has unless a private field takes it away.
trait AutoTraits: Send + Sync + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

fn yields<Item>(_: impl Iterator<Item = Item>) {}

mod exports;
mod planners;
mod roads;
mod scenarios;
mod scoring;
mod study;
mod tables;
