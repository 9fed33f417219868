//! The same radio, on a runtime of its own.

use std::future::poll_fn;
use std::io;
use std::ops::{Deref, DerefMut};
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use monp_net::Interface;
use tokio::runtime::{Builder, Runtime};
use tokio::sync::Notify;

use super::News;
use crate::Profile;

/// A [`tokio::Radio`](super::tokio::Radio) for code that is not async, with all its calls.
///
/// It sends, receives and keeps time only inside [`wait`](Self::wait).
///
/// Needs the feature `blocking`.
#[derive(Debug)]
pub struct Radio {
    radio: super::tokio::Radio,
    waker: Waker,
    runtime: Runtime,
}

/// Ends a [`Radio::wait`] from another thread, as when that has a command for the radio.
///
/// Needs the feature `blocking`.
#[derive(Clone, Debug)]
pub struct Waker(Arc<Notify>);

impl Waker {
    /// Ends the wait that is going on, or else the next one.
    pub fn wake(&self) {
        self.0.notify_one();
    }
}

impl Radio {
    /// See [`tokio::Radio::bind`](super::tokio::Radio::bind).
    ///
    /// # Errors
    /// If the profile is out of range, the host does not have the address, or the port is in use.
    pub fn bind(profile: Profile, interface: Interface) -> io::Result<Self> {
        let runtime = Builder::new_current_thread().enable_all().build()?;
        let radio = runtime.block_on(async { super::tokio::Radio::bind(profile, interface) })?;
        Ok(Self { radio, waker: Waker(Arc::default()), runtime })
    }

    /// A handle for another thread.
    pub fn waker(&self) -> Waker {
        self.waker.clone()
    }

    /// Runs the radio until it has something to tell. It gives none after `patience`, or when woken.
    ///
    /// # Errors
    /// If a socket can no longer receive.
    ///
    /// # Panics
    /// Inside an async runtime.
    pub fn wait(&mut self, patience: Option<Duration>) -> io::Result<Option<News>> {
        let mut next = pin!(self.radio.next());
        let mut woken = pin!(async {
            // The runtime looks at the sockets first, so that a stream of wakes starves none.
            tokio::task::yield_now().await;
            self.waker.0.notified().await;
        });
        let either = poll_fn(|cx| match next.as_mut().poll(cx) {
            Poll::Ready(news) => Poll::Ready(news.map(Some)),
            Poll::Pending => woken.as_mut().poll(cx).map(|()| Ok(None)),
        });
        let patience = patience.unwrap_or(Duration::MAX);
        // A timeout can be made only inside the runtime.
        let outcome = self.runtime.block_on(async { tokio::time::timeout(patience, either).await });
        outcome.unwrap_or(Ok(None))
    }
}

impl Deref for Radio {
    type Target = super::tokio::Radio;

    fn deref(&self) -> &Self::Target {
        &self.radio
    }
}

impl DerefMut for Radio {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.radio
    }
}
