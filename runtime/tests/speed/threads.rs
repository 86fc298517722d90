//! Data is `Send` and `Sync` when its fields are, and closures are when their block asks for it.

use std::thread;

use crate::nat;

datatt::datatt! {
    #![datatt(__check_passes, thread_safe)]

    pub data Stream { Stop, More(List<Nat>, fn(Nat) -> Stream) }

    pub fn from(n: Nat, total: Nat) -> Stream { match n { 0 => Stop, m + 1 => More([total], |x| from(m, total + x)) } }
    pub fn drain(s: Stream) -> Nat { match s { Stop => 0, More(l, next) => l.sum() + drain(next(1)) } }

    data Hidden { Hide<A>(A, fn(A) -> Nat) }
    fn delay(h: Hidden, n: Nat) -> Stream {
        match h { Hide(a, measure) => More([], |_| More([measure(a) + n], |_| Stop)) }
    }
    pub fn dynamic(n: Nat) -> Stream { delay(Hide::<Nat>(n, |x| x), n) }
    pub fn dynamic_later(flags: List<bool>) -> List<Stream> {
        flags.map(|flag| Hidden::Hide::<bool>(flag, |b| if b { 1 } else { 0 })).reverse().map(|h| delay(h, 1))
    }
}

#[test]
fn closures_of_a_thread_safe_block_cross_threads() {
    let stream = from(nat(4), nat(0));
    let totals = thread::scope(|scope| [(); 2].map(|()| scope.spawn(|| drain(stream.clone())).join().unwrap()));
    assert_eq!(totals, [nat(6), nat(6)]);
    assert_eq!(thread::spawn(|| drain(dynamic(nat(2)))).join().ok(), Some(nat(4)));
}

#[test]
fn a_closure_over_a_dynamic_value_runs_only_on_its_own_thread() {
    let stream = dynamic_later(vec![true].into())[0].clone();
    assert_eq!(drain(stream.clone()), nat(2));
    let copy = stream.clone();
    assert!(thread::spawn(|| drain(copy)).join().is_err());
}
