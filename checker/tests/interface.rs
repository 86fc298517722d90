//! Blocks that the kernel admitted, written as text and imported by others.

use datatt_checker::interface::{Error, Export, Interface, Linker};
use datatt_checker::kernel::*;
use datatt_checker::module::{Entry, Form, Library, Meaning, Namespace, NamespaceId, Notes};
use std::rc::Rc;

#[derive(Default)]
struct Block {
    library: Library,
    linker: Linker,
}

impl Block {
    fn load(&mut self, texts: &[&str]) -> Result<Vec<UnitId>, Error> {
        let interfaces = texts.iter().map(|text| Interface::open((*text).to_owned())).collect::<Result<_, _>>()?;
        self.linker.load(&mut self.library, interfaces)
    }

    fn kernel(&self) -> Kernel<'_> {
        Kernel { environment: &self.library.environment, limits: Limits::default() }
    }

    /// A function if `ty` is a function type, and a constant otherwise.
    fn define(&self, name: &str, ty: Term, term: Term) -> Option<GlobalId> {
        let (id, name) = (self.library.environment.reserve(), name.into());
        let is_function = matches!(ty.kind(), TermKind::FunctionType(..));
        let availability = Availability::Runtime;
        let source = DefinitionSource { id, name, ty, term, is_function, availability, measure: None, primitive: None };
        self.kernel().admit_definitions(&[source]).ok().map(|()| id)
    }

    fn encode(&self, identity: &str) -> String {
        let attachment_of = &|id: GlobalId| (id.index == COIN).then(|| "$crate::r#\"Münze\"\\\n".to_owned());
        self.linker.encode(
            &self.library,
            &Export {
                identity,
                declarations: self.library.environment.reserved(),
                attachment: "whole block",
                attachment_of,
            },
        )
    }
}

/// The positions of the declarations of [`coins`].
const COIN: u32 = 0;
const VACANT: u32 = 1;
const ELIMINATOR: u32 = 2;
const FAVOURITE: u32 = 3;
const PROOF: u32 = 4;

fn global(unit: UnitId, index: u32) -> Term {
    Term::global(GlobalId { unit, index })
}

fn side(unit: UnitId, index: usize) -> Term {
    Term::new(TermKind::Construct(ConstructorId { data: GlobalId { unit, index: COIN }, index }, Vec::new()))
}

/// `fn() -> left == right`, for two coins.
fn claim(coins: UnitId, left: Term, right: Term) -> Term {
    let equation = Term::new(TermKind::Equation { ty: global(coins, COIN), left, right });
    Term::new(TermKind::FunctionType(Rc::new([]), equation))
}

fn refl() -> Term {
    Term::new(TermKind::Refl)
}

fn coins(favourite: usize) -> Block {
    let mut block = Block::default();
    let (environment, local) = (&block.library.environment, UnitId::LOCAL);
    let id = environment.reserve();
    let constructor = |name: &str| ConstructorSource { name: name.into(), fields: Rc::new([]), indices: Vec::new() };
    let constructors = vec![constructor("Heads"), constructor("Tails")];
    let source = DataSource { id, name: "Coin".into(), header: Rc::new([]), parameters: 0, constructors };
    assert!(block.kernel().admit_data(&[source]).is_ok());
    environment.reserve();
    assert!(block.kernel().admit_eliminator(environment.reserve(), id).is_ok());
    block.define("FAVOURITE", global(local, COIN), side(local, favourite)).unwrap();
    block.define("proof", claim(local, global(local, FAVOURITE), side(local, favourite)), refl()).unwrap();
    let entries = vec![Entry { name: "Coin".into(), meaning: Meaning::Global(id), public: true }];
    let inner = Namespace { name: "coins".into(), parent: Some(0), is_prelude: true, entries, ..Namespace::default() };
    block.library.local.namespaces = vec![Rc::default(), Rc::new(inner)];
    block.library.local.notes =
        vec![Some(Rc::new(Notes { form: Form::Data, home: 1, braced: vec![false, true], derivation: None }))];
    block
}

/// A block whose one constant is the favourite coin. The coins are the last of its imports.
fn user(identity: &str, imports: &[&str]) -> String {
    let mut block = Block::default();
    let coins = *block.load(imports).unwrap().last().unwrap();
    block.define("CHOICE", global(coins, COIN), global(coins, FAVOURITE)).unwrap();
    block.encode(identity)
}

