kernel void move_left(global const float* picture, global float* moved, const int width, const int height,
                      const float share) {
    const int column = get_global_id(0);
    const int row = get_global_id(1);
    if (column >= width || row >= height)
        return;
    const int from = row * width + column;
    const float here = picture[from];
    const float right = column + 1 < width ? picture[from + 1] : here; // the test comes before the read
    moved[row * width + column] = here + (right - here) * share;
}
