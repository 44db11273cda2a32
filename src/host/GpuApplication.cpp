#include <gpgpu/GpuApplication.h>

#include "host/Backstage.h"

#include <gpgpu/Error.h>

#include <span>
#include <string>

namespace gpgpu {
namespace {

Backstage& CurrentBackstage() {
    if (Backstage::current == nullptr)
        throw InputError("a host class has no window unless gpgpu::lab::Main() runs it");
    return *Backstage::current;
}

} // namespace

Backstage* Backstage::current = nullptr;

void Backstage::BecomeCurrent() {
    current = this;
    cl::Device::setDefault(device.handle);
    cl::Context::setDefault(context);
    cl::CommandQueue::setDefault(queue);
}

namespace lab {

GpuApplication::GpuApplication() {
    if (Backstage::current == nullptr)
        return;
    static_cast<Settings&>(*this) = Backstage::current->settings;
    Backstage::current->Equip(*this);
}

void GpuApplication::ShowTerrain(std::span<const float> heights, int columns, int rows, float lowest, float highest) {
    CurrentBackstage().ShowTerrain(heights, columns, rows, lowest, highest);
}

void GpuApplication::WritePng(const std::string& path, std::span<const unsigned char> pixels, int columns, int rows) {
    CurrentBackstage().WritePng(path, pixels, columns, rows);
}

void GpuApplication::CreateVbos(std::span<const float> positions, std::span<const float> velocities) {
    const auto vbos = CurrentBackstage().CreateVbos(positions, velocities);
    positionVbo = vbos[0];
    velocityVbo = vbos[1];
}

bool GpuApplication::HandleUserInput() {
    return CurrentBackstage().NextFrame(*this);
}

} // namespace lab
} // namespace gpgpu
