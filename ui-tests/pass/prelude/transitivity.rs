//! The paper's section 2.5: any type that is a buffer in the end gives that buffer up for free.
use datatt::{Bytes, datatt};

datatt! {
    data ReprBuf<T> {
        Buf -> ReprBuf<Bytes>,
        From(ReprBuf<Repr<T>>),
        Refined<P: fn(T) -> Type>(ReprBuf<T>) -> ReprBuf<{ t: T | P(t) }>,
    }

    fn as_buf<T>(const r: ReprBuf<T>, x: T) -> Bytes {
        match r {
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

    #[datatt(zero_cost)]
    fn point_bytes(p: Point) -> Bytes { as_buf::<Point>(From(Refined(Buf)), p) }

    pub fn mirrored(b: Bytes) -> Option<Bytes> {
        if two: b.len() == 2 {
            let p: Point = unrepr((b, two));
            Some(point_bytes(Point { x: p.y, y: p.x }))
        } else {
            None
        }
    }
}

#[test]
fn runs() {
    assert_eq!(mirrored(Bytes::from_static(&[1, 2])), Some(Bytes::from_static(&[2, 1])));
    assert_eq!(mirrored(Bytes::from_static(&[1])), None);
}
