// Find three bad indices. The lesson is lessons/find-index.md.
// It is complete, and has three faults.

kernel void move_left(global const float* picture, global float* moved, const int width, const int height,
                      const float share) {
    const int column = get_global_id(0);
    const int row = get_global_id(1);
    if (column >= width || row > height)
        return;
    const int from = row * height + column;
    const float here = picture[from];
    const float right = picture[from + 1];
    moved[row * width + column] = column + 1 < width ? here + (right - here) * share : here;
}
