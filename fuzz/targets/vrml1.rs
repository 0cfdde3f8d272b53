//! Fuzzes the reader of VRML 1.0.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| vantage_fuzz::exercise("#VRML V1.0 ascii\n", bytes));
