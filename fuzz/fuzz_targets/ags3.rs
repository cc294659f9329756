//! Any bytes as the groups of an AGS3 file.

#![no_main]

libfuzzer_sys::fuzz_target!(|groups: &[u8]| {
    uscs_fuzz::read_to_end(&[b"\"**PROJ\"\r\n", groups].concat());
});
