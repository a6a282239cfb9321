//! The JavaScript boundary.
//!
//! `js/index.ts` wraps it, and checks each argument's type. Options and links arrive as JSON text,
//! so that no getter of the caller's can throw while Rust frames are on the stack. Views leave as
//! JSON text, which the wrapper parses and the page's worker hands on as it is.

use crate::report::{Diagnostic, Progress, Rewriting};
use crate::{Error, Link, Notation, Options, Scope};
use js_sys::Function;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::collections::BTreeMap;
use wasm_bindgen::prelude::*;

type Thrown<T = JsValue> = Result<T, JsValue>;

/// Talc is quicker than the default allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: crate::free_lists::FreeLists<talc::wasm::WasmDynamicTalc> =
    crate::free_lists::FreeLists::new(talc::wasm::new_wasm_dynamic_allocator());

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

fn to_js(value: &impl Serialize) -> Thrown {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
import type * as View from "./types.js";
/** JSON text. `parsed` exists only in the type. */
export type Json<Parsed> = string & { readonly parsed: Parsed };
"#;

/// One text crosses the boundary faster than thousands of fields.
fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("a view is plain data")
}

/// Bad input, as the plain object from which the wrapper makes its error.
fn refuse(error: Error) -> JsValue {
    #[derive(Serialize)]
    struct Refusal {
        message: String,
        diagnostics: Vec<Diagnostic>,
    }
    let refusal = Refusal { message: error.to_string(), diagnostics: error.diagnostics };
    to_js(&refusal).unwrap_or_else(|failure| failure)
}

fn from_json<T: DeserializeOwned>(json: &str, what: &str) -> Thrown<T> {
    crate::api::json::read(json.as_bytes())
        .map_err(|cause| refuse(Error::new(format!("invalid {what}: {cause}"))))
}

fn forward(listener: Option<Function>) -> impl FnMut(Progress) {
    move |progress| {
        if let (Some(listener), Ok(progress)) = (&listener, to_js(&progress)) {
            // The wrapper's listener never throws.
            let _ = listener.call1(&JsValue::UNDEFINED, &progress);
        }
    }
}

#[wasm_bindgen(unchecked_return_type = "Json<View.Report>")]
pub fn check(source: &str, options: &str) -> Thrown<String> {
    Ok(to_json(&crate::check(source, &from_json(options, "options")?).map_err(refuse)?))
}

#[wasm_bindgen(unchecked_return_type = "Json<View.Outline>")]
pub fn outline(source: &str, options: &str) -> Thrown<String> {
    Ok(to_json(&crate::outline_with(source, &from_json(options, "options")?).map_err(refuse)?))
}

/// The options of reading, and whether to write every label.
fn format_options(json: &str) -> Thrown<(Options, bool)> {
    #[derive(Default, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    struct FormatOptions {
        notation: Option<Notation>,
        system: Option<String>,
        scope: Option<Scope>,
        constants: Option<BTreeMap<String, i32>>,
        labels: bool,
    }
    let FormatOptions { notation, system, scope, constants, labels } = from_json(json, "options")?;
    Ok((Options { notation, system, scope, constants, ..Options::default() }, labels))
}

fn rewriting(source: &str, options: &str) -> Thrown<Rewriting> {
    let (options, labels) = format_options(options)?;
    crate::rewrite(source, &options, labels).map_err(refuse)
}

#[wasm_bindgen]
pub fn format(source: &str, options: &str) -> Thrown<String> {
    Ok(rewriting(source, options)?.text)
}

#[wasm_bindgen(unchecked_return_type = "Json<View.Rewriting>")]
pub fn rewrite(source: &str, options: &str) -> Thrown<String> {
    Ok(to_json(&rewriting(source, options)?))
}

#[wasm_bindgen]
pub fn expand(source: &str, options: &str) -> Thrown<String> {
    let (options, labels) = format_options(options)?;
    crate::expand(source, &options, labels).map_err(refuse)
}

#[wasm_bindgen(unchecked_return_type = "Json<View.Audit[]>")]
pub fn verify(source: &str, options: &str, certificate: &str) -> Thrown<String> {
    Ok(to_json(
        &crate::verify(source, &from_json(options, "options")?, certificate).map_err(refuse)?,
    ))
}

#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Thrown<String> {
    crate::decode(bytes).map_err(refuse)
}

