//! As much of HDF5 as one array of 16-bit integers, a list of words and a few attributes need. HDF5 1.10 and later read it.
//!
//! The words come first. The array is cut into one chunk for each index of its last dimension. The chunks have the "implicit" index, which
//! means that they lie one after another, so they can be written as they come.

const UNDEFINED: [u8; 8] = [0xff; 8];
const SUPERBLOCK_BYTES: usize = 96;

const DATASPACE: u16 = 1;
const LINK_INFO: u16 = 2;
const DATATYPE: u16 = 3;
const FILL_VALUE: u16 = 5;
const LINK: u16 = 6;
const LAYOUT: u16 = 8;
const GROUP_INFO: u16 = 10;
const ATTRIBUTE: u16 = 12;

/// Version 2, space allocated early, filled only on request, no value.
const NO_FILL: [u8; 4] = [2, 1, 2, 0];
/// Version and class, flags, size, bit offset and precision.
const INT16: [u8; 12] = [0x10, 0x08, 0, 0, 2, 0, 0, 0, 0, 0, 16, 0];
/// The same, then the places and sizes of exponent and mantissa, and the bias.
const FLOAT64: [u8; 20] = [0x11, 0x20, 63, 0, 8, 0, 0, 0, 0, 0, 64, 0, 52, 11, 0, 52, 0xff, 0x03, 0, 0];

fn long(number: usize) -> [u8; 8] {
    (number as u64).to_le_bytes()
}

fn short(number: usize) -> [u8; 2] {
    (number as u16).to_le_bytes()
}

fn padded(bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes.resize(bytes.len().next_multiple_of(8), 0);
    bytes
}

fn dataspace(sides: &[usize]) -> Vec<u8> {
    [1, sides.len() as u8, 0, 0, 0, 0, 0, 0].into_iter().chain(sides.iter().flat_map(|&side| long(side))).collect()
}

/// ASCII text, padded with zeros to `length`.
fn text_type(length: usize) -> Vec<u8> {
    [[0x13, 1, 0, 0], (length as u32).to_le_bytes()].concat()
}

pub(super) enum Attribute<'a> {
    Reals([f64; 3]),
    Whole(i16),
    Text(&'a str),
}

fn attribute(name: &str, value: &Attribute<'_>) -> Vec<u8> {
    let (kind, space, bytes) = match value {
        Attribute::Reals(values) => (FLOAT64.into(), dataspace(&[3]), values.map(f64::to_le_bytes).concat()),
        Attribute::Whole(value) => (INT16.into(), dataspace(&[]), value.to_le_bytes().into()),
        Attribute::Text(text) => (text_type(text.len()), dataspace(&[]), text.as_bytes().into()),
    };
    let name = [name.as_bytes(), &[0]].concat();
    let sizes = [[1, 0], short(name.len()), short(kind.len()), short(space.len())];
    [sizes.as_flattened(), &padded(&name), &padded(&kind), &space, &bytes].concat()
}

/// A version 1 object header.
fn object(messages: &[(u16, Vec<u8>)]) -> Vec<u8> {
    let message = |(kind, body): &(u16, Vec<u8>)| {
        [&kind.to_le_bytes()[..], &short(padded(body).len()), &[0; 4], &padded(body)].concat()
    };
    let body: Vec<u8> = messages.iter().flat_map(message).collect();
    [&[1, 0][..], &short(messages.len()), &1_u32.to_le_bytes(), &long(body.len()), &body].concat()
}

fn dataset(shape: [usize; 3], address: usize) -> Vec<u8> {
    const IMPLICIT_INDEX: u8 = 2;
    // The library insists on the narrowest numbers that hold the sides of a chunk and the size of a value.
    let width = shape[0].max(shape[1]).ilog2() as usize / 8 + 1;
    let chunk = [shape[0], shape[1], 1, 2].map(|side| long(side)[..width].to_vec()).concat();
    // Version 4, chunked, no flags, four numbers.
    let layout = [&[4, 2, 0, 4, width as u8], chunk.as_slice(), &[IMPLICIT_INDEX], &long(address)].concat();
    object(&[(DATASPACE, dataspace(&shape)), (DATATYPE, INT16.into()), (FILL_VALUE, NO_FILL.into()), (LAYOUT, layout)])
}

/// A list of `words` that lies at `address`: its object header, and then the words.
fn word_list(words: &[String], address: usize) -> Vec<u8> {
    let width = words.iter().map(String::len).max().unwrap_or(1);
    let values: Vec<u8> = words.iter().flat_map(|word| word.bytes().chain(std::iter::repeat(0)).take(width)).collect();
    let start = |address: usize| {
        // Version 3, contiguous.
        let place = if words.is_empty() { UNDEFINED } else { long(address) };
        let layout = [&[3, 1][..], &place, &long(values.len())].concat();
        let (space, kind) = (dataspace(&[words.len()]), text_type(width));
        object(&[(DATASPACE, space), (DATATYPE, kind), (FILL_VALUE, NO_FILL.into()), (LAYOUT, layout)])
    };
    [start(address + start(0).len()), padded(&values)].concat()
}

fn root(members: [(&str, usize); 2], attributes: &[(&str, Attribute<'_>)]) -> Vec<u8> {
    let link = |(name, address): (&str, usize)| [&[1, 0, name.len() as u8], name.as_bytes(), &long(address)].concat();
    let mut messages = vec![(LINK_INFO, [&[0, 0][..], &UNDEFINED, &UNDEFINED].concat()), (GROUP_INFO, vec![0, 0])];
    messages.extend(members.map(|member| (LINK, link(member))));
    messages.extend(attributes.iter().map(|(name, value)| (ATTRIBUTE, attribute(name, value))));
    object(&messages)
}

/// Everything before the values of a named array, in a file whose root also has named words, and `attributes`.
pub(super) fn preamble(
    (name, shape): (&str, [usize; 3]),
    (list_name, words): (&str, &[String]),
    attributes: &[(&str, Attribute<'_>)],
) -> Vec<u8> {
    let root = |list_address, dataset_address| root([(name, dataset_address), (list_name, list_address)], attributes);
    let list_address = SUPERBLOCK_BYTES + root(0, 0).len();
    let list = word_list(words, list_address);
    let dataset_address = list_address + list.len();
    let values_address = dataset_address + dataset(shape, 0).len();
    let end = values_address + 2 * shape.iter().product::<usize>();
    // Version 0 throughout, eight-byte offsets and lengths, and the usual sizes of B-tree nodes.
    let versions = [0, 0, 0, 0, 0, 8, 8, 0, 4, 0, 16, 0, 0, 0, 0, 0];
    let addresses = [long(0), UNDEFINED, long(end), UNDEFINED];
    let root_entry = [long(0), long(SUPERBLOCK_BYTES), long(0), long(0), long(0)];
    let superblock =
        [b"\x89HDF\r\n\x1a\n".as_slice(), &versions, addresses.as_flattened(), root_entry.as_flattened()].concat();
    [superblock, root(list_address, dataset_address), list, dataset(shape, values_address)].concat()
}
