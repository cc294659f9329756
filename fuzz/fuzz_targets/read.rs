//! Any bytes as a laboratory's file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    uscs_fuzz::read_to_end(bytes);
});
