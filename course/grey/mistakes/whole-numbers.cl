// Every value is 0. One way to get that is a division of integers, which drops the fraction.
kernel void reference(global const uchar* colour, global float* grey, const int width, const int height) {
    for (int i = 0; i < width * height; i++, colour += 4)
        grey[i] = (int)(0.299f * colour[0] + 0.587f * colour[1] + 0.114f * colour[2]) / 255;
}
