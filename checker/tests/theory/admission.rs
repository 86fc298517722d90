//! Declarations that break one rule each, handed straight to the kernel.

use crate::fixture::*;
use datatt_checker::kernel::*;

/// The parts of a representation of `Coin` over `bool`, and some that do not fit.
const BLOCK: &str = "
    data Coin { Heads, Tails }
    data Wide { Leaf, Node(fn(Nat) -> Wide) }
    type Carrier = bool;
    type Circular = Coin;
    const NO_TYPE: Nat = 0;
    type Motive = fn(bool) -> Type;
    fn heads() -> bool { true }
    fn tails() -> bool { false }
    fn number() -> Nat { 0 }
    ghost fn unseen() -> bool { true }
    partial fn forever() -> bool { forever() }
    fn eliminate(P: Motive, h: fn() -> P(true), t: fn() -> P(false), b: bool) -> P(b) {
        match b { true => h(), false => t() }
    }
    fn on_heads(P: Motive, h: fn() -> P(true), t: fn() -> P(false)) -> eliminate(P, h, t, true) == h() { refl }
    fn on_tails(P: Motive, h: fn() -> P(true), t: fn() -> P(false)) -> eliminate(P, h, t, false) == t() { refl }

    fn same(n: Nat) -> Nat { n }
    fn alike(n: Nat) -> Nat { n }
    fn again(n: Nat) -> Nat { same(n) }
    fn zero(n: Nat) -> Nat { 0 }
    fn agree(n: Nat) -> same(n) == alike(n) { refl }
    fn agree_at_zero() -> same(0) == zero(0) { refl }
";

fn data(id: GlobalId, header: Telescope, parameters: usize, fields: Telescope, indices: Vec<Term>) -> DataSource {
    let constructors = vec![ConstructorSource { name: "Only".into(), fields, indices }];
    DataSource { id, name: "Tested".into(), header, parameters, constructors }
}

#[test]
fn a_name_is_declared_once_and_only_if_it_checks() {
    with_block(BLOCK, |block| {
        let good = block.source(block.global("Nat"), block.number(0));
        refused!(block.admit(DefinitionSource { term: block.truth(true), ..good.clone() }), Problem::Mismatch { .. });
        assert!(block.kernel().environment.get(good.id).is_none());
        malformed(block.kernel().admit_definitions(&[good.clone(), good.clone()]), "not free");
        malformed(block.admit(DefinitionSource { id: block.id("Nat"), ..good.clone() }), "not free");
        malformed(block.admit(DefinitionSource { is_function: true, ..good.clone() }), "no parameters");
        malformed(
            block.admit(DefinitionSource { primitive: Some(Shortcut::Arithmetic(Primitive::Add)), ..good.clone() }),
            "two numbers",
        );
        malformed(block.admit(DefinitionSource { ty: Term::global(good.id), ..good.clone() }), "not declared");
        block.admit(good.clone()).unwrap();
        malformed(block.admit(good), "not free");
    });
}

#[test]
fn a_postulate_is_marked_and_has_a_type() {
    with_block(BLOCK, |block| {
        let postulate = |ty, opaque| block.kernel().admit_postulate(block.reserve(), "tested".into(), &ty, opaque);
        postulate(block.global("Empty"), Opaque::Axiom).unwrap();
        malformed(postulate(block.global("Empty"), Opaque::Law), "not marked");
        malformed(postulate(block.number(0), Opaque::Axiom), "where a type is expected");
        malformed(block.kernel().admit_eliminator(block.reserve(), block.id("same")), "no data");
    });
}

#[test]
fn data_is_well_formed() {
    with_block(BLOCK, |block| {
        let nat = || block.global("Nat");
        let admit = |parameters, fields, indices| {
            block.kernel().admit_data(&[data(block.reserve(), telescope([nat()]), parameters, fields, indices)])
        };
        admit(0, telescope([nat()]), vec![variable(0)]).unwrap();
        malformed(admit(2, telescope([]), Vec::new()), "more parameters");
        malformed(admit(0, telescope([]), Vec::new()), "number of arguments");
        malformed(admit(1, telescope([variable(0)]), Vec::new()), "where a type is expected");
        refused!(admit(0, telescope([]), vec![block.truth(true)]), Problem::Mismatch { .. });
        let id = block.reserve();
        let own_header = data(id, telescope([Term::global(id)]), 1, telescope([]), Vec::new());
        malformed(block.kernel().admit_data(&[own_header]), "not declared");
    });
}

