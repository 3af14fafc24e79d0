//! Just enough of a raster to paint a panel.

use std::io;

/// Red, green, blue and opacity.
pub type Colour = [u8; 4];

#[derive(Clone, Copy)]
pub struct Rect {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

impl Rect {
    pub fn new(x: usize, y: usize, width: usize, height: usize) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }

    pub fn inset(self, by: usize) -> Self {
        let shrunk = |length: usize| length.saturating_sub(2 * by);
        Self::new(
            self.x + by,
            self.y + by,
            shrunk(self.width),
            shrunk(self.height),
        )
    }

    /// How much of a pixel is inside, once the corners are rounded.
    fn coverage(self, x: usize, y: usize, radius: usize) -> f32 {
        let past_straight = |at: usize, length: usize| {
            let from_edge = at.min(length - 1 - at) as f32 + 0.5;
            (radius as f32 - from_edge).max(0.0)
        };
        let dx = past_straight(x - self.x, self.width);
        let dy = past_straight(y - self.y, self.height);
        if dx == 0.0 || dy == 0.0 {
            return 1.0;
        }
        // `hypot` would load the C maths library, a tenth of the daemon's memory.
        (radius as f32 + 0.5 - (dx * dx + dy * dy).sqrt()).clamp(0.0, 1.0)
    }
}

/// Starts transparent.
pub struct Canvas {
    width: usize,
    height: usize,
    pixels: Vec<Colour>,
}

impl Canvas {
    pub fn new(width: usize, height: usize) -> Self {
        let pixels = vec![[0; 4]; width * height];
        Self {
            width,
            height,
            pixels,
        }
    }

    /// Paints a rectangle with rounded corners over what is there.
    pub fn paint(&mut self, rect: Rect, radius: usize, colour: Colour) {
        for y in rect.y..(rect.y + rect.height).min(self.height) {
            for x in rect.x..(rect.x + rect.width).min(self.width) {
                let pixel = &mut self.pixels[y * self.width + x];
                *pixel = over(colour, rect.coverage(x, y, radius), *pixel);
            }
        }
    }

    pub fn png(&self) -> io::Result<Vec<u8>> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::High);
        // Most rows repeat the one above.
        encoder.set_filter(png::Filter::Up);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        Ok(file)
    }
}

fn over(top: Colour, coverage: f32, under: Colour) -> Colour {
    let top_share = f32::from(top[3]) * coverage;
    if top_share == 255.0 {
        return top;
    }
    if top_share == 0.0 {
        return under;
    }
    let under_share = f32::from(under[3]) * (1.0 - top_share / 255.0);
    let opacity = top_share + under_share;
    let mix =
        |i: usize| (f32::from(top[i]) * top_share + f32::from(under[i]) * under_share) / opacity;
    [mix(0), mix(1), mix(2), opacity].map(|channel| channel.round() as u8)
}
