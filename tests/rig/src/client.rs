//! An LCDproc client.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::time::Duration;

pub struct Client {
    pub stream: BufReader<TcpStream>,
    pub banner: String,
    /// The events heard so far.
    pub events: Vec<String>,
}

impl Client {
    /// Connects, and says nothing.
    pub fn silent(port: u16) -> Self {
        let stream = TcpStream::connect(("127.0.0.1", port)).unwrap();
        stream.set_nodelay(true).unwrap();
        stream
            .set_read_timeout(Some(Duration::from_secs(60)))
            .unwrap();
        Self {
            stream: BufReader::new(stream),
            banner: String::new(),
            events: Vec::new(),
        }
    }

    pub fn connect(port: u16) -> Self {
        let mut client = Self::silent(port);
        client.send("hello");
        client.banner = client.reply();
        client
    }

    /// Sends one or more lines in one write.
    pub fn send(&mut self, lines: impl AsRef<[u8]>) {
        self.stream
            .get_mut()
            .write_all(&[lines.as_ref(), b"\n"].concat())
            .unwrap();
    }

    /// The next line, or `None` if the server has closed the connection.
    pub fn line(&mut self) -> Option<String> {
        let mut line = Vec::new();
        match self.stream.read_until(b'\n', &mut line) {
            Ok(0) => None,
            Err(error) if error.kind() == std::io::ErrorKind::ConnectionReset => None,
            read => read
                .map(|_| Some(String::from_utf8_lossy(&line).trim_end().to_owned()))
                .unwrap(),
        }
    }

    /// The next line that is no event.
    pub fn reply(&mut self) -> String {
        loop {
            let line = self.line().expect("the server closed the connection");
            if !["listen ", "ignore ", "key ", "menuevent "]
                .iter()
                .any(|event| line.starts_with(event))
            {
                return line;
            }
            self.events.push(line);
        }
    }

    /// Sends lines, and returns all their replies.
    pub fn ask(&mut self, lines: impl AsRef<[u8]>) -> Vec<String> {
        self.send([lines.as_ref(), b"\nnoop"].concat());
        std::iter::repeat_with(|| self.reply())
            .take_while(|reply| reply != "noop complete")
            .collect()
    }

    #[track_caller]
    pub fn ok(&mut self, lines: impl AsRef<[u8]>) {
        let replies = self.ask(lines);
        assert!(
            replies.iter().all(|reply| reply == "success"),
            "{replies:?}"
        );
    }

    /// Adds the screen `s`, with widgets given as "id type".
    pub fn with_screen(mut self, widgets: &[impl AsRef<str>]) -> Self {
        let widgets: String = widgets
            .iter()
            .map(|widget| format!("\nwidget_add s {}", widget.as_ref()))
            .collect();
        self.ok(format!(
            "screen_add s\nscreen_set s -priority foreground -heartbeat off{widgets}"
        ));
        self
    }

    #[track_caller]
    pub fn hears(&mut self, event: &str) {
        let heard = || (self.ask(""), self.events.clone()).1;
        crate::until(heard, |events| events.iter().any(|heard| heard == event));
    }
}
