//! Keypads drive clients and menus.

use lcdtty_rig::{Rig, until};

use crate::rig;

pub const KEYPAD: &str = "KeyMap_A=Escape\nKeyMap_B=Enter\nKeyMap_C=Down\nKeyMap_D=Up\nKeyMap_E=F1\n\
    [menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down";

pub fn press(rig: &Rig, letters: &str) {
    letters.chars().for_each(|letter| rig.wire().press(letter));
}

#[test]
fn a_reserved_key_reaches_its_client_by_name_or_by_letter() {
    for kind in ["lk204", "pjrc", "pjrc-v0"] {
        let rig = rig(kind).with(KEYPAD).started();
        let mut client = rig.says("ready");
        client.ok("client_add_key -exclusively F1 F");
        press(&rig, "EF");
        client.hears("key F");
        assert_eq!(client.events, ["listen s", "key F1", "key F"], "{kind}");
    }
}

#[test]
fn a_clients_menu_is_worked_from_the_keypad() {
    let rig = rig("lk204").with(KEYPAD).started();
    let mut client = rig.says("ready");
    client.ok("client_set -name demo\nmenu_add_item {} one action First\nmenu_add_item {} fan checkbox Fan\nmenu_set_main {}");
    press(&rig, "ABCB");
    client.hears("menuevent select one");
    client.hears("menuevent update fan on");
}

#[test]
fn the_built_in_menu_sets_the_contrast() {
    let rig = rig("lk204").with("Contrast=500").with(KEYPAD).started();
    rig.says("ready");
    let shown = |wanted: &str| rig.wire().rows().iter().any(|row| row.contains(wanted));
    press(&rig, "AB");
    until(|| shown("Options"), |shown| *shown);
    press(&rig, "CCCBDDD");
    until(
        || rig.wire().panel().controls().contrast,
        |contrast| *contrast > Some(127),
    );
}
