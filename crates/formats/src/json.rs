//! A structure as JSON, in and out.

use crate::line::Parsed;
use ortho_structures::model::{Model, Poset, Role, SIZE_LIMIT, Table};
use ortho_support::text::{excerpt, straighten};
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// Nested as deep as the operation has arguments.
fn nested(values: &[Option<u16>], arity: usize, size: usize) -> Value {
    if arity == 0 {
        values[0].into()
    } else {
        values.chunks(values.len() / size).map(|part| nested(part, arity - 1, size)).collect()
    }
}

pub fn model(model: &Model) -> Value {
    let entry = |(name, table): (&str, &Table), is_relation: bool| {
        (name.to_owned(), nested(&model.cells(name, table, is_relation), table.arity, model.size))
    };
    let built_in = model.built_in().map(|table| entry(table, false));
    let mut object = Map::from_iter([("size".to_owned(), model.size.into())].into_iter().chain(built_in));
    if let Some(sorted) = &model.sorted {
        let sorts = sorted.sorting.sorts.iter().enumerate();
        object.insert(
            "sorts".into(),
            sorts.map(|(sort, name)| (name, Value::from_iter(sorted.elements(sort)))).collect(),
        );
    }
    let named = |tables: &BTreeMap<String, Table>, is_relation: bool| {
        Value::Object(tables.iter().map(|(name, table)| entry((name, table), is_relation)).collect())
    };
    if !model.operations.is_empty() || !model.has_order() {
        object.insert("operations".into(), named(&model.operations, false));
    }
    if !model.relations.is_empty() {
        object.insert("relations".into(), named(&model.relations, true));
    }
    if !model.symbols.is_empty() {
        let symbols = model.symbols.iter().map(|(role, symbol)| (role.name().to_owned(), symbol.as_str().into()));
        object.insert("symbols".into(), Value::Object(symbols.collect()));
    }
    object.extend(model.diagram.iter().map(|diagram| ("diagram".to_owned(), diagram.to_string().into())));
    object.into()
}

/// A natural number, which a tool that knows only floats writes as `2.0`.
fn natural(value: &Value) -> Option<u64> {
    let whole = || value.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0);
    value.as_u64().or_else(|| whole().map(|number| number as u64))
}

fn parse_table(name: &str, value: &Value, size: usize, is_relation: bool) -> Result<Table, String> {
    let (mut level, mut arity) = (vec![value], 0);
    while level[0].is_array() {
        let rows =
            level.iter().map(|value| value.as_array().filter(|row| row.len() == size)).collect::<Option<Vec<_>>>();
        (level, arity) = (
            rows.ok_or(format!("a row of {name:?} does not have {size} entries"))?.into_iter().flatten().collect(),
            arity + 1,
        );
    }
    let (range, expected) = if is_relation { (2, "0 or 1") } else { (size as u64, "an element") };
    let entry = |value: &&Value| {
        let number = value.as_bool().filter(|_| is_relation).map(u64::from).or(natural(value));
        number.filter(|&number| number < range).map(|number| number as u16)
    };
    let values = level.iter().map(entry).collect::<Option<_>>();
    Ok(Table { arity, values: values.ok_or(format!("an entry of {name:?} is not {expected}"))? })
}

/// The `"operations"` or the `"relations"` of a structure.
fn parse_tables(object: &Value, field: &str, size: usize) -> Result<BTreeMap<String, Table>, String> {
    let table = |(name, value): (&String, _)| Ok((name.clone(), parse_table(name, value, size, field == "relations")?));
    match &object[field] {
        Value::Null => Ok(BTreeMap::new()),
        Value::Object(tables) => tables.iter().map(table).collect(),
        _ => Err(format!("{field:?} must be an object with a table for each name")),
    }
}

/// Reads what [`model`] writes, alone or as the countermodel of a verdict; or a poset's covers.
pub fn parse_structure(text: &str) -> Result<Parsed, String> {
    let whole: Value = serde_json::from_str(&straighten(text)).map_err(|error| format!("it is not JSON: {error}"))?;
    let object = whole.get("countermodel").unwrap_or(&whole);
    if object.get("sorts").is_some() {
        return Err("a model with several sorts cannot be read".into());
    }
    let size = natural(&object["size"]).map(|size| size as usize).filter(|size| (1..=SIZE_LIMIT).contains(size));
    let size = size.ok_or_else(|| {
        format!("\"size\" must be from 1 to {SIZE_LIMIT}, not `{}`", excerpt(&object["size"].to_string()))
    })?;
    if let (Some(covers), None) = (object.get("covers"), object.get("meet")) {
        let element = |value| natural(value).map(|number| number as usize).filter(|&number| number < size);
        let pairs: Option<Vec<[Value; 2]>> = serde_json::from_value(covers.clone()).ok();
        let covers: Option<Vec<_>> =
            pairs.as_ref().and_then(|pairs| pairs.iter().map(|[low, high]| element(low).zip(element(high))).collect());
        let poset = Poset::generated(size, covers.ok_or("\"covers\" must list pairs of elements")?);
        return poset.map(Parsed::Poset).map_err(|element| format!("the element {element} lies on a cycle"));
    }
    let optional = |name: &str, arity: usize| {
        let table = object.get(name).map(|value| parse_table(name, value, size, false)).transpose()?;
        if table.as_ref().is_some_and(|table| table.arity != arity) {
            Err(format!("{name:?} must have arity {arity}"))
        } else {
            Ok(table)
        }
    };
    let (operations, relations) = (parse_tables(object, "operations", size)?, parse_tables(object, "relations", size)?);
    let has = |field: &str| object.get(field).is_some();
    if (has("operations") || has("relations")) && !Role::ALL.iter().any(|role| has(role.name())) {
        return Ok(Parsed::Model(Model { operations, relations, ..Model::bare(size) }.with_roles().into()));
    }
    let required = |name: &str| optional(name, 2)?.ok_or(format!("it has no {name:?}"));
    let mut model =
        Model { complement: optional("complement", 1)?, ..Model::new(size, required("meet")?, required("join")?) };
    optional("product", 2)?.into_iter().for_each(|product| model.set_product(product));
    model.residuum = optional("residuum", 2)?.or(model.residuum);
    let symbol = |role: Role| Some((role, object["symbols"][role.name()].as_str()?.to_owned()));
    let symbols = Role::ALL.into_iter().filter_map(symbol).collect();
    Ok(Parsed::Model(Model { operations, relations, symbols, ..model }.into()))
}