#[test]
fn a_block_comes_back_under_its_new_number() {
    let original = coins(0);
    let mut block = Block::default();
    let unit = block.load(&[&original.encode("coins")]).unwrap()[0];
    let renumbered = |text: String| text.replace("UnitId(0)", "UnitId(1)");
    for index in [COIN, VACANT, ELIMINATOR, FAVOURITE, PROOF + 1] {
        let seen = |block: &Block, unit| {
            let id = GlobalId { unit, index };
            let namespace = block.library.namespace(NamespaceId { unit, index });
            format!("{:?} {:?} {namespace:?}", block.library.environment.get(id), block.library.notes(id))
        };
        assert_eq!(seen(&block, unit), renumbered(seen(&original, UnitId::LOCAL)));
    }
    assert_eq!(block.library.prelude().len(), 1);
    assert_eq!(block.linker.attachment(GlobalId { unit, index: COIN }), Some("$crate::r#\"Münze\"\\\n"));
    assert_eq!(block.linker.attachment(GlobalId { unit, index: FAVOURITE }), None);
    let interface = block.linker.interface(unit).unwrap();
    assert_eq!((interface.identity(), interface.attachment()), ("coins", "whole block"));
}

#[test]
fn a_proof_loses_its_body_and_still_proves() {
    let mut block = Block::default();
    let unit = block.load(&[&coins(0).encode("coins")]).unwrap()[0];
    let proof = block.library.environment.get(GlobalId { unit, index: PROOF }).unwrap();
    assert!(matches!(proof.body, Body::Opaque(Opaque::Law)));
    assert!(proof.mentions.contains(&GlobalId { unit, index: FAVOURITE }));
    let claim = |index| claim(unit, global(unit, FAVOURITE), side(unit, index));
    assert!(block.define("right", claim(0), global(unit, PROOF).apply(Vec::new())).is_some());
    assert!(block.define("wrong", claim(1), global(unit, PROOF).apply(Vec::new())).is_none());
}

#[test]
fn the_text_is_deterministic_and_needs_no_escapes() {
    let text = coins(0).encode("cöins \"\\");
    assert_eq!(text, coins(0).encode("cöins \"\\"));
    assert_eq!(proc_macro2::Literal::string(&text).to_string(), format!("\"{text}\""));
    assert!(text.is_ascii());
}

#[test]
fn a_diamond_loads_once_in_any_order() {
    let (base, unused) = (coins(0).encode("coins"), coins(0).encode("unused"));
    let (left, right) = (user("left", &[&base]), user("right", &[&unused, &base]));
    let mut block = Block::default();
    let units = block.load(&[&right, &base, &left, &base]).unwrap();
    assert_eq!(units, [1, 2, 3, 2].map(UnitId));
    assert_eq!(block.load(&[&unused, &left]).unwrap(), [4, 3].map(UnitId));
    assert!(block.define("agree", claim(units[1], global(units[0], 0), global(units[2], 0)), refl()).is_some());
    // The same contents under another identity are another type.
    assert!(block.define("confused", global(UnitId(4), COIN), global(units[0], 0)).is_none());
}

#[test]
fn a_dependency_must_be_the_very_one_that_was_checked() {
    let left = user("left", &[&coins(0).encode("coins")]);
    let (user, dependency) = ("left".to_owned(), "coins".to_owned());
    let mut block = Block::default();
    assert_eq!(block.load(&[&left]), Err(Error::Missing { user: user.clone(), dependency: dependency.clone() }));
    assert_eq!(block.load(&[&coins(1).encode("coins"), &left]), Err(Error::Stale { user, dependency }));
    assert_eq!(block.library.environment.next_unit(), UnitId(1));
}

#[test]
fn another_version_is_named() {
    let error = Interface::open("datatt 99.0.0 in a format yet to come".to_owned()).err().unwrap();
    assert_eq!(error, Error::Version("99.0.0".to_owned()));
    assert!(error.to_string().contains("99.0.0") && error.to_string().contains(env!("CARGO_PKG_VERSION")));
}

#[test]
fn any_damage_is_noticed_on_opening() {
    let text = coins(0).encode("coins");
    for position in 0..text.len() {
        let (before, after) = (&text[..position], &text[position + 1..]);
        for replacement in ["", "0", " ", "~", "é"] {
            let changed = format!("{before}{replacement}{after}");
            assert!(changed == text || Interface::open(changed).is_err(), "{replacement:?} at {position}");
        }
        assert_eq!(Interface::open(before.to_owned()).err(), Some(Error::Damaged));
    }
}
