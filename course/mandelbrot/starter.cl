// Work-items that part ways. The lesson is lessons/mandelbrot.md.

kernel void escape_time(global int* steps, const int width, const int height, const float left, const float top,
                        const float pitch, const int limit) {
    // GAP: find this pixel's c, and count the steps until z escapes.
}
