use monp_core::Message;

#[derive(Message)]
#[message(type = 1)]
struct Presence {
    #[ie(format = "V")]
    option_but_mandatory: Option<u8>,
    #[ie(format = "LV")]
    vec_but_single: Vec<u16>,
    #[ie(format = "TLV")]
    t_format_without_iei: u8,
    #[ie(format = "LV", optional)]
    optional_without_iei: Option<u8>,
    #[ie(format = "TV", iei = 0x20, optional)]
    optional_but_plain: u8,
    #[ie(format = "TV", iei = 0x21, repeated)]
    repeated_but_plain: u8,
    #[ie(format = "T", iei = 0x80, optional)]
    flag_but_option: Option<u8>,
    #[ie(format = "T", iei = 0x81, repeated)]
    repeated_flag: bool,
    #[ie(format = "T", iei = 0x82, with = module)]
    flag_with_module: bool,
    #[ie(format = "TV", iei = 0x22, optional, conditional = rule)]
    both: Option<u8>,
}

fn main() {}
