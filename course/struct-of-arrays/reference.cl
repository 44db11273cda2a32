kernel void reference(global const float8* bodies, global float* fields, global float* energy, const int n) {
    for (int i = 0; i < 8 * n; i++)
        fields[i] = ((global const float*)bodies)[i % n * 8 + i / n];
    for (int i = 0; i < n; i++)
        energy[i] = 0.5f * bodies[i].s6 * dot(bodies[i].s345, bodies[i].s345);
}
