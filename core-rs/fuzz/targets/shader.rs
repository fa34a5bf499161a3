//! Sets up a shader from any text. The same bytes are every file that it names.
#![no_main]

struct Files<'a>(&'a [u8]);

impl billet_solid::Resources for Files<'_> {
    fn object(&self, _: &str) -> Option<(u8, u8, Vec<u8>)> {
        None
    }

    fn file(&self, _: &str) -> std::io::Result<Vec<u8>> {
        Ok(self.0.into())
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for shader in [&*String::from_utf8_lossy(bytes), "prj list"] {
        let _ = billet_render::check_shader(shader, &Files(bytes));
    }
});
