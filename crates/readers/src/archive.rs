//! Unpacks compressed files and zip archives, in memory alone.

use std::io::{Cursor, Read};
use std::sync::Arc;

use lull_forecast::reading::{Bytes, Format, is_numpy_array};
use lull_forecast::{Error, Forecast, TableSource};
use lull_geo::text::quoted;
use zip::ZipArchive;

use crate::input::Input;
use crate::zstandard;

/// What is packed cannot be read in parts, so all of it is held in memory.
const MOST_UNPACKED: u64 = 400_000_000;
const MOST_MEMBERS: usize = 10_000;
/// An xz file says how much memory it needs, in kB. The strongest usual setting asks for a quarter of this.
const MOST_XZ_MEMORY: u32 = 256 << 10;

/// The files, with each archive replaced by what it holds.
pub(crate) fn open_all(files: Vec<Box<dyn Bytes>>, source: &TableSource) -> Result<Vec<Arc<Input>>, Error> {
    let (mut names, has_several) = (source.file_names(), files.len() > 1);
    let (mut inputs, mut room) = (Vec::new(), MOST_UNPACKED);
    for bytes in files {
        let input = Input::new(bytes, names.next().cloned().unwrap_or_default(), has_several)?;
        match input.format {
            Format::Tar => return Err(input.refusal("it is a tar archive: unpack it first")),
            _ if !input.format.is_archive() => inputs.push(input),
            _ if input.len() > room => return Err(too_large()),
            Format::Zip => inputs.extend(members(&input, &mut room)?),
            _ => inputs.push(decompressed(input, &mut room)?),
        }
    }
    inputs.iter_mut().enumerate().for_each(|(number, input)| input.number = number);
    Ok(inputs.into_iter().map(Arc::new).collect())
}

fn too_large() -> Error {
    Error::PastLimit(
        "archives may unpack to at most 400 MB, which is the limit: unpack them first, and only the part that is needed is read"
            .into(),
    )
}

fn damage(archive: &Input, cause: impl ToString) -> Error {
    archive.refusal(format!("the archive is damaged or cut off ({}): download it again", cause.to_string()))
}

fn decompressed(input: Input, room: &mut u64) -> Result<Input, Error> {
    let packed = input.read(0..input.len())?;
    let reader: Box<dyn Read> = match input.format {
        Format::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(&packed[..])),
        Format::Xz => Box::new(lzma_rust2::XzReader::new_mem_limit(&packed[..], true, MOST_XZ_MEMORY)),
        Format::Zstandard => Box::new(zstandard::Frames::new(&packed)),
        _ => Box::new(flate2::bufread::MultiGzDecoder::new(&packed[..])),
    };
    Input::new(Box::new(unpack(reader, &input, room)?), input.name.clone(), input.is_one_of_several)
}

/// Looks at the first bytes before it unpacks the rest, so that what cannot be used is refused at once.
fn unpack(mut reader: impl Read, archive: &Input, room: &mut u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut read_up_to = |bytes: &mut Vec<u8>, most: u64| {
        let more = most.saturating_sub(bytes.len() as u64);
        reader.by_ref().take(more).read_to_end(bytes).map_err(|error| damage(archive, error))
    };
    read_up_to(&mut bytes, Format::SNIFF_BYTES as u64)?;
    let most = match Format::of(&bytes) {
        format if format.is_archive() => {
            return Err(archive.refusal("this archive holds another archive: unpack it first"));
        }
        Format::Text if !is_numpy_array(&bytes) => (*room).min(Forecast::MOST_BYTES as u64),
        _ => *room,
    };
    read_up_to(&mut bytes, most + 1)?;
    *room = room.checked_sub(bytes.len() as u64).ok_or_else(too_large)?;
    if bytes.len() as u64 > most {
        return Err(Error::PastLimit(
            "the archive unpacks to over 200 MB of text, which is the limit: crop the area, or keep fewer points or times".into(),
        ));
    }
    Ok(bytes)
}

fn members(input: &Input, room: &mut u64) -> Result<Vec<Input>, Error> {
    let mut archive =
        ZipArchive::new(Cursor::new(input.read(0..input.len())?)).map_err(|error| damage(input, error))?;
    if archive.len() > MOST_MEMBERS {
        return Err(Error::PastLimit("the archive holds over 10,000 files, which is the limit".into()));
    }
    let (mut listed, mut size) = (Vec::new(), 0u64);
    for index in 0..archive.len() {
        let member = archive.by_index_raw(index).map_err(|error| damage(input, error))?;
        let name = String::from_utf8_lossy(member.name_raw()).into_owned();
        // macOS adds notes on each file, in a folder of their own.
        if !name.starts_with("__MACOSX/") {
            size = size.saturating_add(member.size());
            listed.push((name, index));
        }
    }
    check_names(input, &listed)?;
    if size > *room {
        return Err(too_large());
    }
    listed.sort();
    let mut members = Vec::new();
    for (name, index) in listed {
        let reader = archive.by_index(index).map_err(|error| {
            input.refusal(format!(
                "{} cannot be unpacked here ({error}): unpack the archive first",
                quoted(&name)
            ))
        })?;
        members.push(Input::new(Box::new(unpack(reader, input, room)?), name, true)?);
    }
    // A licence or a note often comes with the data.
    let is_data = |member: &Input| {
        member.format != Format::Text
            || member.is_array
            || [".csv", ".tsv"].iter().any(|end| member.name.to_lowercase().ends_with(end))
    };
    if members.iter().any(is_data) {
        members.retain(is_data);
    }
    if members.is_empty() { Err(input.refusal("the archive is empty")) } else { Ok(members) }
}

fn check_names(archive: &Input, listed: &[(String, usize)]) -> Result<(), Error> {
    let mut names = listed.iter().map(|(name, _)| name);
    if names
        .clone()
        .any(|name| ["[Content_Types].xml", "mimetype"].contains(&name.as_str()) || name.starts_with("xl/"))
    {
        return Err(archive
            .refusal("this is a spreadsheet's binary file, not a table of text: save the sheet as CSV"));
    }
    names.find(|name| name.contains(['/', '\\']) || *name == "..").map_or(Ok(()), |name| {
        Err(archive.refusal(format!(
            "the archive has a path in the name {}: unpack it, and give the forecast's files themselves",
            quoted(name)
        )))
    })
}
