//! Reads any bytes as a database of any format, salvages them, and decodes all that is found.
#![no_main]

use billet_format::Database;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let salvaged = || billet_format::salvage(file.to_vec().into(), None).map(|(database, _)| database);
    let Ok(database) = Database::parse(file.to_vec().into()).or_else(|_| salvaged()) else { return };
    let _ = (database.title(), database.units(), database.color_table(), database.tops());
    for object in database.objects() {
        let _ = (object.attributes.properties(), object.tcl_form());
        if let Ok(tree) = object.combination() {
            assert!(
                billet_format::Combination::decode(&tree.encode()).is_ok_and(|copy| copy.postfix() == tree.postfix())
            );
        }
    }
});
