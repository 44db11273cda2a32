// The second kernel indexes `fields` as if each body's eight values were still together.
kernel void reference(global const float8* bodies, global float* fields, global float* energy, const int n) {
    for (int i = 0; i < 8 * n; i++)
        fields[i] = ((global const float*)bodies)[i % n * 8 + i / n];
    for (int i = 0; i < n; i++)
        energy[i] = 0.5f * fields[8 * i + 6] * dot(vload8(i, fields).s345, vload8(i, fields).s345);
}
