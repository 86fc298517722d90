//! The figures as Markdown tables and as a chart.

use std::path::Path;

use crate::Outcome;
use crate::measure::{ComparisonRow, Row, Run};

pub struct Report {
    pub peers: Vec<&'static str>,
    pub rows: Vec<Row>,
    pub comparisons: Vec<ComparisonRow>,
}

fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
    let top = format!("| {} |\n|---|{}\n", header.join(" | "), "--:|".repeat(header.len() - 1));
    rows.fold(top, |text, row| text + &line(&row))
}

fn duration(seconds: f64) -> String {
    if seconds < 1e-3 { format!("{:.1} µs", seconds * 1e6) } else { format!("{:.0} ms", seconds * 1e3) }
}

impl Row {
    pub fn ratio(&self, run: &Run) -> f64 {
        run.seconds / self.by_hand.seconds
    }
}

impl Report {
    pub fn against_rust(&self) -> String {
        let header = [&["workload", "size", "Rust by hand", "datatt"], &self.peers[..], &["peak MiB, Rust / datatt"]];
        let row = |row: &Row| {
            let peak = |run: &Run| run.peak_mebibytes.map_or("?".into(), |peak| format!("{peak:.0}"));
            let peer = |at| row.peers.get(at).map_or(String::new(), |run| format!("{:.2}×", row.ratio(run)));
            let mut cells = vec![row.name.into(), row.size.to_string(), duration(row.by_hand.seconds)];
            cells.push(format!("**{:.2}×**", row.ratio(&row.datatt)));
            cells.extend((0..self.peers.len()).map(peer));
            cells.push(format!("{} / {}", peak(&row.by_hand), peak(&row.datatt)));
            cells
        };
        table(&header.concat(), self.rows.iter().map(row))
    }

    pub fn against_no_repr(&self) -> String {
        let row = |&ComparisonRow { name, size, represented, unrepresented }| {
            let gain = format!("{:.0}×", unrepresented / represented);
            vec![name.into(), size.to_string(), duration(represented), duration(unrepresented), gain]
        };
        table(&["workload", "size", "with `repr`", "with none", "gain"], self.comparisons.iter().map(row))
    }

    /// A bar for each time, as a multiple of the hand-written Rust's.
    fn chart(&self) -> String {
        const COLOURS: [&str; 3] = ["#0b6fc2", "#e08a1e", "#8c8c8c"];
        const LEFT: f64 = 100.0;
        const WIDTH: f64 = 560.0;
        const BAR: f64 = 15.0;

        let ratios = |row: &Row| Vec::from_iter([&row.datatt].into_iter().chain(&row.peers).map(|run| row.ratio(run)));
        let unit = WIDTH / self.rows.iter().flat_map(ratios).fold(1.0, f64::max);
        let text = |x: f64, y: f64, anchor: &str, words: &str| {
            format!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{words}</text>"#)
        };
        let bar = |x: f64, y: f64, width: f64, colour: &str| {
            format!(r#"<rect x="{x:.0}" y="{y:.0}" width="{width:.1}" height="{}" fill="{colour}"/>"#, BAR - 2.0)
        };

        let mut shapes = vec![text(
            LEFT,
            20.0,
            "start",
            "Time as a multiple of hand-written Rust's (the dashed line). Shorter is faster.",
        )];
        let (mut x, mut y) = (LEFT, 60.0);
        for (name, colour) in ["datatt"].iter().chain(&self.peers).zip(COLOURS) {
            shapes.extend([bar(x, 32.0, BAR, colour), text(x + BAR + 6.0, 43.0, "start", name)]);
            x += 130.0;
        }
        let mut labels = Vec::new();
        for row in &self.rows {
            shapes.push(text(LEFT - 8.0, y + 11.0, "end", row.name));
            for (ratio, colour) in ratios(row).into_iter().zip(COLOURS) {
                shapes.push(bar(LEFT, y, ratio * unit, colour));
                labels.push(text(LEFT + ratio.max(1.0) * unit + 5.0, y + 11.0, "start", &format!("{ratio:.2}")));
                y += BAR;
            }
            y += BAR;
        }
        shapes.push(format!(
            r#"<path d="M{:.0} 54V{:.0}" stroke="black" stroke-dasharray="3"/>"#,
            LEFT + unit,
            y - 10.0
        ));
        shapes.append(&mut labels);
        let size = format!(r#"width="{:.0}" height="{y:.0}""#, LEFT + WIDTH + 50.0);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} font-family=\"sans-serif\" font-size=\"12\">\n\
             <rect {size} fill=\"white\"/>\n{}\n</svg>\n",
            shapes.join("\n")
        )
    }

    /// Replaces the chart, and the tables that follow their markers in the page.
    pub fn write(&self) -> Outcome<()> {
        let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
        let mut page = std::fs::read_to_string(docs.join("performance.md"))?;
        for (name, table) in [("against Rust", self.against_rust()), ("against no repr", self.against_no_repr())] {
            let marker = format!("<!-- table: {name} -->\n");
            let (before, rest) = page.split_once(&marker).ok_or_else(|| format!("the page has no {marker}"))?;
            let after = rest.split_once("\n\n").map_or("", |(_, after)| after);
            page = format!("{before}{marker}{table}\n{after}");
        }
        std::fs::write(docs.join("performance.md"), page)?;
        Ok(std::fs::write(docs.join("performance.svg"), self.chart())?)
    }
}
