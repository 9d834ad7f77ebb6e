//! Pictures, volumes, the strokes on them, and masks.

mod decode;
mod mask;
mod nifti;
mod overlay;
mod paint;
mod raster;
mod strokes;
mod tiff;

pub use mask::MaskFile;
pub use overlay::{Canvas, OverlayFile};
pub use raster::Raster;
pub use strokes::Strokes;
