//! Fuzzes DIS packets: whatever is read must read back after it is written.

#![no_main]

#[path = "../../src/dis/mod.rs"]
#[expect(unused, reason = "only the packets are fuzzed")]
mod dis;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for pdu in dis::Pdu::read_all(bytes).into_iter().flatten() {
        assert!(matches!(
            dis::Pdu::read_all(&pdu.to_bytes(0))[..],
            [Some(_)]
        ));
    }
});
