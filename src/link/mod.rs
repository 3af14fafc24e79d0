//! Moves bytes to a panel and back: over a serial port, I²C, SPI or TCP, or to an emulator.

mod bridge;
mod emulated;
mod i2c;
mod serial;
mod spi;
mod tcp;

use std::fs::{File, TryLockError};
use std::os::fd::BorrowedFd;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fmt, io};

use lcdtty_emulator::Emulator;
use nix::unistd::{Gid, Group, Uid, User};

pub use serial::{set_speed, speed_of};

use crate::text::{cause, check_expanded};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    Serial,
    I2c,
    Spi,
}

/// What a panel needs of its link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wiring {
    pub baud: u32,
    /// The I²C write address, or the number of a node on a shared line.
    pub address: Option<u8>,
    /// How long it takes to start once the port powers it.
    pub boot_time: Duration,
    /// Whether to use the kernel's RS-485 mode, where the port has it.
    pub rs485: bool,
    pub spi_mode: u8,
}

impl Wiring {
    pub const fn at(baud: u32) -> Self {
        Self {
            baud,
            address: None,
            boot_time: Duration::ZERO,
            rs485: false,
            spi_mode: 0,
        }
    }
}

/// How fast a panel may be fed. Ports and adapters take bytes far faster than that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pace {
    pub byte_time: Duration,
    /// The most bytes in one write.
    pub chunk: usize,
}

impl Pace {
    /// A start bit, eight data bits and a stop bit. A chunk is half of the smallest input buffer.
    pub fn serial(baud: u32) -> Self {
        Self {
            byte_time: Duration::from_secs(10) / baud.max(1),
            chunk: 32,
        }
    }

    /// We cannot see a bus device's busy signal, so we go no faster than 9600 baud, in sips.
    fn bus() -> Self {
        Self {
            chunk: 8,
            ..Self::serial(9600)
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Device {
    Local(Bus, PathBuf),
    /// A raw serial server, as `HOST:PORT`.
    Tcp(String),
    Virtual(lcdtty_emulator::Model),
}

impl Device {
    /// The error is a complaint about `text`.
    pub fn parse(text: &str) -> Result<Self, String> {
        if let Some((scheme, address)) = text.split_once("://") {
            let port = address
                .rsplit_once(':')
                .filter(|(host, _)| !host.is_empty());
            return match port.map(|(_, port)| port.parse::<u16>()) {
                Some(Ok(1..)) if scheme.eq_ignore_ascii_case("tcp") => {
                    Ok(Self::Tcp(address.to_owned()))
                }
                _ => Err("is not a device; use a path, or tcp://HOST:PORT".into()),
            };
        }
        check_expanded(text)?;
        let real = std::fs::canonicalize(text).unwrap_or_else(|_| text.into());
        let is_named = |prefix| {
            [Path::new(text), &real]
                .iter()
                .any(|path| file_name(path).starts_with(prefix))
        };
        let bus = match () {
            _ if is_named("i2c-") => Bus::I2c,
            _ if is_named("spidev") => Bus::Spi,
            _ => Bus::Serial,
        };
        Ok(Self::Local(bus, text.into()))
    }

    pub fn bus(&self) -> Bus {
        match self {
            Self::Local(bus, _) => *bus,
            Self::Tcp(_) | Self::Virtual(_) => Bus::Serial,
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Local(_, path) => Some(path),
            Self::Tcp(_) | Self::Virtual(_) => None,
        }
    }

    /// Whether two names lead to one port.
    pub fn is_same(&self, other: &Self) -> bool {
        let real = |device: &Self| std::fs::canonicalize(device.path()?).ok();
        !matches!(self, Self::Virtual(_))
            && (self == other || real(self).is_some_and(|path| Some(path) == real(other)))
    }

    pub fn pace(&self, baud: u32) -> Pace {
        if self.bus() == Bus::Serial {
            Pace::serial(baud)
        } else {
            Pace::bus()
        }
    }

    /// It may take seconds, as on a name lookup or a stuck bus.
    pub fn open(&self, wiring: Wiring) -> io::Result<Box<dyn Link>> {
        Ok(match self {
            Self::Local(Bus::Serial, path) => Box::new(serial::Serial::open(path, wiring)?),
            Self::Local(Bus::I2c, path) => {
                Box::new(i2c::open(path, wiring.address.unwrap_or_default())?)
            }
            Self::Local(Bus::Spi, path) => Box::new(spi::open(path, wiring.spi_mode)?),
            Self::Tcp(address) => Box::new(tcp::connect(address)?),
            Self::Virtual(model) => Box::new(emulated::Emulated::new(*model)),
        })
    }

    /// One line on why the device would not open, with the next step.
    pub fn explain(&self, error: &io::Error) -> String {
        let next_step = match error.kind() {
            _ if error.raw_os_error() == Some(libc::EPERM) && self.path().is_some() => {
                "allow it with DeviceAllow= in the service, or in the container's policy".into()
            }
            io::ErrorKind::PermissionDenied => self
                .path()
                .map_or_else(|| "check the firewall".into(), who_may_open),
            io::ErrorKind::ResourceBusy => {
                "stop the program that has it, such as LCDd or another lcdtty".into()
            }
            io::ErrorKind::InvalidInput | io::ErrorKind::IsADirectory => {
                "set Device to the panel's port".into()
            }
            io::ErrorKind::NotFound => "plug the panel in, or correct Device".into(),
            _ => "check the cable and the power".into(),
        };
        format!("cannot open {self}: {}; {next_step}", cause(error))
    }
}

/// Whether only a change of the configuration, or of the system, can mend a failure to open.
pub fn needs_a_person(error: &io::Error) -> bool {
    use io::ErrorKind::{InvalidInput, IsADirectory, PermissionDenied, ResourceBusy};
    matches!(
        error.kind(),
        PermissionDenied | ResourceBusy | InvalidInput | IsADirectory
    )
}

pub fn who_may_open(path: &Path) -> String {
    use std::os::unix::fs::MetadataExt;
    let user = User::from_uid(Uid::effective()).ok().flatten();
    let user = user.map_or_else(
        || "this user".to_owned(),
        |user| format!("the user {}", user.name),
    );
    let shared = path
        .metadata()
        .ok()
        .filter(|file| file.gid() != 0 && file.mode() & 0o060 == 0o060);
    match shared.and_then(|file| Group::from_gid(Gid::from_raw(file.gid())).ok().flatten()) {
        Some(group) => format!("add {user} to the group {}", group.name),
        None => format!("give {user} access to it, as with a udev rule and the group dialout"),
    }
}

pub fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Local(_, path) => path.display().fmt(f),
            Self::Tcp(address) => write!(f, "tcp://{address}"),
            Self::Virtual(model) => write!(f, "virtual {}", model.name),
        }
    }
}

