//! Products, placements, units, names, colours, materials and other files.

use std::f64::consts::PI;
use std::io::Write;

use billet_base::{Control, Error};
use billet_brep::{Assembly, Geometry, Instance, Material};
use glam::DVec3;

use crate::writer::{Step, X, Z, read};

/// The name, volume and centroid of every placed body.
fn placed(assembly: &Assembly) -> Vec<(String, f64, DVec3)> {
    let (mut found, mut waiting) = (Vec::new(), Vec::from_iter(assembly.roots.iter().copied()));
    while let Some(Instance { product, placement }) = waiting.pop() {
        let product = &assembly.products[product];
        waiting.extend(
            product.children.iter().rev().map(|child| Instance { placement: placement * child.placement, ..*child }),
        );
        for body in &product.bodies {
            let Geometry::Boundary(boundary) = &body.geometry else { panic!("{:?}", body.geometry) };
            let measures = boundary.measure().unwrap();
            let volume = measures.volume * placement.matrix3.determinant().abs();
            found.push((product.name.clone(), volume, placement.transform_point3(measures.centroid)));
        }
    }
    found
}

fn assert_placed(assembly: &Assembly, wanted: &[(&str, f64, [f64; 3])]) {
    let found = placed(assembly);
    assert_eq!(found.len(), wanted.len(), "{found:?}");
    for ((name, volume, centroid), wanted) in found.iter().zip(wanted) {
        let is_right = (volume / wanted.1 - 1.0).abs() < 1e-4 && centroid.distance(wanted.2.into()) < 1e-3;
        assert!(name == wanted.0 && is_right, "{found:?}");
    }
}

/// A pin in inches, placed twice in a frame in metres.
fn frame_with_pins() -> String {
    let step = Step::default();
    let inches = step.context(&[step.converted("LENGTH", "INCH", 2.54, ".CENTI.,.METRE.")]);
    let pin = step.product(r"Stift \X2\00D8\X0\2; it''s /* long */", &[step.cylinder(1.0, 2.0)], &inches);
    let frame = step.product("frame", &[], &step.context(&[step.si("LENGTH", "$,.METRE.")]));
    step.place(&frame, &pin, &step.frame([1.0, 0.0, 0.0], Z, X), false);
    step.place(&frame, &pin, &step.frame([0.0, 2.0, 0.0], X, Z), true);
    step.text()
}

fn assert_pins(assembly: &Assembly) {
    let (name, volume) = ("Stift Ø2; it's /* long */", 2.0 * PI * 25.4_f64.powi(3));
    assert_placed(assembly, &[(name, volume, [1000.0, 0.0, 25.4]), (name, volume, [25.4, 2000.0, 0.0])]);
}

#[test]
fn parts_keep_their_own_units_and_are_placed_in_those_of_their_parent() {
    let assembly = read(&frame_with_pins()).unwrap();
    assert_pins(&assembly);
    assert_eq!((assembly.products.len(), assembly.warnings.len()), (2, 0));
}

#[test]
fn the_layout_of_the_text_does_not_matter() {
    let text = frame_with_pins();
    let (start, rest) = text.split_at(14);
    let (middle, end) = rest.split_at(rest.len() - 18);
    let wrapped = Vec::from_iter(
        middle.replace('\n', "").as_bytes().chunks(7).map(|line| String::from_utf8_lossy(line).into_owned()),
    );
    assert_pins(&read(&format!("\u{feff}{start}{}{end}", wrapped.join("\r\n"))).unwrap());
    assert_pins(
        &read(&text.replace('=', " /* a; 'note */ = ").replace(",#", " , /* ) */ #").replace("PLANE", "plane"))
            .unwrap(),
    );
    assert_pins(&read(&text.replace('#', "#90000000000")).unwrap());
}

#[test]
fn gzip_and_zip_are_unpacked() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(frame_with_pins().as_bytes()).unwrap();
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in [("notes.txt", "hello".into()), ("a.stp", frame_with_pins())] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    for bytes in [gzip.finish().unwrap(), zip.finish().unwrap().into_inner()] {
        let read = |bytes: &[u8]| billet_step::read(bytes, &|_| unreachable!(), &Control::unwatched(None));
        assert_pins(&read(&bytes).unwrap());
        assert!(read(&bytes[..bytes.len() / 2]).unwrap_err().message.contains("cannot be unpacked"));
    }
}

#[test]
fn angles_may_be_in_degrees_and_mapped_items_may_scale() {
    let step = Step::default();
    let degrees = step.converted("PLANE_ANGLE", "DEGREE", PI / 180.0, "$,.RADIAN.");
    let context = step.context(&[step.si("LENGTH", ".MILLI.,.METRE."), degrees]);
    let top = 10.0 + 100.0 * 1_f64.to_radians().tan();
    let cone = step.drum(format!("CONICAL_SURFACE('',{},10.,1.)", step.level(0.0)), [10.0, top], 100.0);
    let shape = step.add(format!("ADVANCED_BREP_SHAPE_REPRESENTATION('taper',({cone}),{context})"));
    let map = step.add(format!("REPRESENTATION_MAP({},{shape})", step.level(0.0)));
    let twice =
        step.add(format!("CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,{},2.,$)", step.point([5.0, 0.0, 0.0])));
    let spread = 100.0 + 10.0 * top + top * top;
    let centroid = [5.0, 0.0, 50.0 * (100.0 + 20.0 * top + 3.0 * top * top) / spread];
    let text = step.part(&[step.add(format!("MAPPED_ITEM('',{map},{twice})"))]);
    assert_placed(&read(&text).unwrap(), &[("taper", 800.0 * PI * spread / 3.0, centroid)]);
}

