//! Fits against closed forms, a textbook filter, and the values that counts were simulated from.

mod coverage;
mod exact;
mod layouts;
mod outlook;
mod search;
mod support;
mod warnings;
