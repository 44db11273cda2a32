// The window's picture of a point cloud, made without OpenGL so that it can be saved headless.
#pragma once

#include "files/Image.h"
#include "view/Scene.h"

namespace gpgpu {

Image PaintPoints(const PointCloud& cloud);

} // namespace gpgpu
