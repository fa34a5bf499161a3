//! Values that are themselves keys and values: the segments of a sketch, and NURBS patches.

use std::borrow::Cow;

use billet_solid::types::{BsplineSurface, SketchCurve, SketchSegment};

use super::pairs;
use super::values::{Value, excerpt, expected};
use super::words::{quote, split};
use crate::{Error, Result};

/// The places of a label, from 1 on.
const PLACEMENTS: [&str; 9] = [
    "bottom left",
    "bottom center",
    "bottom right",
    "middle left",
    "middle center",
    "middle right",
    "top left",
    "top center",
    "top right",
];

struct Record<'a>(&'a [[Cow<'a, str>; 2]]);

impl Record<'_> {
    fn find(&self, key: &str) -> Option<&str> {
        self.0.iter().rfind(|pair| pair[0] == key).map(|pair| &*pair[1])
    }

    fn get<T: Value>(&self, key: &str) -> Result<T> {
        T::parse(self.find(key).ok_or_else(|| Error::invalid(format!("{key} is missing")))?)
    }

    fn or_default<T: Value + Default>(&self, key: &str) -> Result<T> {
        self.find(key).map_or(Ok(T::default()), T::parse)
    }
}

impl Value for SketchSegment {
    fn print(&self) -> String {
        match &self.curve {
            SketchCurve::Line { start, end } => format!("line S {start} E {end}"),
            SketchCurve::Arc { start, end, radius, center_is_left: left, clockwise } => {
                format!("carc S {start} E {end} R {} L {} O {}", radius.print(), left.print(), clockwise.print())
            }
            SketchCurve::Bezier { points } => {
                format!("bezier D {} P {{{}}}", points.len().saturating_sub(1), points.print())
            }
            SketchCurve::Nurbs { order, point_type, knots, points, weights } => {
                let weights = if weights.is_empty() { String::new() } else { format!(" W {{{}}}", weights.print()) };
                format!("nurb O {order} T {point_type} K {{{}}} P {{{}}}{weights}", knots.print(), points.print())
            }
            SketchCurve::Text { vertex, placement, text, size, rotation } => {
                let position = PLACEMENTS.get((*placement as usize).wrapping_sub(1)).unwrap_or(&PLACEMENTS[0]);
                let (text, size, angle) = (quote(text), size.print(), rotation.print());
                format!("label {text} ref_pt {vertex} position {{{position}}} txt_size {size} txt_rot_angle {angle}")
            }
        }
    }

    fn parse(text: &str) -> Result<Self> {
        let words = split(text)?;
        let kind = words.first().ok_or_else(|| expected("a segment", text))?;
        // A label's first word is also the key of its text.
        let record = Record(pairs(&words[usize::from(kind != "label")..])?);
        let curve = match &**kind {
            "line" => SketchCurve::Line { start: record.get("S")?, end: record.get("E")? },
            "carc" => SketchCurve::Arc {
                start: record.get("S")?,
                end: record.get("E")?,
                radius: record.get("R")?,
                center_is_left: record.or_default("L")?,
                clockwise: record.or_default("O")?,
            },
            "bezier" => match record.get::<Vec<u32>>("P")? {
                points if points.is_empty() => return Err(expected("control points", text)),
                points => SketchCurve::Bezier { points },
            },
            "nurb" => SketchCurve::Nurbs {
                order: record.get("O")?,
                point_type: record.get("T")?,
                knots: record.get("K")?,
                points: record.get("P")?,
                weights: record.or_default("W")?,
            },
            "label" => SketchCurve::Text {
                vertex: record.get("ref_pt")?,
                placement: placement(record.find("position").unwrap_or("1"))?,
                text: record.get("label")?,
                size: record.or_default("txt_size")?,
                rotation: record.or_default("txt_rot_angle")?,
            },
            _ => return Err(Error::invalid(format!("{} is not line, carc, bezier, nurb or label", excerpt(kind)))),
        };
        Ok(Self { curve, reversed: false })
    }
}

fn placement(text: &str) -> Result<u32> {
    PLACEMENTS.iter().position(|&known| known == text).map_or_else(|| u32::parse(text), |index| Ok(index as u32 + 1))
}

impl Value for BsplineSurface {
    fn print(&self) -> String {
        let Self { dimension, u_order, v_order, rows, columns, .. } = self;
        // Points are in space, and a fourth coordinate is a weight.
        let point_type = 32 * u64::from(*dimension) + 4 + u64::from(*dimension == 4);
        let (u, v, points) = (self.u_knots.print(), self.v_knots.print(), self.points.print());
        format!("O {{{u_order} {v_order}}} s {{{rows} {columns}}} T {point_type} u {{{u}}} v {{{v}}} P {{{points}}}")
    }

    fn parse(text: &str) -> Result<Self> {
        let words = split(text)?;
        let record = Record(pairs(&words)?);
        let ([u_order, v_order], [rows, columns]) = (record.get("O")?, record.get("s")?);
        let (dimension, u_knots, v_knots) = (record.get::<u32>("T")? / 32, record.get("u")?, record.get("v")?);
        Ok(Self { dimension, u_order, v_order, u_knots, v_knots, rows, columns, points: record.get("P")? })
    }
}
