// The subcommands. Each takes the arguments after its name and returns the exit status.
#pragma once

#include "host/Exit.h"

namespace gpgpu {

int LabCommand(const Arguments& arguments);
int NoiseCommand(const Arguments& arguments);
int NewCommand(const Arguments& arguments);
int ExercisesCommand(const Arguments& arguments);
int HintCommand(const Arguments& arguments);
int CheckCommand(const Arguments& arguments);
int MarkCommand(const Arguments& arguments);
int BenchCommand(const Arguments& arguments);
int DevicesCommand(const Arguments& arguments);
int TraceCommand(const Arguments& arguments);
int ProfileCommand(const Arguments& arguments);

} // namespace gpgpu
