//! With the `serde` feature, each container has the format of what it holds, at any depth.

use crate::{Array, Shared, Str, stack};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

macro_rules! transparent {
    ($($container:ident $(<$item:ident>)? as $owned:ty;)*) => {$(
        impl<$($item: Serialize)?> Serialize for $container<$($item)?> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                stack::guard(|| (**self).serialize(serializer))
            }
        }

        impl<'de, $($item: Deserialize<'de>)?> Deserialize<'de> for $container<$($item)?> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                stack::guard(|| <$owned>::deserialize(deserializer).map(Self::from))
            }
        }
    )*};
}

transparent! {
    Array<T> as Vec<T>;
    Shared<T> as T;
    Str as String;
}
