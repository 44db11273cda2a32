// Colour to grey. The lesson is lessons/grey.md.

kernel void to_grey(global const uchar4* colour, global float* grey, const int width, const int height) {
    // GAP: load this work-item's pixel, and store its brightness.
}
