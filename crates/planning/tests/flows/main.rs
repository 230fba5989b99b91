//! The vehicle that a flow carries, against published figures, Zermelo's equation, and a plain integration of its tracks.

mod common;
mod properties;
mod quickest;
