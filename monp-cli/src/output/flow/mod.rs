//! Who sent what to whom, as a diagram.

mod arrow;
pub(crate) mod ladder;
pub(crate) mod mermaid;

use std::net::IpAddr;

use monp_capture::Origin;

use crate::catalogue::Reading;
use crate::input::FileNames;
use crate::limits;
use arrow::Arrow;
pub(crate) use arrow::Filter;

/// Collects arrows and their addresses. No line can be drawn until all columns are known.
#[derive(Default)]
pub(crate) struct Diagram {
    /// In order of appearance.
    addresses: Vec<IpAddr>,
    arrows: Vec<Arrow>,
    /// The datagram of the last arrow.
    last_octets: Vec<u8>,
    /// How many datagrams the filter kept out.
    pub(crate) filtered: u64,
}

impl Diagram {
    /// Adds a datagram, or says which limit the diagram would pass.
    pub(crate) fn add(
        &mut self,
        origin: &Origin,
        reading: &Reading<'_>,
        filter: &Filter<'_>,
        names: &FileNames,
    ) -> Result<(), String> {
        let octets = reading.octets();
        let Some((src, dst)) = origin.src.zip(origin.dst) else { return Ok(()) };
        if let Some(last) = self.arrows.last_mut()
            && self.addresses[last.from] == src.ip()
            && self.addresses[last.to] == dst.ip()
            && self.last_octets == octets
        {
            last.count += 1;
            return Ok(());
        }
        let Some(mut arrow) = Arrow::new(origin, reading, filter, names) else {
            self.filtered += 1;
            return Ok(());
        };
        if self.arrows.len() == limits::ARROWS {
            return Err(format!(
                "there are too many messages to draw: more than {}",
                limits::ARROWS
            ));
        }
        arrow.from = self.column(src.ip())?;
        arrow.to = self.column(dst.ip())?;
        self.arrows.push(arrow);
        octets.clone_into(&mut self.last_octets);
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.arrows.is_empty()
    }

    pub(crate) fn has_bad_datagram(&self) -> bool {
        self.arrows.iter().any(Arrow::is_bad)
    }

    fn column(&mut self, address: IpAddr) -> Result<usize, String> {
        if let Some(column) = self.addresses.iter().position(|&known| known == address) {
            return Ok(column);
        }
        if self.addresses.len() == limits::ENDPOINTS {
            return Err(format!(
                "there are too many endpoints to draw: more than {}",
                limits::ENDPOINTS
            ));
        }
        self.addresses.push(address);
        Ok(self.addresses.len() - 1)
    }
}
