//! Random systems, as text.

mod builder;
mod places;
mod protocols;
mod system;

use builder::Generator;
use fastrand::Rng;
pub use system::{Language, System};

pub fn system(rng: &mut Rng, language: Language) -> System {
    if language == Language::Paths {
        return System { text: super::paths::system(rng), ..System::default() };
    }
    let arity = [0, 1, 1, 1, 2][rng.usize(..5)].max(usize::from(language == Language::Protocols));
    let callable = if language.is_whole() { rng.usize(..3) } else { 0 };
    let mut text = match language {
        Language::Ambients => "calculus ambients;\n".to_owned(),
        Language::Bioambients => "calculus bioambients;\n".to_owned(),
        Language::Dpi => {
            format!("calculus dpi;\n{}", if rng.u32(..3) == 0 { "public *;\n" } else { "" })
        }
        Language::Open => "public *;\n".to_owned(),
        Language::Protocols => {
            format!("{}{}", if rng.u32(..4) == 0 { "" } else { "public *;\n" }, protocols::RULES)
        }
        _ => String::new(),
    };
    let mut generator = Generator {
        system: System::default(),
        rng,
        language,
        names: Vec::new(),
        compared: None,
        created: 0,
        fuel: 0,
        arity,
        callable,
        unfoldable: 0,
    };
    for index in 0..callable {
        (generator.names, generator.fuel, generator.unfoldable) =
            (vec!["g".into(), "u".into(), "v".into()], 4, index);
        text += &format!("def D{index}(u, v) = {};\n", generator.choice());
    }
    text += if language.is_whole() { "def Unsaid(u);\n" } else { "" };
    generator.unfoldable = callable;
    let (names, restricted) = match language {
        Language::Plain | Language::Core => (&["a", "b"][..], "a, b"),
        Language::Protocols => (&["g", "pk", "a", "b"][..], "a, b, pk/sk"),
        _ => (&["g", "a", "b"][..], "a, b"),
    };
    generator.names = names.iter().map(|&name| name.into()).collect();
    let parts = (0..generator.rng.usize(3..6)).map(|index| {
        generator.fuel = 4;
        match language {
            Language::Dpi if index > 0 => {
                format!("at {} {}", generator.place(), generator.process())
            }
            Language::Bioambients if index < 2 => generator.couple(),
            Language::Protocols if index == 4 => generator.key_server(),
            Language::Protocols if index == 3 && generator.rng.bool() => generator.two_keys(),
            _ => generator.process(),
        }
    });
    let text = format!("{text}(new {restricted})({});\n", parts.collect::<Vec<_>>().join("\n | "));
    System { text, ..generator.system }
}
