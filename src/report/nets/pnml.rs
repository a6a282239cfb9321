//! Nets in PNML (ISO/IEC 15909-2), as place/transition nets.

use super::names::Names;
use crate::nets::Place;
use crate::nets::spotlight::SpotlightNet;
use crate::phrases::labels;
use crate::program::Program;
use crate::properties::Assertion;
use crate::report::wording::step_text;

pub fn pnml(program: &Program, assertion: &Assertion, nets: &[SpotlightNet]) -> String {
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
        r#"<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">"#.into(),
    ];
    for (number, spotlight) in (1..).zip(nets) {
        let (id, net, names) = (
            format!("n{number}"),
            &spotlight.net,
            Names::new(program, &assertion.claim, spotlight),
        );
        lines.push(format!(
            r#"  <net id="{id}" type="http://www.pnml.org/version-2009/grammar/ptnet">"#
        ));
        lines.push(format!("    {}", label("name", &assertion.text)));
        lines.push(format!(
            "    {}",
            own(&format!(r#"<value initial="{}" bound="{}"/>"#, net.value, net.bound))
        ));
        for (Place(place), tokens) in net.target.entries() {
            let target = format!(r#"<target place="{id}-p{place}" tokens="{tokens}"/>"#);
            lines.push(format!("    {}", own(&target)));
        }
        lines.push(format!(r#"    <page id="{id}-page">"#));
        for place in (0..net.places as u32).map(Place) {
            let (shown, tokens) = (names.place(place), net.initial.at(place));
            let marking = if tokens > 0 {
                label("initialMarking", &tokens.to_string())
            } else {
                String::new()
            };
            let name = label("name", &format!("{}: {}", shown.name, shown.text));
            lines.push(format!(r#"      <place id="{id}-p{}">{name}{marking}</place>"#, place.0));
        }
        for (index, (transition, step)) in net.transitions.iter().zip(&spotlight.steps).enumerate()
        {
            let points: Vec<_> = step.parties.iter().map(|party| party.1).collect();
            let text = match points[..] {
                [] => "a thread follows out of a dissolved ambient".into(),
                _ => {
                    let text = step_text(program, &points, |at| program[points[at]].text.clone());
                    format!("{}: {text}", labels(program, &points).join(","))
                }
            };
            let name = label("name", &text);
            let gain = own(&format!("<gain>{}</gain>", transition.gain));
            let own_id = format!("{id}-t{index}");
            lines.push(format!(r#"      <transition id="{own_id}">{name}{gain}</transition>"#));
            for (tokens, inward) in [(&transition.takes, true), (&transition.gives, false)] {
                for &(place, count) in tokens.entries() {
                    let place = format!("{id}-p{}", place.0);
                    let (source, target) =
                        if inward { (&place, &own_id) } else { (&own_id, &place) };
                    let weight = label("inscription", &count.to_string());
                    lines.push(format!(r#"      <arc id="{source}-{target}" source="{source}" target="{target}">{weight}</arc>"#));
                }
            }
        }
        lines.extend(["    </page>".into(), "  </net>".into()]);
    }
    lines.push("</pnml>\n".into());
    lines.join("\n")
}

fn label(element: &str, text: &str) -> String {
    // XML has no way to write a control character.
    let text = text
        .replace(char::is_control, " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    format!("<{element}><text>{text}</text></{element}>")
}

fn own(inner: &str) -> String {
    format!(r#"<toolspecific tool="pitally" version="1">{inner}</toolspecific>"#)
}
