use monp_core::ie::GroupId;
use monp_core::{IeValue, Message};

#[derive(IeValue)]
struct Item(u8);

type Maybe<T> = Option<T>;

#[derive(Message)]
#[message(type = 1)]
struct Static {
    #[ie(format = "LV-E")]
    group: GroupId<'static>,
}

#[derive(IeValue)]
struct StaticPart(GroupId<'static>);

#[derive(Message)]
#[message(type = 1)]
struct Items {
    #[ie(format = "TLV", iei = 1, optional)]
    items: Option<Vec<Item>>,
}

#[derive(IeValue)]
struct ItemsPart {
    items: Vec<Item>,
}

#[derive(Message)]
#[message(type = 1)]
struct Alias {
    #[ie(format = "TV", iei = 1, optional)]
    level: Maybe<u8>,
}

#[derive(IeValue)]
struct AliasPart {
    level: Maybe<u8>,
    last: u8,
}

fn main() {}
