//! Reads any bytes as WAV, AU, FLAC or MP3, from the start and after seeks.
#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let path = std::env::temp_dir().join(format!("billet-fuzz-{}.snd", std::process::id()));
    std::fs::write(&path, file).unwrap();
    let Ok(mut reader) = billet_pcm::Reader::open(&path) else { return };
    let channels = reader.format().channels;
    for from in [0, 4096, 100, reader.frames().unwrap_or(1 << 40).saturating_sub(1)] {
        if let Ok(samples) = reader.read(from, 4096) {
            assert!(samples.len() <= 4096 * channels && samples.len() % channels == 0);
        }
    }
});
