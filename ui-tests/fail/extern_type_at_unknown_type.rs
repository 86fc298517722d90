datatt::datatt! {
    extern type Row<T> = Vec<T>;
    extern fn single<T>(x: T) -> Row<T> { vec![x] }
    extern fn is_empty<T>(row: Row<T>) -> bool { row.is_empty() }

    pub data Hidden { Hide<A>(Row<A>) }
    extern fn numbers() -> Row<Nat> { vec![] }
    fn pick(b: bool) -> Hidden { if b { Hide(single(b)) } else { Hide(numbers()) } }
    fn look(times: Nat, h: Hidden) -> bool {
        match times { 0 => match h { Hide(row) => is_empty(row) }, t + 1 => look(t, h) }
    }
    pub fn run(times: Nat, b: bool) -> bool { look(times, pick(b)) }
}

fn main() {}
