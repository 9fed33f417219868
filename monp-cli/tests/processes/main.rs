//! The tests that need `monp` as a real process. They are one program, which is quicker to build.

mod help;
#[cfg(target_os = "linux")]
mod memory;
#[cfg(target_os = "linux")]
mod outputs;
#[cfg(target_os = "linux")]
mod peer;
#[cfg(target_os = "linux")]
mod prompt;
#[cfg(target_os = "linux")]
mod radio_tests;
#[cfg(target_os = "linux")]
mod signals;
mod streams;
