//! Any bytes as a DIGGS file. The declaration sends them all to its reader.

#![no_main]

libfuzzer_sys::fuzz_target!(|xml: &[u8]| {
    uscs_fuzz::read_to_end(&[b"<?xml version=\"1.0\"?>", xml].concat());
});
