//! Damaged sound files give samples or an error, and never a panic.

use billet_pcm::{Encoding, Format, Reader, Writer};

fn chunk(name: &str, body: &[u8]) -> Vec<u8> {
    [name.as_bytes(), &(body.len() as u32).to_le_bytes(), body].concat()
}

/// An RF64 file of two channels of ADPCM, in blocks of 64 bytes.
fn adpcm(tag: u16) -> Vec<u8> {
    let format = [tag, 2, 8000, 0, 0, 0, 64, 4].map(u16::to_le_bytes).concat();
    let sizes = [284u64, 200, 0].map(u64::to_le_bytes).concat();
    [b"RF64\xff\xff\xff\xffWAVE", &*chunk("ds64", &sizes), &chunk("fmt ", &format), b"data\xff\xff\xff\xff", &[0; 200]]
        .concat()
}

#[test]
fn damaged_files_never_panic() {
    let folder = std::env::temp_dir().join(format!("billet-sound-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    let written = |name: &str| {
        let format = Format { rate: 8000, channels: 2, encoding: Encoding::Linear16 };
        Writer::create(&folder.join(name)).unwrap().append(Some(format), &[7; 200]).unwrap();
        std::fs::read(folder.join(name)).unwrap()
    };
    let mut state = 1u64;
    let mut below = |count: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % count
    };
    for sound in [written("a.wav"), written("a.au"), adpcm(0x11), adpcm(2)] {
        let mut played = 0;
        for round in 0..400 {
            let mut bytes = sound.clone();
            for _ in 0..round % 4 {
                bytes[below(90)] = [0, 1, 0x7f, 0xff, below(256) as u8][below(5)];
            }
            bytes.truncate(if round % 5 == 4 { below(bytes.len()) } else { bytes.len() });
            std::fs::write(folder.join("damaged"), bytes).unwrap();
            let Ok(mut reader) = Reader::open(&folder.join("damaged")) else { continue };
            for from in [0, 30, 1 << 40] {
                let samples = reader.read(from, 64).unwrap_or_default();
                assert!(samples.len() <= 64 * reader.format().channels);
                played += usize::from(!samples.is_empty());
            }
        }
        assert!(played > 200, "only {played} reads gave sound");
    }
    std::fs::remove_dir_all(folder).unwrap();
}
