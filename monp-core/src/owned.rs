use alloc::vec::Vec;

use bytes::Bytes;

/// Ends a value's borrow of the input, so that it can be kept or sent to another thread.
///
/// The derives implement this. A hand-written [`IeValue`](trait@crate::IeValue) needs it only if it has a lifetime.
pub trait IntoOwned: Sized {
    /// The same type with the lifetime `'static`.
    type Owned: 'static;

    /// Shares the octets that lie inside `source`, and copies any others that are borrowed.
    fn into_shared(self, source: &Bytes) -> Self::Owned;

    /// Copies the octets that are borrowed.
    #[inline]
    fn into_owned(self) -> Self::Owned {
        self.into_shared(&Bytes::new())
    }
}

impl<T: IntoOwned> IntoOwned for Option<T> {
    type Owned = Option<T::Owned>;

    #[inline]
    fn into_shared(self, source: &Bytes) -> Self::Owned {
        self.map(|value| value.into_shared(source))
    }
}

impl<T: IntoOwned> IntoOwned for Vec<T> {
    type Owned = Vec<T::Owned>;

    fn into_shared(self, source: &Bytes) -> Self::Owned {
        self.into_iter().map(|value| value.into_shared(source)).collect()
    }
}
