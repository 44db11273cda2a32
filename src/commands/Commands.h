// The subcommands. Each takes the arguments after its name and returns the exit status.
#pragma once

#include <string>
#include <vector>

namespace gpgpu {

using Arguments = std::vector<std::string>;

enum ExitStatus { Done = 0, Wrong = 1, BadInput = 2, Failed = 3 };

int LabCommand(const Arguments& arguments);
int NoiseCommand(const Arguments& arguments);
int NewCommand(const Arguments& arguments);
int CheckCommand(const Arguments& arguments);
int BenchCommand(const Arguments& arguments);
int DevicesCommand(const Arguments& arguments);

/// Says which devices cannot be used, and why.
void NotePassedOver();

} // namespace gpgpu
