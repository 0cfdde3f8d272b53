//! Fuzzes the reader of VRML97 and Classic X3D.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| vantage_fuzz::exercise("#X3D V4.0 utf8\n", bytes));
