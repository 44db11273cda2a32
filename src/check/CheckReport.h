// The checker's results, for a student, a script and a spreadsheet.
#pragma once

#include "check/Checker.h"

#include <string>
#include <vector>

namespace gpgpu {

/// `brief` leaves out the checks that passed.
void PrintReport(const FileReport& report, bool brief);
Json ReportsAsJson(const std::vector<FileReport>& reports);
std::string ReportsAsCsv(const std::vector<FileReport>& reports);

} // namespace gpgpu
