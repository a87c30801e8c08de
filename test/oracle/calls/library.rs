use std::alloc::{alloc, dealloc, Layout};

#[repr(C)]
pub struct Point { x: f64, y: f64 }

#[no_mangle]
pub unsafe extern "C" fn allocate(size: usize, align: usize) -> *mut u8 {
    alloc(Layout::from_size_align_unchecked(size, align))
}

#[no_mangle]
pub unsafe extern "C" fn deallocate(block: *mut u8, size: usize, align: usize) {
    dealloc(block, Layout::from_size_align_unchecked(size, align))
}

#[no_mangle]
pub extern "C" fn flip(point: &Point, flipped: &mut std::mem::MaybeUninit<Point>) {
    flipped.write(Point { x: point.y, y: point.x });
}

#[no_mangle]
pub extern "C" fn length(point: Point) -> f64 {
    point.x.hypot(point.y)
}

#[no_mangle]
pub unsafe extern "C" fn map(items: *mut i32, count: usize, change: extern "C" fn(i32) -> i32) {
    for item in std::slice::from_raw_parts_mut(items, count) {
        *item = change(*item);
    }
}
