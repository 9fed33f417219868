//! The rules that one frame decides: for each a planted fault, and a near miss.

use monp_capture::Packet;
use serde_json::Value;

use super::Capture;

fn group() -> Capture {
    Capture::of("0s alice call fire --confirm\n1s alice release fire\n1s bob release fire")
}

fn private() -> Capture {
    Capture::of("0s alice call bob")
}

fn to(address: &str) -> impl FnOnce(&mut Packet) {
    move |packet| packet.origin.dst = address.parse().ok()
}

#[test]
fn malformed() {
    group()
        .frame("_accept", |packet| packet.payload.truncate(4))
        .breaks("malformed", "(TS 24.379 15.1.4)");
    group().frame("_accept", |packet| packet.payload[0] = 0x7f).breaks("malformed", "15.2.2");
    group().frame("_accept", |packet| packet.payload.extend([0x6f, 1, 0xff])).passes();
}

#[test]
fn ttl() {
    group()
        .frame("probe", |packet| packet.origin.ttl = Some(254))
        .breaks("ttl", "time to live of 255, saw 254 (TS 24.379 10.2.1.1.1)");
    private().frame("_ack", |packet| packet.origin.ttl = Some(1)).breaks("ttl", "11.2.1.1.1");
    group().frame("probe", |packet| packet.origin.ttl = None).passes();
}

#[test]
fn port() {
    private().frame("_accept", to("192.0.2.10:50000")).breaks("port", "saw 50000");
    private()
        .frame("request", |packet| packet.origin.src.as_mut().unwrap().set_port(50_000))
        .passes();
}

#[test]
fn address() {
    let unicast = "192.0.2.20:8809";
    let multicast = "233.252.0.1:8809";
    group().frame("probe", to(unicast)).breaks("address", "the group's multicast address");
    private().frame("_ack", to(multicast)).breaks("address", "the user's unicast address");
    Capture::of("0s alice text fire hi")
        .frame("message", to(unicast))
        .breaks("address", "TS 24.282 9.3.1.2");
    Capture::of("0s alice text bob hi")
        .frame("message", to(multicast))
        .breaks("address", "TS 24.282 9.3.1.1");
    let push = |target| {
        Capture::of(&format!("0s alice remote-push bob {target}")).frame("request", to(multicast))
    };
    push("alice").breaks("address", "TS 24.281 10.3.1.1.1");
    // The standard can be read both ways (V10).
    push("fire").passes();
}

#[test]
fn call_type() {
    let set = |name: &'static str| move |message: &mut Value| message["call_type"] = name.into();
    group().edit("announcement", set("private_call")).breaks("call_type", "a private call");
    group().edit("_accept", set("broadcast_group_call")).breaks("call_type", "(broadcast)");
    private().edit("request", set("emergency_group_call")).breaks("call_type", "11.2.2.4.2.1");
    Capture::of("0s alice broadcast fire")
        .edit("broadcast", set("basic_group_call"))
        .breaks("call_type", "10.3.2.4.1");
    let peril = || set("imminent_peril_group_call");
    group().edit("announcement", peril()).edit("_accept", peril()).passes();
    Capture::of("0s alice push bob").passes();
}

fn with_sdp(script: &str, message: &str, (from, to): (&str, &str)) -> Capture {
    let mut capture = Capture::of(script).edit(message, |message| {
        let sdp = message
            .as_object_mut()
            .unwrap()
            .iter_mut()
            .find(|field| field.0.starts_with("sdp"))
            .unwrap()
            .1;
        assert!(sdp.as_str().unwrap().contains(from));
        *sdp = sdp.as_str().unwrap().replace(from, to).into();
    });
    capture.0.truncate(capture.find(message) + 1);
    capture
}

#[test]
fn sdp() {
    let voice = "0s alice call fire";
    let video = "0s alice call fire --service mcvideo";
    for (script, change, words) in [
        (voice, ("o=- ", "o=alice "), "`o=`"),
        (voice, ("s=-", "s=call"), "`s=-`"),
        (voice, ("c=IN IP4 233.252.0.1/255", "c=IN IP4 192.0.2.10"), "a multicast address"),
        (voice, ("c=IN", "c=ATM"), "`c=IN`"),
        (voice, ("RTP/AVP", "udp"), "have `m=audio PORT RTP/AVP`;"),
        (voice, ("audio 49152 RTP/AVP 99\r\ni=speech", "audio 0 RTP/AVP 99"), "`i=speech`"),
        (voice, ("a=rtpmap:99 AMR-WB/16000\r\n", ""), "`a=rtpmap` or `a=fmtp`"),
        (voice, ("udp MCPTT", "udp MCVideo"), "`m=application PORT udp MCPTT`"),
        (voice, ("a=fmtp:MCPTT", "a=x"), "`a=fmtp:MCPTT`"),
        (video, ("i=video component of MCVideo", "i=video"), "TS 24.281 9.3.1.1.2"),
        (video, ("a=rtpmap:98", "a=x:98"), "for the video"),
        (video, ("a=fmtp:MCVideo", "a=recvonly"), "`a=fmtp:MCVideo`"),
    ] {
        with_sdp(script, "announcement", change).breaks("sdp", words);
    }
    with_sdp("0s alice push bob", "request", ("i=video\r\n", ""))
        .breaks("sdp", "`i=video`; saw none (TS 24.281 10.3.1.1.2)");
    with_sdp("0s alice pull bob", "request", ("a=recvonly", "a=x")).breaks("sdp", "udp MCVideo");
    for change in [
        ("\r\n", "\n"),
        ("a=rtpmap:99 AMR-WB/16000", "a=fmtp:99 x"),
        ("233.252.0.1/255", "fire.example.org"),
    ] {
        with_sdp(voice, "announcement", change).passes();
    }
    with_sdp(
        "0s alice push bob",
        "_accept",
        ("49154 RTP/AVP 98\r\ni=video\r\na=rtpmap:98 H264/90000", "0 RTP/AVP 98"),
    )
    .passes();
    with_sdp(video, "announcement", ("a=rtpmap:98", "a=fmtp:98")).passes();
    Capture::of("0s alice pull bob").passes();
}

#[test]
fn bare() {
    let video = Capture::of("0s alice call fire --service mcvideo");
    video.passes();
    video.edit("probe", |message| message["bare"] = true.into()).breaks("bare", "carrier");
}

#[test]
fn refresh_interval() {
    group()
        .edit("announcement", |message| message["refresh_interval"] = 10.into())
        .breaks("refresh_interval", "saw 10 ");
    // It is timed as 10 s (R5), so two a second are too many.
    let fast = group().without("_accept").edit("announcement", |message| {
        message["refresh_interval"] = 10.into();
        message["confirm_mode_indication"] = false.into();
    });
    assert_eq!(fast.repeat("announcement", &[500_000, 1_000_000]).findings().len(), 4);
    group().passes();
}