#[test]
fn data_is_strictly_positive() {
    with_block(BLOCK, |block| {
        let holding = |field: &dyn Fn(Term) -> Term| {
            let id = block.reserve();
            block.kernel().admit_data(&[data(id, telescope([]), 0, telescope([field(Term::global(id))]), Vec::new())])
        };
        holding(&|itself| function([block.global("Nat")], itself)).unwrap();
        refused!(holding(&|itself| function([itself], block.global("Nat"))), Problem::Positivity { .. });

        // `Flipping<A, B>` holds an `A`, a function from `B`, and a `Flipping<B, A>`.
        let flipping = block.reserve();
        let again = Term::global(flipping).apply(vec![variable(2), variable(3)]);
        let fields = telescope([variable(1), function([variable(1)], block.global("Nat")), again]);
        let header = telescope([Term::universe(), Term::universe()]);
        block.kernel().admit_data(&[data(flipping, header, 2, fields, Vec::new())]).unwrap();
        let inside = |itself| Term::global(flipping).apply(vec![itself, block.global("Nat")]);
        refused!(holding(&inside), Problem::Positivity { .. });
    });
}

#[test]
fn a_field_fits_in_its_data() {
    with_block(BLOCK, |block| {
        // `Packet` holds a type, so no packet holds the type of that very packet.
        let packet = block.reserve();
        block
            .kernel()
            .admit_data(&[data(packet, telescope([]), 0, telescope([Term::universe()]), Vec::new())])
            .unwrap();
        let holding = |ty| {
            let body = Term::new(TermKind::Construct(ConstructorId { data: packet, index: 0 }, vec![ty]));
            let body = tuple([body.annotated(variable(0))]);
            let term =
                Term::new(TermKind::Let { name: "P".into(), mode: Mode::Ghost, value: Term::global(packet), body });
            block.define(tuple_type([Term::global(packet)]), term)
        };
        holding(Term::global(packet)).unwrap();
        refused!(holding(variable(0)), Problem::Universe);
    });
}

#[test]
fn a_representation_meets_every_obligation() {
    with_block(BLOCK, |block| {
        let represent = |data, carrier, operations: &[&str], eliminator, laws: [&str; 2]| {
            let coherence = laws.map(|law| block.id(law)).into();
            block.kernel().admit_representation(RepresentationSource {
                data: block.id(data),
                carrier: block.id(carrier),
                operations: operations.iter().map(|operation| block.id(operation)).collect(),
                induction: Some(Induction { eliminator: block.id(eliminator), coherence }),
                constructor_laws: vec![block.reserve(), block.reserve()],
            })
        };
        let (operations, laws) = (&["heads", "tails"], ["on_heads", "on_tails"]);
        let of_coin = |carrier, operations| represent("Coin", carrier, operations, "eliminate", laws);
        refused!(of_coin("NO_TYPE", operations), Problem::Unmet(Obligation::Carrier));
        refused!(of_coin("Circular", operations), Problem::Circular(_));
        refused!(of_coin("Carrier", &["heads", "number"]), Problem::Unmet(Obligation::Operation(1)));
        refused!(of_coin("Carrier", &["unseen", "tails"]), Problem::Unmet(Obligation::Operation(0)));
        refused!(of_coin("Carrier", &["forever", "tails"]), Problem::Unmet(Obligation::Operation(0)));
        refused!(of_coin("Carrier", &["heads", "heads"]), Problem::Unmet(Obligation::Eliminator));
        malformed(of_coin("Carrier", &["heads"]), "parts missing");
        refused!(represent("Coin", "Carrier", operations, "same", laws), Problem::Unmet(Obligation::Eliminator));
        let repeated = represent("Coin", "Carrier", operations, "eliminate", ["on_heads", "on_heads"]);
        refused!(repeated, Problem::Unmet(Obligation::Coherence(1)));
        let infinitary = represent("Wide", "Carrier", operations, "eliminate", laws);
        refused!(infinitary, Problem::Unrepresentable(Recursion::Infinitary));
        malformed(represent("bool", "Carrier", operations, "eliminate", laws), "another block");
        malformed(represent("same", "Carrier", operations, "eliminate", laws), "no data");
        of_coin("Carrier", operations).unwrap();
        malformed(of_coin("Carrier", operations), "second representation");
    });
}

#[test]
fn a_replacement_agrees_everywhere_and_ends() {
    with_block(BLOCK, |block| {
        let replace = |original, function, proof| {
            let replacement = Replacement { function: block.id(function), proof: Some(block.id(proof)) };
            block.kernel().admit_replacement(block.id(original), replacement)
        };
        refused!(replace("same", "zero", "agree"), Problem::Unmet(Obligation::Agreement));
        refused!(replace("same", "zero", "agree_at_zero"), Problem::Unmet(Obligation::Agreement));
        refused!(replace("same", "number", "agree"), Problem::Unmet(Obligation::Replacement));
        refused!(replace("heads", "unseen", "agree"), Problem::Unmet(Obligation::Replacement));
        refused!(replace("forever", "heads", "agree"), Problem::Unmet(Obligation::Replacement));
        refused!(replace("same", "again", "agree"), Problem::Circular(_));
        malformed(replace("mul", "alike", "agree"), "another block");
        replace("same", "alike", "agree").unwrap();
        refused!(replace("same", "alike", "agree"), Problem::Unmet(Obligation::Replacement));
        refused!(replace("alike", "again", "agree"), Problem::Circular(_));
    });
}
