// Wrong: the work is the shipped solution's.
#include "PerlinNoise.cl"