/// An open link. Nothing blocks, and any error but `WouldBlock` means that it is lost.
pub trait Link: Send {
    /// What to wait on, if anything.
    fn fd(&self) -> Option<BorrowedFd<'_>>;

    fn read(&mut self, buffer: &mut [u8], now: Instant) -> io::Result<usize>;

    fn write(&mut self, bytes: &[u8], now: Instant) -> io::Result<usize>;

    /// Bytes that were written and have not left yet, as far as that can be told.
    fn backlog(&self) -> usize {
        self.fd().map_or(0, serial::unsent)
    }

    /// Changes the rate and the RS-485 mode, where the link has them.
    fn rewire(&mut self, _wiring: Wiring) -> io::Result<()> {
        Ok(())
    }

    /// Whether opening it may have switched a panel on.
    fn gives_power(&self) -> bool {
        false
    }

    /// The panel at the far end, if it is a virtual one.
    fn emulator(&mut self, _now: Instant) -> Option<(&Emulator, Option<Instant>)> {
        None
    }
}

/// Takes the lock that keeps two of us, and other polite programs, off one device.
fn lock(file: &File) -> io::Result<()> {
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(io::Error::from_raw_os_error(libc::EBUSY)),
        // A file system without locks is no reason to stay dark.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(()),
    }
}

/// Rewords the error of an ioctl that this kind of file does not have.
fn unless_wrong_kind(error: nix::Error, kind: &str) -> io::Error {
    match error {
        nix::Error::ENOTTY => {
            io::Error::new(io::ErrorKind::InvalidInput, format!("it is not {kind}"))
        }
        other => other.into(),
    }
}

/// Turns the end of a stream into the error that it is for a link.
fn unless_closed(read: usize) -> io::Result<usize> {
    if read == 0 {
        Err(io::Error::new(
            io::ErrorKind::UnexpectedEof,
            "the far end hung up",
        ))
    } else {
        Ok(read)
    }
}
