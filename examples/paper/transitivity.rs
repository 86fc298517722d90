//! The paper's section 2.5: a type that is a buffer in the end gives that buffer up for free.

use datatt::{Bytes, datatt};

datatt! {
    #![datatt(deny_postulates)]

    /// Evidence that `T` is `Bytes` beneath any number of representations and subsets.
    data ReprBuf<T> {
        Buf -> ReprBuf<Bytes>,
        From(ReprBuf<Repr<T>>),
        Refined<P: fn(T) -> Type>(ReprBuf<T>) -> ReprBuf<{ t: T | P(t) }>,
    }

    /// The evidence is `const`, so each call is specialised to it, and nothing is left of the recursion.
    fn as_buf<T>(const evidence: ReprBuf<T>, x: T) -> Bytes {
        match evidence {
            Buf => x,
            From(inner) => as_buf(inner, repr(x)),
            Refined(inner) => as_buf(inner, x.0),
        }
    }

    struct Point { x: u8, y: u8 }

    repr Point as { b: Bytes | b.len() == 2 } {
        Point(x, y) as ([x, y], refl),
        elim(P, point, v) as match v { ([x, y], refl) => point(x, y) },
    }

    struct Cursor { at: Point }

    repr Cursor as Point {
        Cursor(at) as at,
        elim(P, cursor, at) as cursor(at),
    }

    #[datatt(zero_cost)]
    fn cursor_bytes(cursor: Cursor) -> Bytes { as_buf::<Cursor>(From(From(Refined(Buf))), cursor) }

    pub fn encode(x: u8, y: u8) -> Bytes { cursor_bytes(Cursor { at: Point { x, y } }) }
}

fn main() {
    let bytes = encode(7, 9);
    println!("{:?}", &bytes[..]);
    assert_eq!(bytes, Bytes::from_static(&[7, 9]));
}
