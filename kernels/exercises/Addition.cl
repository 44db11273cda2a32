// Add two vectors.
//
//   gpgpu check Addition.cl    says what is still wrong
//   gpgpu Addition.cl          runs it
//
// The host launches one work-item for each element, and all of them run this function at the same time.

kernel void simple_add(global const int* A, global const int* B, global int* C, const uint count) {
    // GAP 1 (checks: every element written, sums)
    // Find out which work-item this is, and store the sum of its elements of A and B in C.

    // GAP 2 (check: bounds)
    // The launch is rounded up to whole work-groups. Make the work-items beyond `count` do nothing.
}
