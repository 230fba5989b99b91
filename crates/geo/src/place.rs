//! A place on the Earth as charts and sailors write it.

/// The longitude and latitude in `50°06'N 0°30'W`, `50.1N,0.5W`, `N50 06.0 W000 30.0` and the like, in either order.
pub fn parse_degrees(text: &str) -> Option<[f64; 2]> {
    let text = text.trim().to_uppercase();
    let is_letter = |c: char| "NSEW".contains(c);
    let [first, second] = text.matches(is_letter).collect::<Vec<_>>()[..] else { return None };
    let numbers = match text.split(is_letter).collect::<Vec<_>>()[..] {
        ["", one, other] | [one, other, ""] => [one, other],
        _ => return None,
    };
    let mut place = [None; 2];
    for (letter, digits) in [first, second].into_iter().zip(numbers) {
        let (axis, most) = if "NS".contains(letter) { (1, 90.0) } else { (0, 360.0) };
        let degrees = angle(digits).filter(|degrees| *degrees <= most)?;
        place[axis] = Some(if "SW".contains(letter) { -degrees } else { degrees });
    }
    Some([place[0]?, place[1]?])
}

/// Degrees, and perhaps minutes and seconds. Only the last of them may have a fraction.
fn angle(text: &str) -> Option<f64> {
    // Charts put the sign for minutes before their fraction: 06'.5.
    let text = text.replace(['′', '’', '´'], "'").replace("'.", ".");
    let text = text.trim_matches(|c: char| c.is_whitespace() || ",;/".contains(c));
    let parts =
        text.split(|c: char| c.is_whitespace() || "°º˚'\"″”:".contains(c)).filter(|part| !part.is_empty());
    let number = |part: &str| {
        part.replace(',', ".").parse().ok().filter(|_| part.starts_with(|c: char| c.is_ascii_digit()))
    };
    let parts: Vec<f64> = parts.map(number).collect::<Option<_>>()?;
    let (_, whole) = parts.split_last().filter(|_| parts.len() <= 3)?;
    let is_valid = whole.iter().all(|part| part.fract() == 0.0) && parts[1..].iter().all(|part| *part < 60.0);
    is_valid.then(|| parts.iter().zip([1.0, 60.0, 3600.0]).map(|(part, share)| part / share).sum())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_is_read_as_a_chart_gives_it() {
        let forms = [
            "54.5° N 13.75° W",
            "54.5N,13.75W",
            "54,5n, 13,75w",
            "13°45'W 54°30′ N",
            "54 30 N 13 45 0 W",
            "N54 30.0 W013 45.0",
            "54°30'00\"N, 13°45'00\"W",
            "54°30'.0N 013°45'.0W",
        ];
        assert_eq!(forms.map(parse_degrees), [Some([-13.75, 54.5]); 8]);
        let others = [
            "54 N",
            "Sassnitz",
            "54 N 13 S",
            "94N 13E",
            "54 70 N 13 E",
            "-54N 13E",
            "54.5 30 N 13 E",
            "1e2,3e1",
        ];
        assert_eq!(others.map(parse_degrees), [None; 8]);
    }
}
