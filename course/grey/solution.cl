kernel void to_grey(global const uchar4* colour, global float* grey, const int width, const int height) {
    const int column = get_global_id(0);
    const int row = get_global_id(1);
    if (column >= width || row >= height)
        return;
    const float4 weights = (float4)(0.299f, 0.587f, 0.114f, 0.0f) / 255.0f;
    grey[row * width + column] = dot(convert_float4(colour[row * width + column]), weights);
}