#[test]
fn colours_and_materials_are_read() {
    let step = Step::default();
    let solid = step.cylinder(1.0, 1.0);
    let [definition, _] = step.product("pin", std::slice::from_ref(&solid), &step.millimetres());
    let wrappers = ["FILL_AREA_STYLE_COLOUR('',@)", "FILL_AREA_STYLE('',(@))", "SURFACE_STYLE_FILL_AREA(@)"];
    let wrappers = wrappers.into_iter().chain(["SURFACE_SIDE_STYLE('',(@))", "SURFACE_STYLE_USAGE(.BOTH.,@)"]);
    let fill = wrappers.fold(step.add("COLOUR_RGB('',1.,0.5,0.)"), |inner, outer| step.add(outer.replace('@', &inner)));
    let lines = step.add(format!("CURVE_STYLE('',$,$,{})", step.add("DRAUGHTING_PRE_DEFINED_COLOUR('black')")));
    step.add(format!(
        "STYLED_ITEM('',({}),{solid})",
        step.add(format!("PRESENTATION_STYLE_ASSIGNMENT(({lines},{fill}))"))
    ));
    let powers = [(step.si("MASS", ".KILO.,.GRAM."), 1), (step.si("LENGTH", "$,.METRE."), -3)];
    let unit = powers.map(|(unit, power)| step.add(format!("DERIVED_UNIT_ELEMENT({unit},{power}.)"))).join(",");
    let density = format!(
        "MEASURE_REPRESENTATION_ITEM('',POSITIVE_RATIO_MEASURE(2500.),{})",
        step.add(format!("DERIVED_UNIT(({unit}))"))
    );
    for (title, item) in [("material name", "DESCRIPTIVE_REPRESENTATION_ITEM('Glass','')".into()), ("density", density)]
    {
        let property = step.add(format!("PROPERTY_DEFINITION('material property','',{definition})"));
        let representation = step.add(format!("REPRESENTATION('{title}',({}),$)", step.add(item)));
        step.add(format!("PROPERTY_DEFINITION_REPRESENTATION({property},{representation})"));
    }
    let product = read(&step.text()).unwrap().products.remove(0);
    assert_eq!(product.bodies[0].color, Some([255, 128, 0]));
    assert_eq!(product.material, Some(Material { name: "Glass".into(), density: Some(2.5) }));
    let absurd = read(&step.text().replace("2500.", "2500000.")).unwrap();
    assert!(absurd.warnings[0].contains("a density of 2500 g/cm³"), "{:?}", absurd.warnings);
}

#[test]
fn a_tessellated_solid_is_a_mesh_unless_it_pictures_an_exact_one() {
    for with_exact in [false, true] {
        let step = Step::default();
        let points = step.add("COORDINATES_LIST('',5,((9.,9.,9.),(0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(0.,0.,1.)))");
        let plain = step.add(format!("TRIANGULATED_FACE('',{points},3,(),$,(),((3,4,5)))"));
        let complex =
            step.add(format!("COMPLEX_TRIANGULATED_FACE('',{points},4,(),$,(2,3,4,5),((3,2,1,4)),((1,4,3)))"));
        let mut items = vec![step.add(format!("TESSELLATED_SOLID('',({plain},{complex}),$)"))];
        items.extend(with_exact.then(|| step.cylinder(1.0, 1.0)));
        let bodies = read(&step.part(&items)).unwrap().products.remove(0).bodies;
        match (&bodies[0].geometry, bodies.len()) {
            (Geometry::Mesh { triangles, .. }, 1) if !with_exact => {
                assert_eq!(triangles, &[[2, 3, 4], [3, 2, 1], [1, 2, 4], [1, 4, 3]])
            }
            (other, count) => assert!(matches!(other, Geometry::Boundary(_)) && with_exact && count == 1),
        }
    }
}

#[test]
fn an_assembly_may_name_other_files() {
    let naming = |file: &str| {
        let step = Step::default();
        let [top, part] = ["top", "part"].map(|name| step.product(name, &[], &step.millimetres()));
        step.place(&top, &part, &step.level(7.0), false);
        let document = step.add(format!("DOCUMENT_FILE('{file}','',$,$,'',$)"));
        step.add(format!("APPLIED_DOCUMENT_REFERENCE({document},'',({}))", part[0]));
        step.text()
    };
    let step = Step::default();
    let pin = step.part(&[step.cylinder(1.0, 2.0)]);
    let open = |name: &str| match name {
        "pin.STP" => Ok(pin.clone().into_bytes()),
        "sub.stp" => Ok(naming("pin.STP").into_bytes()),
        "self.stp" => Ok(naming("self.stp").into_bytes()),
        _ => Err(Error::format(format!("{name} is not there"))),
    };
    let read = |file: &str| billet_step::read(naming(file).as_bytes(), &open, &Control::unwatched(None)).unwrap();
    assert_placed(&read("sub.stp"), &[("part", 2.0 * PI, [0.0, 0.0, 15.0])]);
    for (file, cause) in [("gone.stp", "gone.stp is not there"), ("self.stp", "self.stp is a part of itself")] {
        let geometry = &read(file).products[0].bodies[0].geometry;
        assert!(matches!(geometry, Geometry::Failed(why) if why.contains(cause)), "{geometry:?}");
    }
}
