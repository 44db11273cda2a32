// `gpgpu check --watch` on a student's folder.
#pragma once

#include "tutor/Progress.h"

namespace gpgpu {

/// Checks each file that is saved, and leads on to the next exercise when one passes. Enter gives a hint.
[[noreturn]] void FollowStudent(Progress& progress);

/// "Next: saxpy, ...", with its lesson and its file; or that there is none.
void SayNext(const Progress& progress);

} // namespace gpgpu
