//! For `#[serde(with = "rare")]`, on what no message of the page's first screen holds. See [`later`].

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::later;

pub fn serialize<T: Serialize, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    later(|| value.serialize(serializer))
}

pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    later(|| T::deserialize(deserializer))
}