#[wasm_bindgen]
pub fn encode_link(link: &str) -> Thrown<String> {
    from_json::<Link>(link, "link")?.encode().map_err(refuse)
}

#[wasm_bindgen]
pub fn decode_link(address: &str) -> Thrown {
    to_js(&Link::decode(address).map_err(refuse)?)
}

#[wasm_bindgen]
pub struct Analysis(crate::Analysis);

#[wasm_bindgen]
impl Analysis {
    #[wasm_bindgen(constructor)]
    pub fn new(source: &str, options: &str, listener: Option<Function>) -> Thrown<Analysis> {
        let options = from_json(options, "options")?;
        crate::Analysis::with_progress(source, &options, &mut forward(listener))
            .map(Self)
            .map_err(refuse)
    }

    pub fn preview(
        source: &str,
        options: &str,
        listener: Option<Function>,
        partition: Option<String>,
    ) -> Thrown<Analysis> {
        let (options, progress) = (from_json(options, "options")?, &mut forward(listener));
        let analysis = crate::Analysis::preview(source, &options, partition.as_deref(), progress);
        analysis.map(Self).map_err(refuse)
    }

    pub fn refute(&mut self, listener: Option<Function>) {
        self.0.refute(&mut forward(listener));
    }

    pub fn advance(&mut self, listener: Option<Function>) -> bool {
        self.0.advance(&mut forward(listener))
    }

    pub fn certificate(&self) -> String {
        self.0.certificate()
    }

    pub fn net(&self, assertion: u32) -> Thrown<String> {
        self.0.net(assertion).map_err(refuse)
    }

    #[wasm_bindgen(unchecked_return_type = "Json<View.Report>")]
    pub fn report(&self) -> String {
        to_json(&self.0.report())
    }

    #[wasm_bindgen(unchecked_return_type = "Json<View.Iterate>")]
    pub fn iterate(&self, index: u32) -> Thrown<String> {
        let missing = || refuse(Error::new(format!("there is no iterate {index}")));
        Ok(to_json(&self.0.iterate(index).ok_or_else(missing)?))
    }

    #[wasm_bindgen(unchecked_return_type = "Json<View.Case[]>")]
    pub fn cases(&self, iterate: u32, step: u32) -> String {
        to_json(&self.0.cases(iterate, step))
    }

    #[wasm_bindgen(unchecked_return_type = "Json<View.WholeCase[]>")]
    pub fn whole_cases(&self, iterate: u32, step: u32) -> String {
        to_json(&self.0.whole_cases(iterate, step))
    }

    #[wasm_bindgen(unchecked_return_type = "Json<(View.Bounds | null)[]>")]
    pub fn history(&self, class: &str, counter: &str) -> String {
        to_json(&self.0.history(class, counter))
    }

    #[wasm_bindgen(unchecked_return_type = "Json<View.Version[]>")]
    pub fn versions(&self, class: &str) -> String {
        to_json(&self.0.versions(class))
    }

    pub fn start(&self) -> Run {
        Run(self.0.start())
    }
}

#[wasm_bindgen]
pub struct Run(crate::Run);

#[wasm_bindgen]
impl Run {
    pub fn fire(&mut self, id: &str) -> Thrown<()> {
        self.0.fire(id).map_err(refuse)
    }

    pub fn fire_random(&mut self, seed: u32) -> bool {
        self.0.fire_random(seed)
    }

    pub fn undo(&mut self) -> bool {
        self.0.undo()
    }

    pub fn reset(&mut self) {
        self.0.reset();
    }

    #[wasm_bindgen(unchecked_return_type = "Json<View.Offer[]>")]
    pub fn offers(&self, partial: Option<String>) -> String {
        to_json(&self.0.offers(partial.as_deref()))
    }

    pub fn ids(&self) -> Vec<String> {
        self.0.ids()
    }

    #[wasm_bindgen(unchecked_return_type = "Json<View.Configuration>")]
    pub fn configuration(&self, iterate: Option<u32>) -> String {
        to_json(&self.0.configuration(iterate))
    }

    #[wasm_bindgen(unchecked_return_type = "Json<View.Term>")]
    pub fn term(&self) -> String {
        to_json(&self.0.term())
    }

    #[wasm_bindgen(unchecked_return_type = "Json<View.StateGraph | null>")]
    pub fn state_graph(&self) -> String {
        to_json(&self.0.state_graph())
    }
}
