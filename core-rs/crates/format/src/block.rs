//! The bytes of an object, which are mostly a part of its file's.

use std::ops::Deref;
use std::sync::Arc;

use bytes::Bytes;

/// Shared bytes. It is half the size of [`Bytes`], which counts in a directory of many small objects.
#[derive(Clone, Default)]
pub struct Block {
    whole: Option<Arc<Bytes>>,
    /// How much of `whole` lies before it, and after it.
    margins: [u32; 2],
}

impl Block {
    /// Shares `part`, which must lie in `whole`.
    pub(crate) fn within(whole: &Arc<Bytes>, part: &[u8]) -> Self {
        let before = part.as_ptr().addr() - whole.as_ptr().addr();
        match [before, whole.len() - before - part.len()].map(u32::try_from) {
            [Ok(before), Ok(after)] => Self { whole: Some(whole.clone()), margins: [before, after] },
            _ => whole.slice_ref(part).into(),
        }
    }
}

impl From<Bytes> for Block {
    fn from(bytes: Bytes) -> Self {
        Self { whole: (!bytes.is_empty()).then(|| bytes.into()), margins: [0; 2] }
    }
}

impl From<Vec<u8>> for Block {
    fn from(bytes: Vec<u8>) -> Self {
        Bytes::from(bytes).into()
    }
}

impl Deref for Block {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        let [before, after] = self.margins.map(|margin| margin as usize);
        self.whole.as_ref().map_or(&[], |whole| &whole[before..whole.len() - after])
    }
}

impl PartialEq for Block {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl std::fmt::Debug for Block {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        (**self).fmt(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_comes_back_from_anywhere_in_a_file_of_over_4_gb() {
        // Zeroed pages take no memory until they are written.
        let mut file = vec![0_u8; (1 << 32) + 100];
        let starts = [0, 200, (1 << 32) + 97];
        starts.iter().zip(1..).for_each(|(&start, mark)| file[start..start + 3].fill(mark));
        let file = Arc::new(Bytes::from(file));
        let parts = starts.map(|start| Block::within(&file, &file[start..start + 3]).to_vec());
        assert_eq!(parts, [[1; 3], [2; 3], [3; 3]]);
        assert_eq!(Block::within(&file, &file[7..7]), Block::default());
    }
}
