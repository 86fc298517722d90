//! Not even the module that holds the block can fill a wrapper, or reach a closure that has a precondition.
datatt::datatt! {
    pub type Percent = { n: u8 | n <= 100 };
    pub type Large = { n: u8 | 100 < n };
    pub struct Table { size: Nat, cell: fn(Fin<size>) -> u8 }
}

fn forge(large: Large, table: Table) {
    let _ = Percent { proved: large.proved };
    let _ = large.proved.0;
    let _ = table.into_repr();
}

fn main() {}
