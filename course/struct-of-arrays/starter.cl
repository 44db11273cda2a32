// Lay data out for the warp. The lesson is lessons/struct-of-arrays.md.

enum { X, Y, Z, VX, VY, VZ, MASS, CHARGE, FIELDS };

kernel void split_fields(global const float* bodies, global float* fields, const int n) {
    // GAP 1: copy this body's fields, each to its own row.
}

kernel void kinetic_energy(global const float* fields, global float* energy, const int n) {
    // GAP 2: compute this body's energy from its fields.
}
