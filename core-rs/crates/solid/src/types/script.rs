//! `script`: a script record, kept as bytes and never run.

use crate::codec::{Codec, Reader, Writer};
use crate::fields::kinds::*;
use crate::mged::{Answers, Asked};
use crate::{Primitive, SolidError};

fields! {
    /// A script record, kept as bytes and never run.
    struct Script {
        /// The stored body.
        data: Bytes,
    }
}

impl Codec for Script {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        Ok(Self { data: reader.rest().to_vec() })
    }

    fn write(&self, writer: &mut Writer) {
        writer.bytes(&self.data);
    }
}

impl Primitive for Script {
    const TYPED_AS: &[&str] = &["script"];

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        Ok(Self { data: format!("scri{}\0", ask.word("the language")?).into() })
    }
}
