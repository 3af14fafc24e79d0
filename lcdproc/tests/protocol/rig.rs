//! A host for the server, with a clock that jumps from one deadline to the next.

use std::time::{Duration, Instant};

use lcdproc::{ClientId, Geometry, Server, ServerScreen, Settings, Switch};

use crate::picture::Picture;

pub const FRAME: Duration = Duration::from_millis(125);
pub const INSTANT: Duration = Duration::from_nanos(1);
pub const SIZES: [(usize, usize); 9] = [
    (8, 2),
    (16, 1),
    (16, 2),
    (16, 4),
    (20, 2),
    (20, 4),
    (40, 2),
    (40, 4),
    (24, 8),
];

/// Settings under which only the clients' widgets show.
pub fn plain() -> Settings {
    Settings {
        server_screen: ServerScreen::Blank,
        heartbeat: Switch::Off,
        ..Settings::default()
    }
}

pub struct Rig {
    pub server: Server,
    pub geometry: Geometry,
    pub now: Instant,
}

impl Rig {
    pub fn new(cols: usize, rows: usize) -> Self {
        Self::with(plain(), cols, rows)
    }

    pub fn with(settings: Settings, cols: usize, rows: usize) -> Self {
        let now = Instant::now();
        let geometry = Geometry {
            cols,
            rows,
            cell_width: 5,
            cell_height: 8,
        };
        Self {
            server: Server::new(settings, geometry, now),
            geometry,
            now,
        }
    }

    /// A rig that shows the screen `s`, made by [`Self::build`].
    pub fn showing(cols: usize, rows: usize, widgets: &[&str]) -> (Self, ClientId) {
        let mut rig = Self::new(cols, rows);
        let client = rig.screen("s");
        rig.build(client, widgets);
        (rig, client)
    }

    /// A client that has said `hello`.
    pub fn client(&mut self) -> ClientId {
        let client = self.server.connect(self.now).unwrap();
        assert_eq!(self.kinds(client, "hello"), "connect");
        client
    }

    /// A new client with one empty screen, a frame later.
    pub fn screen(&mut self, id: &str) -> ClientId {
        let client = self.client();
        self.ok(client, format!("screen_add {id}"));
        self.wait(FRAME);
        client
    }

    /// Fills the screen `s`. Each widget reads `<widget_add's words> = <widget_set's values>`.
    pub fn build(&mut self, client: ClientId, widgets: &[&str]) {
        for widget in widgets {
            let (added, values) = widget.split_once(" = ").unwrap();
            let (id, _) = added.split_once(' ').unwrap();
            self.ok(
                client,
                format!("widget_add s {added}\nwidget_set s {id} {values}"),
            );
        }
    }

    pub fn send(&mut self, client: ClientId, lines: impl AsRef<[u8]>) {
        self.server
            .handle_input(client, &[lines.as_ref(), b"\n"].concat(), self.now);
    }

    /// All the lines that may be written to `client` now.
    pub fn read(&mut self, client: ClientId) -> Vec<String> {
        let mut bytes = Vec::new();
        while let piece @ [_, ..] = self.server.output(client) {
            bytes.extend_from_slice(piece);
            let written = piece.len();
            self.server.consume(client, written, self.now);
        }
        String::from_utf8_lossy(&bytes)
            .lines()
            .map(String::from)
            .collect()
    }

    /// The replies to `lines`, without events.
    pub fn ask(&mut self, client: ClientId, lines: impl AsRef<[u8]>) -> Vec<String> {
        self.send(client, lines);
        let mut replies = self.read(client);
        let events = ["listen ", "ignore ", "key ", "menuevent "];
        replies.retain(|line| !events.iter().any(|event| line.starts_with(event)));
        replies
    }

    /// The first word of each reply.
    pub fn kinds(&mut self, client: ClientId, lines: impl AsRef<[u8]>) -> String {
        let replies = self.ask(client, lines);
        let words: Vec<&str> = replies
            .iter()
            .filter_map(|line| line.split(' ').next())
            .collect();
        words.join(" ")
    }

    #[track_caller]
    pub fn ok(&mut self, client: ClientId, lines: impl AsRef<[u8]>) {
        let replies = self.ask(client, lines);
        assert!(!replies.is_empty());
        assert_eq!(replies.iter().find(|reply| *reply != "success"), None);
    }

    /// Wakes the server only when it asks for that.
    pub fn wait(&mut self, time: Duration) {
        let end = self.now + time;
        while let Some(due) = self.server.deadline().filter(|&due| due <= end) {
            assert!(
                due > self.now,
                "a deadline that has passed would make the host spin"
            );
            self.now = due;
            self.server.handle_timeout(due);
        }
        self.now = end;
    }

    pub fn render(&mut self) -> (Picture, Option<Instant>) {
        let mut picture = Picture::blank(self.geometry);
        let next_change = self.server.render(&mut picture, self.now);
        (picture, next_change)
    }

    pub fn picture(&mut self) -> Picture {
        self.render().0
    }

    pub fn rows(&mut self) -> Vec<String> {
        self.picture().rows()
    }

    /// The next `frames` pictures, each with its rows joined by `/`.
    pub fn film(&mut self, frames: usize) -> Vec<String> {
        self.sample(frames, |picture| picture.rows().join("/"))
    }

    pub fn sample<T>(&mut self, frames: usize, look: impl Fn(Picture) -> T) -> Vec<T> {
        let mut next = || {
            let seen = look(self.picture());
            self.wait(FRAME);
            seen
        };
        (0..frames).map(|_| next()).collect()
    }
}

/// The first picture of a screen.
pub fn draw(cols: usize, rows: usize, widgets: &[&str]) -> Vec<String> {
    Rig::showing(cols, rows, widgets).0.rows()
}

pub fn film(cols: usize, rows: usize, widgets: &[&str], frames: usize) -> Vec<String> {
    Rig::showing(cols, rows, widgets).0.film(frames)
}

pub const BLANK: [&str; 0] = [];
