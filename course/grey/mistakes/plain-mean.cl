// The three colours count alike, and each has a weight of its own.
kernel void reference(global const uchar* colour, global float* grey, const int width, const int height) {
    for (int i = 0; i < width * height; i++, colour += 4)
        grey[i] = (colour[0] + colour[1] + colour[2]) / 765.0f;
}
