//! Each kind of goal, and each source of hypotheses.

datatt::datatt! {
    fn commutes(a: Nat, b: Nat) -> a + b == b + a { arith }
    fn in_bounds(i: Nat, n: Nat, below: i < n) -> 4 * i + 3 < 4 * n { arith }
    fn splits(n: Nat) -> n / 256 * 256 + n % 256 == n { arith }
    fn subtracts(a: Nat, b: Nat, fits: b <= a) -> a - b + b == a { arith }
    fn parity(a: Nat, b: Nat) -> 2 * a != 2 * b + 1 { arith }
    fn by_zero(n: Nat) -> n / 0 == 0 && n % 0 == n { arith }
    fn extremes(a: Nat, b: Nat, c: Nat) -> max(max(a, b), c) == max(a, max(b, c)) && min(a, b) <= max(a, c) { arith }
    fn clamped(n: Nat, low: Nat, high: Nat, p: low <= high) -> low <= n.clamp(low, high) { arith }
    fn either(a: Nat, b: Nat, p: a < 3 || b < 3) -> min(a, b) <= 2 { arith }
    fn neither(a: Nat, b: Nat, p: !(a < 3 || b == a), q: !!(b == 3)) -> 3 < a { arith }
    fn implies(a: Nat, p: fn(a < 5) -> a == 0) -> fn(0 < a) -> 5 <= a { arith }
    fn for_all() -> fn(i: Nat) -> i <= i + i { arith }
    fn truths(p: bool, q: bool) -> (!(p && q)) == (!p || !q) { arith }
    fn coins(x: Nat, y: Nat) -> 3 * x + 5 * y != 7 { arith }
    fn clock(h: Nat, m: Nat, s: Nat, p: m < 60 && s < 60) -> ((h * 60 + m) * 60 + s) / 3600 == h { arith }
    fn rounds_up(n: Nat) -> n <= n.div_ceil(8) * 8 && n.div_ceil(8) * 8 < n + 8 { arith }
    fn absurd(a: Nat, p: a + 1 < a) -> Empty { arith }
    fn anything(a: Nat, p: a * 2 == 7) -> List<Nat> { arith }

    fn grid(x: Nat, y: Nat, w: Nat, h: Nat, p: x < w && y < h) -> y * w + x < w * h { arith }
    fn cube(x: Nat, y: Nat, z: Nat, n: Nat, p: x < n && y < n && z < n) -> (z * n + y) * n + x < n * n * n { arith }
    fn row_of(i: Nat, w: Nat, h: Nat, p: i < w * h) -> i / w < h && i % w < w { arith }
    fn chunk(i: Nat, j: Nat, size: Nat, n: Nat, p: i < n / size, q: j < size) -> i * size + j < n { arith }
    fn small(i: Nat, n: Nat, p: i < n) -> i % n == i && i / n == 0 { arith }
    fn exact(a: Nat, b: Nat, p: 0 < b) -> a * b / b == a && a * b % b == 0 { arith }
    fn cell(x: Nat, y: Nat, w: Nat, p: x < w) -> (y * w + x) / w == y && (y * w + x) % w == x { arith }
    fn wraps(i: Nat, n: Nat, p: i < n) -> (i + 1) % n == (if i + 1 == n { 0 } else { i + 1 }) { arith }
    fn shrinks(n: Nat, base: Nat, p: 1 < base, q: n != 0) -> n / base < n { arith }
    fn square(a: Nat, b: Nat) -> (a + b) * (a + b) == a * a + 2 * a * b + b * b { arith }
    fn doubles(k: Nat) -> 0 < pow(2, k) && pow(2, k + 1) == pow(2, k) + pow(2, k) { arith }
    fn masks(a: Nat, b: Nat) -> (a & b) <= b && (a & 0xF0) % 16 == 0 && (a | 1) % 2 == 1 { arith }

    struct Span { start: Nat, end: Nat, ghost ordered: start <= end }
    struct Window { outer: Span, inner: Span, ghost inside: outer.start <= inner.start && inner.end <= outer.end }
    fn width(s: Span) -> Nat { s.end - s.start }
    fn field(w: Window) -> width(w.inner) <= width(w.outer) { arith }
    fn subset(n: { n: Nat | n % 4 == 0 }) -> n.0 % 2 == 0 { arith }
    fn digit(n: Nat) -> { d: Nat | d < 10 } { n % 10 }
    fn from_call(n: Nat) -> { d: Nat | d < 20 } { digit(n).0 + digit(n / 10).0 }
    fn inhabited<n: Nat>(i: Fin<n>) -> 0 < n { arith }
    fn below<n: Nat>(i: Fin<n>, j: Fin<n>, p: i < j) -> i.to_nat() + 1 < n { arith }
    fn same<n: Nat>(i: Fin<n>, j: Fin<n>, p: i <= j, q: j <= i) -> i == j { arith }
    fn differ<n: Nat>(i: Fin<n>, j: Fin<n>, p: i != j) -> 1 < n { arith }
    fn by_carrier<n: Nat>(i: Nat, ghost p: i < n) -> { j: Fin<n> | j.to_nat() == i } { Fin::from_nat(i, p) }
    fn carried(i: Nat, ghost p: i < 5) -> { j: Fin<9> | j.to_nat() == i } { let j: Fin<9> = unrepr((i, arith)); j }
    fn carrier<T, n: Nat>(v: Vect<T, n>) -> repr(v).0.len() == v.len() { arith }
    fn element(b: Bytes, p: b.len() > 256) -> u8 { b[b[0] as Nat + 1] }
    fn jagged(m: List<Bytes>, i: Nat, j: Nat) -> u8 { if i >= m.len() || j >= m[i].len() { 0 } else { m[i][j] } }
    fn found(l: List<u8>) -> u8 { match l.position(|x| x == 0) { Some(i) => l[i], None => 0 } }
    fn lengths<T>(a: List<T>, b: List<T>, p: a == b) -> a.append(b).len() % 2 == 0 { arith }
    fn injective(a: Nat, b: Nat, p: Option::Some(a + 1) == Some(b + 2)) -> b < a { arith }
    fn congruent(f: fn(Nat) -> Nat, a: Nat, b: Nat) -> f(a + b) == f(b + a) { arith }
    fn built(a: Nat, b: Nat) -> (a + b, Option::Some(2 * a)) == (b + a, Some(a + a)) { arith }

    fn conjunction(a: Nat, b: Nat) -> { x: Nat | x < 10 } { if a < b && b <= 10 { a } else { 0 } }
    fn disjunction(a: u8, b: u8) -> { x: u8 | x < 10 } { if a < 10 || b < 5 { if a < 10 { a } else { b } } else { 0 } }
    fn not_empty<T>(l: List<T>) -> { n: Nat | 0 < n } { if l.is_empty() { 1 } else { l.len() } }
    fn checked(a: Nat, b: Nat) -> { n: Nat | n + b == max(a, b) } {
        match a.checked_sub(b) { Some(c) => c, None => 0 }
    }

    fn others(n: Nat) -> { k: Nat | k != 5 && k != 0 } { match n { 0 | 5 => 1, _ => n } }
    fn lets(a: Nat) -> { n: Nat | n == 3 * a + 2 } { let b = a + 1; let (c, d) = (2 * b, a); c + d }
    fn left_out(n: Nat, ghost p: n < 2) -> bool { match n { 0 => false, 1 => true } }

    partial fn forever(n: Nat) -> Nat { forever(n) }
    partial fn opaque(l: List<u8>) -> u8 { let i = forever(0) + 1; if i < l.len() { l[i] } else { 0 } }

    fn evens(n: Nat) -> Nat { match n { 0 => 0, k + 1 => evens(k) + 2 } }
    fn evens_bound(n: Nat) -> evens(n) == 2 * n { match n { 0 => refl, k + 1 => { let _ = evens_bound(k); arith } } }
    fn by_lemma(n: Nat) -> evens(n) != 7 { arith }
}
