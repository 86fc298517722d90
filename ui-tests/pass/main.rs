//! Programs that must compile without a warning and compute the right values.
#![deny(warnings)]
// A program may export more than its test calls.
#![allow(dead_code)]

mod core {
    mod function_repr;
    mod many_literals;
    mod nat_extern_repr;
    mod nat_postulated;
    mod tree_height;
    mod vector_named_proofs;
}

mod theory {
    mod beyond_rust_types;
    mod lambda_calculus;
    mod large_numbers;
    mod recursion_schemes;
    mod repr_rules;
}

mod prelude {
    mod imported_layouts;
    mod imports;
    mod module_names;
    mod overloads;
    mod shared_carriers;
    mod text_and_words;
    mod transitivity;
}

mod export {
    mod closures;
    mod conditions;
    mod documentation;
    mod families;
    mod indices;
    mod items;
    mod postulates;
}

mod lowering {
    mod configuration;
    mod constants;
    mod dynamic;
    mod dynamic_externs;
    mod eager_eliminators;
    mod erasure;
    mod externs;
    mod generated;
    mod modules;
    mod numerals;
    mod rebuilding;
    mod representations;
    mod shapes_of_data;
    mod zero_cost;
}

fn nat(number: u64) -> datatt::BigUint {
    number.into()
}
